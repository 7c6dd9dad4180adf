# The static library is preferred. The shared one also loads libxml2 and ICU, which adds 1.5 MiB and
# 2.5 ms to every command and every measured run.
find_library(LibArchive_LIBRARY NAMES libarchive.a archive)
find_package(LibArchive 3.3.3 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(bwtlab_datasets STATIC ${sources})
# bwtlab_support comes last, as it brings the decompressors that a static libarchive needs.
target_link_libraries(bwtlab_datasets PRIVATE LibArchive::LibArchive PUBLIC bwtlab_support)
target_compile_options(bwtlab_datasets PRIVATE ${BWTLAB_WARM})
