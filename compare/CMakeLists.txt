file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/cli/main\\.cpp$")
add_library(satdyn_compare STATIC ${sources})
satdyn_configure(satdyn_compare)
target_link_libraries(satdyn_compare PUBLIC satdyn_theory
                      PRIVATE Boost::headers Eigen3::Eigen fmt::fmt GSL::gsl
                              nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
file(RELATIVE_PATH data_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/satdyn)
target_compile_definitions(satdyn_compare PRIVATE SATDYN_VERSION="${PROJECT_VERSION}"
                           SATDYN_DATA_FROM_PROGRAM="${data_from_program}")

if(SATDYN_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
if(SATDYN_MPI AND MPI_CXX_FOUND)
  target_compile_definitions(satdyn_compare PRIVATE SATDYN_HAS_MPI)
  target_link_libraries(satdyn_compare PRIVATE MPI::MPI_CXX)
endif()

add_executable(satdyn cli/main.cpp)
satdyn_configure(satdyn)
target_link_libraries(satdyn PRIVATE satdyn_compare CLI11::CLI11 fmt::fmt
                                     nlohmann_json::nlohmann_json)
set_target_properties(satdyn PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Each folder compiles as one unit, because most of a file's time would go on the same JSON header.
# The time of a run is spent in the other libraries, so this one is optimised only lightly.
set_target_properties(satdyn_compare PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(source ${sources})
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME group)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()
foreach(target satdyn_compare satdyn)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Og>)
endforeach()
