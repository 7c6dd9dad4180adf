file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(bwtlab_datasets STATIC ${sources})
target_link_libraries(bwtlab_datasets PUBLIC bwtlab_support)
