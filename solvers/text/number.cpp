#include "solvers/text/number.hpp"

#include <charconv>
#include <cmath>
#include <string>

#include "solvers/text/words.hpp"

namespace satdyn::solvers {

std::optional<double> parse_number(std::string_view text) {
  text = trim(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  std::string spelled(text);
  if (const auto mark = spelled.find_first_of("dD"); mark != std::string::npos) spelled[mark] = 'e';
  const char* const end = spelled.data() + spelled.size();
  double value = 0;
  const auto [stop, error] = std::from_chars(spelled.data(), end, value);
  if (error != std::errc() || stop != end || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::optional<std::int64_t> parse_integer(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  std::int64_t number = 0;
  const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  if (error != std::errc() || stop != word.data() + word.size()) return std::nullopt;
  if (number == INT64_MIN || (number == 0 && word.front() == '-')) return std::nullopt;
  return number;
}

}  // namespace satdyn::solvers
