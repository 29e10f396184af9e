// The options of one call of a command, whether typed or read from a study file.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "compare/cli/option_table.hpp"

namespace satdyn::compare {

inline constexpr std::size_t kMaxListLength = 1'000'000;
inline constexpr std::size_t kMaxGridPoints = 100'000;

/// How one command takes an option.
struct OptionUse {
  std::string_view name;
  std::string_view fallback = {};
  bool list = false;  // of numbers and ranges A:B:STEP, with commas
  bool positional = false;
};

/// The numbers in the text of a numeric option, rising and distinct. Throws UsageError for what is
/// no number, and InputError for one out of range.
std::vector<double> parse_numbers(const OptionInfo& option, std::string_view text);

class Options {
 public:
  Options(std::string_view command, std::vector<OptionUse> uses);

  const OptionUse* use_of(std::string_view name) const;
  /// Checks and stores the user's value. A switch takes "true" or "false".
  void set(std::string_view name, std::string_view text);
  /// Records a value that the command worked out, unless the user gave one.
  void settle(std::string_view name, std::string_view text);
  void settle(std::string_view name, double number);
  /// Drops defaults that do not apply, and throws UsageError, "--NAME `why`", if one was given.
  void exclude(std::initializer_list<std::string_view> names, std::string_view why);

  bool given(std::string_view name) const;
  bool flag(std::string_view name) const { return text(name) == "true"; }
  /// Empty if absent.
  std::string text(std::string_view name) const;
  std::optional<double> maybe(std::string_view name) const;
  /// These throw UsageError if the option is absent.
  const std::vector<double>& numbers(std::string_view name) const;
  double number(std::string_view name) const { return numbers(name).front(); }
  std::uint64_t count(std::string_view name) const {
    return static_cast<std::uint64_t>(number(name));
  }

  /// Where to read the file that an option names: there, unless it has been redirected.
  std::string path(std::string_view name) const;
  void redirect(std::string_view name, std::string path) {
    paths_[std::string(name)] = std::move(path);
  }

  /// The given seed, or else one that is chosen now and from then on counts as given.
  std::uint64_t seed();

  /// Warnings from reading the files that the options name.
  std::vector<std::string>& warnings() { return warnings_; }

  const std::string& command() const { return command_; }
  /// All that decides the result, defaults included.
  nlohmann::ordered_json parameters() const;
  /// A shell command that gives the same result.
  std::string command_line() const;

 private:
  struct Value {
    std::string text;
    std::vector<double> numbers;
    bool given;
  };
  void store(std::string_view name, std::string_view text, bool given);

  std::string command_;
  std::vector<OptionUse> uses_;
  std::map<std::string, Value, std::less<>> values_;
  std::map<std::string, std::string, std::less<>> paths_;
  std::vector<std::string> warnings_;
};

/// The word as a POSIX shell must be given it.
std::string shell_word(std::string_view word);

/// The parts between the separators, without blanks around them.
std::vector<std::string> split(std::string_view text, char separator);

}  // namespace satdyn::compare
