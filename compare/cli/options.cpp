#include "compare/cli/options.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <random>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "solvers/support/error.hpp"
#include "solvers/text/number.hpp"

namespace satdyn::compare {
namespace {

using solvers::InputError;
using solvers::UsageError;

double parse_one(const OptionInfo& option, std::string_view text) {
  const std::optional<double> number = solvers::parse_number(text);
  if (!number) throw UsageError(fmt::format("--{} needs a number, not '{}'", option.name, text));
  if (option.kind == OptionKind::kInteger && *number != std::floor(*number)) {
    throw UsageError(fmt::format("--{} needs a whole number, not {}", option.name, text));
  }
  return *number + 0.0;  // −0 becomes 0
}

void add_range(const OptionInfo& option, std::string_view text, std::vector<double>& numbers) {
  const std::vector<std::string> parts = split(text, ':');
  if (parts.size() != 3) {
    throw UsageError(fmt::format("--{}: a range is FIRST:LAST:STEP, not '{}'", option.name, text));
  }
  const double first = parse_one(option, parts[0]);
  const double step = parse_one(option, parts[2]);
  const double steps = (parse_one(option, parts[1]) - first) / step + 1e-9;
  if (step == 0 || steps < 0) {
    throw InputError(fmt::format("--{}: the step of {} never reaches its end", option.name, text));
  }
  if (steps + static_cast<double>(numbers.size()) > kMaxListLength) {
    throw InputError(fmt::format("--{}: {} holds {:.3g} values, and the limit is {}", option.name,
                                 text, steps + 1, kMaxListLength));
  }
  for (int i = 0; i <= steps; ++i) {
    // Through twelve digits, so that 3:4:0.1 holds the same 3.3 as one that is typed.
    const double value = first + i * step;
    const bool is_zero = std::abs(value) < 1e-9 * std::abs(step);
    numbers.push_back(
        is_zero ? 0 : solvers::parse_number(fmt::format("{:.12g}", value)).value_or(value));
  }
}

std::uint64_t parse_seed(std::string_view text) {
  std::uint64_t seed = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), seed);
  if (error == std::errc() && end == text.end()) return seed;
  const double number = solvers::parse_number(text).value_or(-1);
  if (number >= 0 && number < 0x1p53 && number == std::floor(number))
    return static_cast<std::uint64_t>(number);
  throw UsageError(fmt::format("--seed needs a whole number from 0 to 2^64 - 1, not '{}'", text));
}

nlohmann::ordered_json number_json(const OptionInfo& option, double number) {
  if (option.kind == OptionKind::kInteger) return static_cast<std::int64_t>(number);
  return number;
}

}  // namespace

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t begin = 0, end = 0; end != std::string_view::npos; begin = end + 1) {
    end = text.find(separator, begin);
    std::string part(text.substr(begin, end - begin));
    part.erase(part.find_last_not_of(" \t") + 1);
    parts.push_back(part.erase(0, part.find_first_not_of(" \t")));
  }
  return parts;
}

std::vector<double> parse_numbers(const OptionInfo& option, std::string_view text) {
  std::vector<double> numbers;
  for (const std::string& part : split(text, ',')) {
    if (part.find(':') == std::string::npos) {
      numbers.push_back(parse_one(option, part));
    } else {
      add_range(option, part, numbers);
    }
  }
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  if (numbers.front() < option.min) {
    throw InputError(option.min == 0 ? fmt::format("--{} must not be negative, but is {}",
                                                   option.name, numbers.front())
                                     : fmt::format("--{} must be at least {}, but is {}",
                                                   option.name, option.min, numbers.front()));
  }
  if (numbers.back() > option.max) {
    throw InputError(
        fmt::format("--{} is {}, and the limit is {}", option.name, numbers.back(), option.max));
  }
  return numbers;
}

Options::Options(std::string_view command, std::vector<OptionUse> uses)
    : command_(command), uses_(std::move(uses)) {
  for (const OptionUse& use : uses_) {
    if (!use.fallback.empty()) store(use.name, use.fallback, false);
    if (find_option(use.name).kind == OptionKind::kSwitch &&
        find_option(use.name).group != kRuleGroup) {
      store(use.name, "false", false);
    }
  }
}

const OptionUse* Options::use_of(std::string_view name) const {
  const auto use = std::find_if(uses_.begin(), uses_.end(),
                                [name](const OptionUse& each) { return each.name == name; });
  return use == uses_.end() ? nullptr : &*use;
}

void Options::store(std::string_view name, std::string_view text, bool given) {
  const OptionUse* use = use_of(name);
  if (use == nullptr) throw UsageError(fmt::format("{} has no option --{}", command_, name));
  const OptionInfo& option = find_option(name);
  Value value{std::string(text), {}, given};
  if (text.empty()) throw UsageError(fmt::format("--{} needs a value", name));
  if (option.kind == OptionKind::kInteger || option.kind == OptionKind::kReal) {
    if (!use->list && text.find_first_of(",:") != std::string_view::npos) {
      throw UsageError(
          fmt::format("--{} takes one number here, with a decimal point, not '{}'", name, text));
    }
    value.numbers = parse_numbers(option, text);
  } else if (option.kind == OptionKind::kSeed) {
    value.text = std::to_string(parse_seed(text));
  } else if (option.kind == OptionKind::kWord || option.kind == OptionKind::kSwitch) {
    const auto words = split(option.kind == OptionKind::kWord ? option.words : "true|false", '|');
    if (std::find(words.begin(), words.end(), text) == words.end()) {
      throw UsageError(fmt::format("--{} is {}, not '{}'", name, fmt::join(words, " or "), text));
    }
    if (option.kind == OptionKind::kSwitch && text == "false") value.given = false;
  }
  values_.insert_or_assign(std::string(name), std::move(value));
}

void Options::set(std::string_view name, std::string_view text) { store(name, text, true); }

void Options::settle(std::string_view name, std::string_view text) {
  if (!given(name)) store(name, text, false);
}

void Options::settle(std::string_view name, double number) {
  if (given(name)) return;
  const bool is_switch = find_option(name).kind == OptionKind::kSwitch;
  const std::string text = is_switch ? fmt::format("{}", number != 0) : fmt::format("{}", number);
  values_.insert_or_assign(std::string(name), Value{text, {number}, false});
}

void Options::exclude(std::initializer_list<std::string_view> names, std::string_view why) {
  for (const std::string_view name : names) {
    if (given(name)) throw UsageError(fmt::format("--{} {}", name, why));
    values_.erase(std::string(name));
  }
}

bool Options::given(std::string_view name) const {
  const auto found = values_.find(name);
  return found != values_.end() && found->second.given;
}

std::string Options::text(std::string_view name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? "" : found->second.text;
}

std::string Options::path(std::string_view name) const {
  const auto found = paths_.find(name);
  return found == paths_.end() ? text(name) : found->second;
}

std::optional<double> Options::maybe(std::string_view name) const {
  return values_.contains(name) ? std::optional(number(name)) : std::nullopt;
}

const std::vector<double>& Options::numbers(std::string_view name) const {
  const auto found = values_.find(name);
  if (found == values_.end()) {
    throw UsageError(fmt::format("{} needs --{}: {}", command_, name, find_option(name).help));
  }
  return found->second.numbers;
}

std::uint64_t Options::seed() {
  if (!given("seed")) set("seed", std::to_string(std::random_device()()));
  return parse_seed(text("seed"));
}

nlohmann::ordered_json Options::parameters() const {
  auto json = nlohmann::ordered_json::object();
  for (const OptionInfo& option : option_table()) {
    const auto found = values_.find(option.name);
    if (found == values_.end() || option.group == kOutputGroup) continue;
    const Value& value = found->second;
    std::string key = option.name;
    std::replace(key.begin(), key.end(), '-', '_');
    if (option.kind == OptionKind::kSwitch) {
      json[key] = flag(option.name);
    } else if (option.kind == OptionKind::kSeed) {
      json[key] = parse_seed(value.text);
    } else if (value.numbers.empty()) {
      json[key] = value.text;
    } else if (value.numbers.size() == 1) {
      json[key] = number_json(option, value.numbers.front());
    } else {
      for (const double number : value.numbers) json[key].push_back(number_json(option, number));
    }
  }
  return json;
}

std::string Options::command_line() const {
  std::string line = "satdyn " + command_;
  for (const OptionUse& use : uses_) {
    const OptionInfo& option = find_option(use.name);
    if (!given(use.name) || option.group == kOutputGroup) continue;
    const std::string value = text(use.name);
    if (option.kind == OptionKind::kSwitch) {
      line += " --" + option.name;
    } else if (use.positional) {
      line += ' ' + shell_word(value.size() > 1 && value.front() == '-' ? "./" + value : value);
    } else {
      line +=
          fmt::format(" --{}{}{}", use.name, value.front() == '-' ? '=' : ' ', shell_word(value));
    }
  }
  return line;
}

std::string shell_word(std::string_view word) {
  const auto is_plain = [](char byte) {
    return (byte > 0 && std::isalnum(byte) != 0) ||
           std::string_view("+-.,:/_").find(byte) != std::string_view::npos;
  };
  if (!word.empty() && std::all_of(word.begin(), word.end(), is_plain)) return std::string(word);
  std::string quoted = "'";
  for (const char byte : word) quoted += byte == '\'' ? std::string("'\\''") : std::string(1, byte);
  return quoted + "'";
}

}  // namespace satdyn::compare
