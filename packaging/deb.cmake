set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The bwtlab developers")
set(CPACK_PACKAGE_DESCRIPTION
    "A command and a C++20 library for the Burrows-Wheeler transform and what is built on it.
bwtlab is under the MIT licence. A command built with the sdsl-lite baselines is under the GPL-3.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS python3-matplotlib)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "curl, valgrind, libbz2-dev, libfmt-dev, libhwy-dev, libisal-dev, liblzma-dev, libxxhash-dev, libzstd-dev, nlohmann-json3-dev, pkgconf, zlib1g-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "bwa, libarchive-dev, libbenchmark-dev, libcli11-dev, libdivsufsort-dev, libsdsl-dev, libssl-dev")
include(CPack)
