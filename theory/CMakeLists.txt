file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(satdyn_theory STATIC ${sources})
satdyn_configure(satdyn_theory)
target_link_libraries(satdyn_theory PUBLIC satdyn_solvers
                      PRIVATE Boost::headers Eigen3::Eigen fmt::fmt GSL::gsl)
