file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/cli/main\\.cpp$")
add_library(satdyn_compare STATIC ${sources})
satdyn_configure(satdyn_compare)
target_link_libraries(satdyn_compare PUBLIC satdyn_theory
                      PRIVATE Boost::headers Eigen3::Eigen fmt::fmt GSL::gsl
                              nlohmann_json::nlohmann_json)
set_source_files_properties(report/version.cpp PROPERTIES
                            COMPILE_DEFINITIONS SATDYN_VERSION="${PROJECT_VERSION}")

add_executable(satdyn cli/main.cpp)
satdyn_configure(satdyn)
target_link_libraries(satdyn PRIVATE satdyn_compare CLI11::CLI11 fmt::fmt
                                     nlohmann_json::nlohmann_json)
set_target_properties(satdyn PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Options and reports take no time to run, and twice as long to compile with more optimisation.
file(GLOB glue CONFIGURE_DEPENDS cli/*.cpp report/*.cpp)
set_source_files_properties(${glue} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-Og>)
