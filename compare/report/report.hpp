// What a command found, in every form that it can be asked for.
#pragma once

#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "compare/measure/estimate.hpp"
#include "compare/report/figure.hpp"
#include "compare/report/table.hpp"

namespace satdyn::compare {

using Json = nlohmann::ordered_json;

/// The version of the JSON and CSV layouts.
inline constexpr int kResultFormat = 1;

struct Report {
  std::string title{};
  Json results = Json::object();
  std::vector<Table> tables{};       // for people
  Table summary{};                   // for programs: a row for each point, and no Estimate cells
  std::optional<Table> curve{};      // likewise; it is what --csv prints, if present
  std::vector<Figure> figures{};     // the first is the main one
  std::vector<std::string> notes{};  // the method, and why a value is absent
  std::vector<std::string> warnings{};
  int exit_status = 0;
  /// Replaces the text form, for output that other programs read: a formula or a solution.
  std::function<void(std::ostream&)> verbatim{};

  // How to repeat it. `run_job` fills these in.
  std::string command{};
  std::string command_line{};
  Json parameters = Json::object();
};

/// {value, stderr, ci95}, with nulls for what does not exist.
Json as_json(const std::optional<Estimate>& estimate);
Json as_json(const std::optional<double>& number);

/// A row for each object and a column for each scalar in any of them. Nested keys are joined by
/// underscores, an estimate gives NAME and NAME_stderr, and arrays are left out.
Table flatten(const Json& objects);

/// Sets `results["points"]` and the summary. The keys of a lone point also stand at the top.
void set_points(Report& report, Json points);

/// Adds the text unless the list has it.
void add_once(std::vector<std::string>& list, std::string text);

/// The results under the format, version, seed, units and parameters. It holds no timing.
Json to_json(const Report& report);
/// Indented, with stray bytes in users' text replaced.
std::string dump(const Json& json);
std::string to_text(const Report& report);
/// The table under `#` lines that say where it comes from.
std::string to_csv(const Report& report, const Table& table);

}  // namespace satdyn::compare
