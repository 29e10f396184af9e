file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(satdyn_solvers STATIC ${sources})
satdyn_configure(satdyn_solvers)
target_link_libraries(satdyn_solvers PRIVATE Boost::iostreams fmt::fmt OpenMP::OpenMP_CXX)
