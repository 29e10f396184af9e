#include "compare/cli/command.hpp"

#include "compare/report/report.hpp"

namespace satdyn::compare {

std::span<const Command> command_table() {
  static const std::vector<Command> table = {
      compare_command(),  plateau_command(),  threshold_command(), barrier_command(),
      simulate_command(), theory_command(),   series_command(),    distance_command(),
      decimate_command(), generate_command(), solve_command(),     whiten_command()};
  return table;
}

Report run_job(const Job& job, Options options, const Context& context) {
  Report report = job.run(context);
  report.command = options.command();
  report.command_line = options.command_line();
  report.parameters = options.parameters();
  report.warnings.insert(report.warnings.begin(), options.warnings().begin(),
                         options.warnings().end());
  return report;
}

OptionUses join(std::initializer_list<OptionUses> groups) {
  OptionUses all;
  for (const OptionUses& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

OptionUses formula_options(std::string_view n, bool lists) {
  return {{"k", "3"},  {"n", n, lists}, {"alpha", "", lists}, {"xor"},
          {"planted"}, {"cnf"},         {"ignore-header"}};
}

OptionUses algorithm_options(bool lists, std::string_view fallback) {
  OptionUses uses = {{"algo", fallback}};
  for (const OptionInfo& option : option_table()) {
    if (option.group != kRuleGroup || option.name == "algo") continue;
    uses.push_back({.name = option.name, .list = lists && option.kind != OptionKind::kSwitch});
  }
  return uses;
}

OptionUses curve_options(std::string_view t_max) {
  return {{"t-max", t_max},
          {.name = "times", .list = true},
          {"points"},
          {"log-time"},
          {"units", "variable"}};
}

OptionUses theory_options() { return {{"closure"}, {"tolerance"}, {"order"}}; }

OptionUses output_options(bool figures) {
  const OptionUses plots = figures ? OptionUses{{"plot"}, {"figure"}} : OptionUses{};
  return join({{{"seed"}, {"json"}, {"csv"}}, plots, {{"out"}, {"threads"}}});
}

}  // namespace satdyn::compare
