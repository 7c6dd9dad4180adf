find_package(OpenMP REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(HIGHWAY REQUIRED IMPORTED_TARGET libhwy>=1.0)
pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash>=0.8)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS bwtlab/*.cpp)
add_library(bwtlab STATIC ${sources})
add_library(bwtlab::bwtlab ALIAS bwtlab)
set_target_properties(bwtlab PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_features(bwtlab PUBLIC cxx_std_20)
target_compile_options(bwtlab PRIVATE -fno-semantic-interposition)
target_include_directories(bwtlab PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(bwtlab PRIVATE fmt::fmt nlohmann_json::nlohmann_json OpenMP::OpenMP_CXX
                                     PkgConfig::HIGHWAY PkgConfig::XXHASH ZLIB::ZLIB)
