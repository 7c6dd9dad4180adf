cmake_minimum_required(VERSION 3.22)
project(bwtlab VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "BWT, LCP and suffix tree construction in little memory, and a harness to race it")

option(BWTLAB_BUILD_CLI "Build the bwtlab command, with the harness and the baselines"
       ${PROJECT_IS_TOP_LEVEL})
option(BWTLAB_BUILD_PYTHON "Build the Python package; it holds the command" OFF)
option(BWTLAB_WITH_SDSL "Link the sdsl-lite baselines if found; the command is then under the GPL-3" ON)
option(BWTLAB_FUZZ "Build the libFuzzer targets in place of the tests; needs Clang" OFF)
set(BWTLAB_ONLY_ISA "" CACHE STRING "The one instruction set to build for: portable, avx2 or avx512")
set(BWTLAB_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests" ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  # Most of the time goes on reading headers, so several files are compiled as one.
  option(CMAKE_UNITY_BUILD "Compile several files as one" ON)
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 40)
  find_program(BWTLAB_CCACHE ccache)
  if(BWTLAB_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${BWTLAB_CCACHE})
  endif()
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
# Designated initialisers leave fields to their defaults on purpose.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 sees overlapping copies in ordinary std::string code.
  add_compile_options(-Wno-restrict)
endif()

if(BWTLAB_SANITIZE)
  add_compile_options(-fsanitize=${BWTLAB_SANITIZE} -fno-omit-frame-pointer)
  add_compile_definitions(BWTLAB_SANITIZED _GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${BWTLAB_SANITIZE})
  # Highway then forces no inlining, which with a sanitizer's checks takes minutes for one file.
  add_compile_options(-U__OPTIMIZE__)
endif()
if(BWTLAB_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
  # No parser has vector code, which would take most of the time to build.
  set(BWTLAB_ONLY_ISA portable)
endif()

include(GNUInstallDirs)
include(cmake/dependencies.cmake)

add_subdirectory(algorithms)

if(BWTLAB_BUILD_CLI)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  file(RELATIVE_PATH BWTLAB_SHARE_FROM_BIN ${CMAKE_INSTALL_FULL_BINDIR}
       ${CMAKE_INSTALL_FULL_DATADIR}/bwtlab)
  # For code that no measurement and no command spends its time in: more would only slow the build.
  set(BWTLAB_COLD $<$<CONFIG:Release>:-Og>)
  set(BWTLAB_WARM $<$<CONFIG:Release>:-O2>)
  foreach(part support baselines datasets harness cli)
    add_subdirectory(${part})
  endforeach()
endif()
if(BWTLAB_BUILD_PYTHON)
  add_subdirectory(python)
endif()

include(packaging/install.cmake)
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()
include(packaging/deb.cmake)

if(BWTLAB_BUILD_CLI AND (BUILD_TESTING OR BWTLAB_FUZZ))
  add_subdirectory(tests/fuzz)
endif()
if(BUILD_TESTING AND NOT BWTLAB_FUZZ)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(tests)
endif()
