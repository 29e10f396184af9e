#include "compare/report/report.hpp"

#include <algorithm>
#include <sstream>

#include <fmt/core.h>

#include "compare/report/version.hpp"

namespace satdyn::compare {
namespace {

std::string units_of(const Report& report) { return report.parameters.value("units", "variable"); }

/// A comment line that stays one harmless cell in a spreadsheet, whatever text it holds.
std::string csv_comment(std::string_view text) {
  std::string line = "# ";
  bool cell_starts = false;
  for (const char byte : printable(text)) {
    if (cell_starts && std::string_view("=+-@").find(byte) != std::string_view::npos) line += '\'';
    cell_starts = byte == ',' || byte == ';' || (cell_starts && (byte == '"' || byte == ' '));
    line += byte;
  }
  return line + '\n';
}

void add_cells(const std::string& name, const Json& value, Table& table) {
  if (value.is_array()) return;
  if (value.is_object()) {
    for (auto item = value.begin(); item != value.end(); ++item) {
      const std::string& key = item.key();
      if (key == "ci95") continue;
      add_cells(name.empty()     ? key
                : key == "value" ? name
                                 : fmt::format("{}_{}", name, key),
                *item, table);
    }
    return;
  }
  add_once(table.columns, name);
  const auto column =
      std::find(table.columns.begin(), table.columns.end(), name) - table.columns.begin();
  table.rows.back().resize(table.columns.size());
  Cell& cell = table.rows.back()[static_cast<std::size_t>(column)];
  if (value.is_string()) cell = value.get<std::string>();
  if (value.is_boolean()) cell = value.dump();
  if (value.is_number()) cell = value.get<double>();
}

}  // namespace

void add_once(std::vector<std::string>& list, std::string text) {
  if (std::find(list.begin(), list.end(), text) == list.end()) list.push_back(std::move(text));
}

Table flatten(const Json& objects) {
  Table table;
  for (const Json& object : objects) {
    table.rows.emplace_back();
    add_cells("", object, table);
  }
  for (auto& row : table.rows) row.resize(table.columns.size());
  return table;
}

void set_points(Report& report, Json points) {
  report.summary = flatten(points);
  if (points.size() == 1) report.results.update(points.front());
  report.results["points"] = std::move(points);
}

Json as_json(const std::optional<double>& number) { return number ? Json(*number) : Json(); }

Json as_json(const std::optional<Estimate>& estimate) {
  Json json = {{"value", nullptr}, {"stderr", nullptr}, {"ci95", nullptr}};
  if (estimate) json["value"] = estimate->value;
  if (estimate && estimate->has_error()) {
    json["stderr"] = estimate->error;
    json["ci95"] = {estimate->value - estimate->margin95(), estimate->value + estimate->margin95()};
  }
  return json;
}

Json to_json(const Report& report) {
  Json json = {{"format", kResultFormat},
               {"version", version()},
               {"command", report.command},
               {"command_line", report.command_line},
               {"seed", report.parameters.value("seed", Json())},
               {"units", units_of(report)},
               {"parameters", report.parameters}};
  json.update(report.results);
  json["notes"] = report.notes;
  json["warnings"] = report.warnings;
  return json;
}

std::string dump(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string to_text(const Report& report) {
  if (report.verbatim) {
    std::ostringstream out;
    report.verbatim(out);
    return out.str();
  }
  std::string text = printable(report.title) + '\n';
  for (const Table& table : report.tables) text += '\n' + to_text(table);
  text += '\n';
  for (const std::string& note : report.notes) text += printable(note) + '\n';
  return text +
         fmt::format("To repeat (satdyn {}): {}\n", version(), printable(report.command_line));
}

std::string to_csv(const Report& report, const Table& table) {
  return csv_comment(fmt::format("satdyn {} format {}", version(), kResultFormat)) +
         csv_comment(report.command_line) + csv_comment("units: " + units_of(report)) +
         to_csv(table);
}

}  // namespace satdyn::compare
