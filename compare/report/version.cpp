#include "compare/report/version.hpp"

namespace satdyn::compare {

std::string_view version() { return SATDYN_VERSION; }

}  // namespace satdyn::compare
