// Focused record-to-record travel (Seitz, Alava and Orponen 2005): accept a flip that keeps E
// within a fixed deviation of the lowest E so far.
#include "solvers/rules/rule.hpp"

namespace satdyn::solvers {
namespace {

Algorithm build(const Parameters& /*parameters*/, int /*k*/) { return {}; }

}  // namespace

RuleInfo frrt() {
  return {"frrt",
          "Focused Record-to-Record Travel",
          {{"deviation", "how far E may rise above its lowest value so far",
            ParameterInfo::Kind::kInteger, 0, 1e9, [](int) { return 9.0; }}},
          build};
}

}  // namespace satdyn::solvers
