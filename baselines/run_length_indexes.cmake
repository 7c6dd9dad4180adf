# Finds r-index, Move-r and Movi, which all need sdsl-lite, and adds an adapter for each that is there.

# Adapters hold the rival's inline code, so they are compiled as its own build has it.
function(add_adapter source macro)
  cmake_parse_arguments(PARSE_ARGV 2 own "" "" "INCLUDES;OPTIONS")
  list(TRANSFORM own_INCLUDES PREPEND -isystem)
  target_sources(bwtlab_baselines PRIVATE ${source})
  set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_DEFINITIONS NDEBUG
                              COMPILE_OPTIONS "-march=native;${own_INCLUDES};${own_OPTIONS}")
  target_compile_definitions(bwtlab_baselines PUBLIC ${macro})
endfunction()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(is_x86 ON)
  # Other entries may be linked to an adapter's copy of a template, and cachegrind must run them.
  set(no_avx512 -mno-avx512f)
endif()

find_path(R_INDEX_INCLUDE_DIR r_index.hpp PATH_SUFFIXES internal)
if(R_INDEX_INCLUDE_DIR)
  add_adapter(r_index.cpp BWTLAB_HAS_R_INDEX INCLUDES ${R_INDEX_INCLUDE_DIR} OPTIONS ${no_avx512})
endif()

find_path(MOVE_R_DIR include/move_r/move_r.hpp)
find_path(MOVI_DIR build/bin/movi-regular)
# Debian 12's Clang cannot read their headers.
if(NOT (is_x86 AND CMAKE_CXX_COMPILER_ID STREQUAL GNU AND (MOVE_R_DIR OR MOVI_DIR)))
  return()
endif()
find_package(OpenMP REQUIRED COMPONENTS CXX)
target_link_libraries(bwtlab_baselines PRIVATE ${OpenMP_CXX_LIBRARIES})

if(MOVE_R_DIR AND libsais_FOUND)
  get_target_property(libsais_definitions libsais INTERFACE_COMPILE_DEFINITIONS)
  find_library(TBB_LIBRARY tbb)
  if(TBB_LIBRARY AND libsais_definitions MATCHES LIBSAIS_OPENMP)
    set(submodules emhash gtl/include ips4o/include libsais/include malloc_count ordered/include rmq/include
                   sparse-map/include sux unordered_dense/include)
    list(TRANSFORM submodules PREPEND ${MOVE_R_DIR}/external/)
    add_adapter(move_r.cpp BWTLAB_HAS_MOVE_R INCLUDES ${MOVE_R_DIR}/include ${submodules}
                OPTIONS ${no_avx512} ${OpenMP_CXX_FLAGS} -fno-strict-aliasing)
    target_link_libraries(bwtlab_baselines PRIVATE ${TBB_LIBRARY} atomic)
  endif()
endif()

if(MOVI_DIR)
  # It installs no library, so this takes the objects of its program, but for the one with main.
  file(GLOB objects ${MOVI_DIR}/build/src/CMakeFiles/movi-regular.dir/*.o)
  list(FILTER objects EXCLUDE REGEX "/movi\\.cpp\\.o$")
  target_sources(bwtlab_baselines PRIVATE ${objects})
  add_adapter(movi.cpp BWTLAB_HAS_MOVI INCLUDES ${MOVI_DIR}/include ${MOVI_DIR}/build/_deps/hclust-src
              OPTIONS ${no_avx512} -DMODE=3 -DCOLOR_MODE=0 -fno-access-control)
  target_link_libraries(bwtlab_baselines PRIVATE ${MOVI_DIR}/build/libhclust.a z)
endif()
