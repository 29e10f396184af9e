#include "compare/cli/output.hpp"

#include <iostream>

#include <fmt/format.h>

#include "compare/report/files.hpp"
#include "compare/report/plot.hpp"
#include "solvers/support/error.hpp"

namespace satdyn::compare {
namespace {

namespace fs = std::filesystem;
using solvers::InputError;

void check_spares_inputs(const Options& options, const fs::path& output) {
  check_writable(output);
  for (const char* name : {"cnf", "data", "init", "assignment"}) {
    if (std::error_code absent;
        options.given(name) && fs::equivalent(options.text(name), output, absent)) {
      throw InputError(fmt::format("{} is an input, and would be replaced; choose another place",
                                   output.string()));
    }
  }
}

fs::path in_folder(const Options& options, std::string_view ending) {
  return fs::path(options.text("out")) / (options.command() + std::string(ending));
}

void draw(const Figure& figure, const fs::path& path) {
  if (write_figure(figure, path)) {
    fmt::print(stderr, "Figure: {}\n", printable(path.string()));
  } else {
    fmt::print(stderr, "warning: gnuplot is not installed, so {} is not drawn; its script is {}\n",
               printable(path.string()),
               printable(fs::path(path).replace_extension(".gp").string()));
  }
}

std::vector<const Figure*> drawable_figures(const Report& report) {
  std::vector<const Figure*> figures;
  for (const Figure& figure : report.figures) {
    if (is_drawable(figure)) figures.push_back(&figure);
  }
  return figures;
}

const Figure& chosen_figure(const Report& report, const std::string& name) {
  std::vector<std::string> names;
  for (const Figure* figure : drawable_figures(report)) {
    if (name.empty() || figure->name == name) return *figure;
    names.push_back(figure->name);
  }
  if (names.empty()) throw InputError("there is nothing to draw");
  throw solvers::UsageError(
      fmt::format("there is no figure '{}' here; there are {}", name, fmt::join(names, ", ")));
}

void fill_folder(const Report& report, const Json& json, const Options& options) {
  write_file(in_folder(options, ".json"), dump(json));
  write_file(in_folder(options, ".txt"), to_text(report));
  write_file(in_folder(options, ".csv"), to_csv(report, report.curve.value_or(report.summary)));
  if (report.curve) write_file(in_folder(options, "-summary.csv"), to_csv(report, report.summary));
  bool first = true;
  for (const Figure* figure : drawable_figures(report)) {
    const std::string stem = std::exchange(first, false) ? "" : "-" + figure->name;
    for (const char* ending : {".png", ".pdf"})
      write_figure(*figure, in_folder(options, stem + ending));
    draw(*figure, in_folder(options, stem + ".svg"));
  }
}

}  // namespace

void check_outputs(const Options& options) {
  if (options.flag("json") && options.flag("csv")) {
    throw solvers::UsageError(
        "--json and --csv both go to standard output: choose one, or use --out");
  }
  if (options.given("figure") && !options.given("plot"))
    throw solvers::UsageError("--figure needs --plot");
  if (options.given("plot")) check_figure_name(options.text("plot"));
  if (options.given("out")) {
    make_folder(options.text("out"));
    for (const char* ending : {".json", ".txt", ".csv", "-summary.csv"})
      check_spares_inputs(options, in_folder(options, ending));
  }
  if (options.given("plot")) check_spares_inputs(options, options.text("plot"));
}

void flush_standard_output() {
  if (!std::cout.flush()) throw InputError("cannot write to standard output");
}

void send_report(const Report& report, const Json& timing, const Options& options) {
  for (const std::string& warning : report.warnings)
    fmt::print(stderr, "warning: {}\n", printable(warning));
  Json json;
  if (options.flag("json") || options.given("out")) {
    json = to_json(report);
    json["timing"] = timing;
  }
  if (options.flag("json")) {
    std::cout << dump(json);
  } else if (options.flag("csv")) {
    std::cout << to_csv(report, report.curve.value_or(report.summary));
  } else if (report.verbatim) {
    report.verbatim(std::cout);
  } else {
    std::cout << to_text(report);
  }
  std::cout.flush();
  if (options.given("out")) fill_folder(report, json, options);
  if (options.given("plot"))
    draw(chosen_figure(report, options.text("figure")), options.text("plot"));
  flush_standard_output();
}

}  // namespace satdyn::compare
