find_package(Catch2 REQUIRED)

add_library(satdyn_test_main STATIC EXCLUDE_FROM_ALL support/main.cpp)
target_compile_features(satdyn_test_main PUBLIC cxx_std_20)
target_include_directories(satdyn_test_main PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(satdyn_test_main PUBLIC SATDYN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(satdyn_test_main PUBLIC -O1)
target_link_libraries(satdyn_test_main PUBLIC Catch2::Catch2 fmt::fmt)

# One test program for each library. The target `tests` builds them all.
add_custom_target(tests)
foreach(library solvers theory)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${library}/*.cpp)
  add_executable(test_${library} EXCLUDE_FROM_ALL ${sources})
  target_link_libraries(test_${library} PRIVATE satdyn_${library} satdyn_test_main GSL::gsl)
  add_dependencies(tests test_${library})
  add_test(NAME ${library} COMMAND test_${library})
endforeach()

# Each bench/NAME.cpp is a program, bench_NAME. The target `benchmarks` builds them all.
add_custom_target(benchmarks)
file(GLOB sources CONFIGURE_DEPENDS bench/*.cpp)
foreach(source ${sources})
  cmake_path(GET source STEM name)
  add_executable(bench_${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(bench_${name} PRIVATE satdyn_theory CLI11::CLI11 fmt::fmt)
  add_dependencies(benchmarks bench_${name})
endforeach()
