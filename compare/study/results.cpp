#include "compare/study/results.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "compare/report/files.hpp"
#include "compare/report/html.hpp"
#include "compare/report/plot.hpp"
#include "compare/report/sweep.hpp"
#include "compare/report/version.hpp"
#include "compare/study/replay.hpp"
#include "solvers/support/parallel.hpp"

namespace satdyn::compare {
namespace {

namespace fs = std::filesystem;

/// Adds a row to a table whose columns are the union of all its rows'.
void add_row(Table& table, const std::vector<std::string>& columns,
             const std::vector<Cell>& cells) {
  std::vector<Cell>& row = table.rows.emplace_back();
  for (std::size_t i = 0; i < columns.size(); ++i) {
    add_once(table.columns, columns[i]);
    row.resize(table.columns.size());
    row[static_cast<std::size_t>(std::find(table.columns.begin(), table.columns.end(), columns[i]) -
                                 table.columns.begin())] = cells[i];
  }
}

/// Each row of an analysis's summary, after the parameters that tell it from the other rows.
void add_summary(Table& table, const Analysis& analysis, const Replay& replay) {
  Json shared = {{"format", kResultFormat},
                 {"analysis", analysis.name},
                 {"command", analysis.options.command()},
                 {"complete", replay.missing.empty()}};
  const Json parameters = analysis.options.parameters();
  for (const OptionInfo& option : option_table()) {
    std::string key = option.name;
    std::replace(key.begin(), key.end(), '-', '_');
    const bool telling = option.group == kRuleGroup || key == "k" || key == "n" || key == "alpha" ||
                         key == "xor" || key == "cnf" || key == "units";
    if (telling && parameters.contains(key)) shared[key] = parameters[key];
  }
  const Table front = flatten(Json::array({shared}));
  if (!replay.report || replay.report->summary.rows.empty())
    return add_row(table, front.columns, front.rows.front());
  const Table& summary = replay.report->summary;
  for (const std::vector<Cell>& row : summary.rows) {
    add_row(table, followed_by(front.columns, summary.columns),
            followed_by(front.rows.front(), row));
  }
}

/// The figures to show, with the published values on them.
std::vector<Figure> chosen_figures(const Analysis& analysis, Report& report) {
  std::vector<Figure> figures = report.figures;
  std::erase_if(figures, [](const Figure& figure) { return !is_drawable(figure); });
  const auto find = [&figures](const std::string& name) {
    return std::find_if(figures.begin(), figures.end(),
                        [&name](const Figure& figure) { return figure.name == name; });
  };
  for (std::size_t i = 0; i < analysis.published.size(); ++i) {
    const Published& published = analysis.published[i];
    if (const auto figure = find(published.figure); figure != figures.end())
      draw_published(published, i, *figure);
    report.notes.push_back(
        fmt::format("Published: {}. Source: {}", published.label, published.source));
  }
  std::vector<Figure> chosen;
  for (const std::string& name : analysis.figures) {
    if (const auto figure = find(name); figure != figures.end()) {
      chosen.push_back(*figure);
    } else {
      report.warnings.push_back(fmt::format("there is no figure '{}' to show", name));
    }
  }
  return analysis.figures.empty() ? figures : chosen;
}

/// Writes the analysis's own files.
PageSection publish(const Analysis& analysis, Replay& replay, const fs::path& folder, int threads) {
  PageSection section{.anchor = analysis.name,
                      .title = analysis.title,
                      .report = replay.report ? &*replay.report : nullptr};
  std::size_t missing = 0;
  for (const MissingRuns& runs : replay.missing) missing += runs.runs.size();
  if (missing > 0) {
    section.alerts.push_back(
        fmt::format("Unfinished: {} runs are done, and {}{} are missing.", replay.runs_done,
                    analysis.job.adaptive_seconds ? "at least " : "", missing));
  }
  if (!replay.report) return section;
  Report& report = *replay.report;
  const std::vector<Figure> figures = chosen_figures(analysis, report);
  write_file(folder / (analysis.name + ".json"), dump(to_json(report)));
  write_file(folder / (analysis.name + ".csv"),
             to_csv(report, report.curve.value_or(report.summary)));
  section.images.resize(figures.size());
  solvers::parallel_for(figures.size(), threads, [&](std::size_t i) {
    const std::string stem = fmt::format("{}.{}", analysis.name, figures[i].name);
    write_figure(figures[i], folder / (stem + ".pdf"));
    section.images[i] = {stem, write_figure(figures[i], folder / (stem + ".svg")).value_or("")};
  });
  if (std::erase_if(section.images, [](const PageImage& image) { return image.svg.empty(); }) > 0) {
    report.warnings.emplace_back(
        "gnuplot is not installed, so only the figures' scripts are written");
  }
  return section;
}

}  // namespace

StudyResults write_results(const Study& study, const RunStore& store, const fs::path& folder,
                           int threads, const Json& timing) {
  make_folder(folder / "analyses");
  const std::string command_line = fmt::format(
      "satdyn study {}{} --out DIR", shell_word(fs::path(study.file_name).filename().string()),
      study.size.empty() ? "" : " --size " + shell_word(study.size));
  Page page{.title = study.title,
            .description = study.description,
            .command_line = command_line,
            .source = study.text};
  StudyResults results;
  Table table;
  Json analyses = Json::array();
  std::vector<std::string> unfinished;
  std::vector<Replay> replays;
  replays.reserve(study.analyses.size());  // the page points into them
  for (const Analysis& analysis : study.analyses) {
    Replay& replay = replays.emplace_back(make_report(analysis, store, threads));
    page.sections.push_back(publish(analysis, replay, folder / "analyses", threads));
    add_summary(table, analysis, replay);
    Json& json = analyses.emplace_back(Json{
        {"name", analysis.name}, {"title", analysis.title}, {"complete", replay.missing.empty()}});
    if (!replay.missing.empty()) unfinished.push_back(analysis.name);
    if (!replay.report) continue;
    json.update(to_json(*replay.report));
    for (const std::string& warning : replay.report->warnings)
      results.warnings.push_back(fmt::format("{}: {}", analysis.name, warning));
    results.exit_status = std::max(results.exit_status, replay.report->exit_status);
  }
  if (!unfinished.empty())
    page.alerts.push_back(fmt::format("This study is unfinished. Runs are missing in: {}.",
                                      fmt::join(unfinished, ", ")));
  for (auto& row : table.rows) row.resize(table.columns.size());
  results.json = {{"format", kResultFormat},
                  {"version", version()},
                  {"command", "study"},
                  {"command_line", command_line},
                  {"title", study.title},
                  {"seed", study.seed},
                  {"size", study.size},
                  {"complete", unfinished.empty()},
                  {"analyses", std::move(analyses)},
                  {"timing", timing}};
  write_file(folder / "results.csv", to_csv(table));
  write_file(folder / "results.json", dump(results.json));
  write_file(folder / "report.html", to_html(page));
  results.text = to_text(Table{
      fmt::format("{}: {}", study.title, unfinished.empty() ? "complete" : page.alerts.front()),
      {},
      {{"report", (folder / "report.html").string()},
       {"results", (folder / "results.csv").string()},
       {"figures", (folder / "analyses").string()}}});
  return results;
}

}  // namespace satdyn::compare
