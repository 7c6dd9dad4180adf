# A libsais that was built with OpenMP names this target without finding it, and CMake defines it
# only in projects that have C among their languages.
if(NOT TARGET OpenMP::OpenMP_C)
  find_package(OpenMP REQUIRED COMPONENTS CXX)
  add_library(OpenMP::OpenMP_C INTERFACE IMPORTED GLOBAL)
  target_link_libraries(OpenMP::OpenMP_C INTERFACE ${OpenMP_CXX_LIBRARIES})
endif()
