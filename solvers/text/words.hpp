// Small tools for the parsers. None depends on the locale.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <string>
#include <string_view>

namespace satdyn::solvers {

constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

inline bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

std::string_view trim(std::string_view text, std::string_view unwanted = " \t");

/// Removes the first blank-separated word from `text` and returns it; empty if there is none.
std::string_view take_word(std::string_view& text);

/// Lowers the ASCII letters.
std::string lower_case(std::string_view text);

/// The start of `text` in quotes and without control characters, for a message.
std::string excerpt(std::string_view text);

}  // namespace satdyn::solvers
