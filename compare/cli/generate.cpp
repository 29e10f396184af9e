#include <fmt/core.h>

#include "compare/cli/command.hpp"
#include "compare/measure/problem.hpp"
#include "compare/report/report.hpp"
#include "compare/report/version.hpp"
#include "solvers/formula/dimacs.hpp"

namespace satdyn::compare {
namespace {

Job prepare_generate(Options& options) {
  const Problem problem{.ensemble = {.k = static_cast<int>(options.number("k")),
                                     .n = static_cast<std::uint32_t>(options.number("n")),
                                     .alpha = options.number("alpha"),
                                     .is_xor = options.flag("xor"),
                                     .planted = options.flag("planted")},
                        .algorithm = {},
                        .seed = options.seed()};
  solvers::validate(problem.ensemble);
  const std::vector<std::string> comments = {fmt::format("satdyn {}", version()),
                                             options.command_line()};
  return {[=](const Context& /*context*/) {
    // The formula of the first run that `simulate` makes with this seed.
    return Report{.verbatim = [=](std::ostream& out) {
      solvers::write_dimacs(out, problem.instance(0)->formula(), comments);
    }};
  }};
}

}  // namespace

Command generate_command() {
  return {"generate",
          "Print a random formula in DIMACS",
          {"satdyn generate --n 1000 --alpha 4.2 --seed 1 > formula.cnf",
           "satdyn generate --k 4 --n 1e5 --alpha 0.9 --xor --planted"},
          {{"k", "3"}, {"n"}, {"alpha"}, {"xor"}, {"planted"}, {"seed"}, {"threads"}},
          prepare_generate,
          false};
}

}  // namespace satdyn::compare
