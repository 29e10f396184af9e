// A command turns options into a job, and the job turns runs into a report. The command line and
// studies share both steps.
#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "compare/cli/options.hpp"
#include "compare/measure/run.hpp"

namespace satdyn::compare {

struct Report;

struct Context {
  Runner& runner;
  int threads;  // for theory
  /// A study that only asks which runs are missing wants no theory, and no report.
  bool runs_only = false;
};

struct Job {
  std::function<Report(const Context&)> run;
  /// If the job chooses its later runs from its earlier ones: their nominal time on one core.
  std::optional<double> adaptive_seconds{};
};

struct Command {
  std::string_view name;
  std::string_view summary;
  std::vector<std::string_view> examples;
  std::vector<OptionUse> options;
  /// Reads the input files and finds the faults in the options, and does no other work.
  Job (*prepare)(Options&);
  bool in_studies = true;
};

std::span<const Command> command_table();

/// Runs the job, and stamps its report with the options.
Report run_job(const Job& job, Options options, const Context& context);

/// Groups of options that many commands take.
using OptionUses = std::vector<OptionUse>;
OptionUses join(std::initializer_list<OptionUses> groups);
/// --k, --n, --alpha and their kin, or --cnf; `lists` lets --n and --alpha be swept.
OptionUses formula_options(std::string_view n, bool lists);
/// --algo and every rule's parameters; `lists` lets those be swept.
OptionUses algorithm_options(bool lists, std::string_view fallback = "rwsat");
OptionUses curve_options(std::string_view t_max);
OptionUses theory_options();
/// With --seed and --threads.
OptionUses output_options(bool figures = true);

/// `compare --theory-only` is this too.
Job prepare_theory(Options& options);

Command barrier_command();
Command compare_command();
Command decimate_command();
Command distance_command();
Command generate_command();
Command plateau_command();
Command series_command();
Command simulate_command();
Command solve_command();
Command theory_command();
Command threshold_command();
Command whiten_command();

}  // namespace satdyn::compare
