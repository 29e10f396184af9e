// Every option of every command, once. The command line, study files, help, the manual page and
// completion all read this table.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace satdyn::compare {

enum class OptionKind { kSwitch, kInteger, kReal, kSeed, kWord, kText, kFile };

struct OptionInfo {
  std::string name;
  OptionKind kind;
  std::string group;
  std::string help;
  double min = 0;
  double max = 1e18;
  std::string words{};  // of a kWord: its choices, between bars
};

std::span<const OptionInfo> option_table();
const OptionInfo& find_option(std::string_view name);

/// Options of this group say where results go and how fast, never what they are.
inline constexpr std::string_view kOutputGroup = "Output";
/// The parameters of the search rules.
inline constexpr std::string_view kRuleGroup = "Algorithm";

}  // namespace satdyn::compare
