cmake_minimum_required(VERSION 3.22)
project(mine LANGUAGES CXX)

if(BWTLAB_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(bwtlab GIT_REPOSITORY ${BWTLAB_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(bwtlab)
else()
  find_package(bwtlab REQUIRED)
endif()

add_executable(mine ../find_in_context.cpp)
target_link_libraries(mine PRIVATE bwtlab::bwtlab)
