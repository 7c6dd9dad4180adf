# rattler-build build --recipe packaging/conda --channel conda-forge
package:
  name: bwtlab
  version: "0.2.0"

source:
  path: ../..

build:
  number: 0
  skip: not linux
  # With sdsl-lite, the command would be under the GPL-3.
  script: >-
    CMAKE_GENERATOR=Ninja $PYTHON -m pip install . --no-build-isolation --no-deps
    --config-settings=cmake.define.BWTLAB_WITH_SDSL=OFF
    --config-settings=cmake.define.LibArchive_LIBRARY=$PREFIX/lib/libarchive.so
  python:
    entry_points:
      - bwtlab = bwtlab_command:main

requirements:
  build:
    - ${{ compiler('cxx') }}
    - sysroot_${{ target_platform }} >=2.28
    - cmake
    - ninja
    - pkg-config
  host:
    - python
    # So that the Python is one for which these have been built.
    - matplotlib-base
    - numpy
    - pip
    - pybind11
    - scikit-build-core
    - benchmark
    - bzip2
    - cli11
    - fmt
    - isa-l
    - libarchive
    - libhwy
    - libiconv
    - liblzma-devel
    - nlohmann_json
    - openssl
    # Only for the libdivsufsort that it holds.
    - sdsl-lite
    - xxhash
    - zlib
    - zstd
  run:
    - python
    - ${{ pin_compatible('benchmark', upper_bound='x.x') }}
    - curl
    - matplotlib-base >=3.6
    - numpy >=1.21

tests:
  - script:
      - python -c "import bwtlab; assert bytes(bwtlab.build_bwt('BANANA')) == b'ANNB#AA'"
      - bwtlab bench --data random:n=9K --algo wavefront,beller --cache-misses off -o race
      - test -s race/figures/report.html

about:
  summary: BWT, LCP and suffix tree construction in little memory, and a harness to race it
  license: MIT
  license_file: LICENSE
