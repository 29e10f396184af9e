# A project of its own that uses satdyn: installed, or else fetched with -DSATDYN_GIT_URL=...
cmake_minimum_required(VERSION 3.25)
project(heat_bath LANGUAGES CXX)

if(SATDYN_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(satdyn GIT_REPOSITORY ${SATDYN_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(satdyn)
else()
  find_package(satdyn 1 REQUIRED)
endif()

add_executable(heat_bath heat_bath.cpp)
target_link_libraries(heat_bath PRIVATE satdyn::satdyn)
