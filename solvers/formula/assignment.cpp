#include "solvers/formula/assignment.hpp"

#include <algorithm>
#include <cstdlib>
#include <ostream>
#include <utility>

#include <fmt/core.h>

#include "solvers/formula/literal_text.hpp"
#include "solvers/support/error.hpp"
#include "solvers/text/number.hpp"
#include "solvers/text/words.hpp"

namespace satdyn::solvers {
namespace {

constexpr std::uint8_t kUnset = 2;

class AssignmentParser {
 public:
  AssignmentParser(TextReader& reader, std::uint32_t variables)
      : reader_(reader), variables_(variables) {}

  Assignment parse() && {
    while (const auto line = reader_.next_line()) read_line(lower_case(trim(*line)));
    if (given_ < variables_) {
      const auto first = std::find(values_.begin(), values_.end(), kUnset) - values_.begin();
      throw InputError(fmt::format(
          "{}: it gives values to {} of the formula's {} variables; the first without one is {}",
          reader_.name(), given_, variables_, first + 1));
    }
    return std::move(values_);
  }

 private:
  void read_line(std::string line) {
    // An "o" line holds a MaxSAT solver's cost.
    if (line.starts_with('c') || line.starts_with('#') || line.starts_with("o ")) return;
    // Python prints a model as [1, -2, 3].
    std::replace_if(
        line.begin(), line.end(), [](char c) { return c == '[' || c == ',' || c == ']'; }, ' ');
    std::string_view rest = line;
    if (rest.starts_with('v')) rest.remove_prefix(1);
    for (auto word = take_word(rest); !word.empty(); word = take_word(rest)) read_word(word);
  }

  void read_word(std::string_view word) {
    if (const auto number = parse_integer(word)) return read_literal(*number);
    if (is_one_of(word, {"unsat", "unsatisfiable", "unknown", "indet", "indeterminate"})) {
      reader_.fail(fmt::format("the solver's answer is {}, so there is no assignment",
                               word.starts_with("unsat") ? "UNSATISFIABLE" : "UNKNOWN"));
    }
    if (!is_one_of(word, {"s", "sat", "satisfiable", "optimum", "found"})) {
      reader_.fail(fmt::format("{} is not a literal", excerpt(word)));
    }
  }

  void read_literal(std::int64_t number) {
    if (number == 0) {
      closed_ = true;
      return;
    }
    if (closed_) {
      reader_.fail(fmt::format(
          "{} follows the closing 0; give one assignment, as signed variable numbers", number));
    }
    const auto variable = static_cast<std::uint64_t>(std::abs(number));
    if (variable > variables_) {
      reader_.fail(
          fmt::format("literal {} is outside the formula's {} variables", number, variables_));
    }
    if (variable > values_.size()) values_.resize(variable, kUnset);
    const std::uint8_t value = number > 0 ? 1 : 0;
    const std::uint8_t before = std::exchange(values_[variable - 1], value);
    if (before == kUnset) {
      ++given_;
    } else if (before != value) {
      reader_.fail(fmt::format("variable {} is given as both true and false", variable));
    }
  }

  TextReader& reader_;
  std::uint32_t variables_;
  Assignment values_;
  std::uint32_t given_ = 0;
  bool closed_ = false;
};

}  // namespace

Assignment read_assignment(TextReader& reader, std::uint32_t variables) {
  return AssignmentParser(reader, variables).parse();
}

Assignment read_assignment(const std::string& path, std::uint32_t variables) {
  TextReader reader(path);
  return read_assignment(reader, variables);
}

void write_assignment(std::ostream& out, const Assignment& assignment) {
  constexpr std::size_t kFullLine = 68;  // with one more literal and the 0, at most 80 columns
  std::string line = "v";
  for (Variable variable = 0; variable < assignment.size(); ++variable) {
    if (line.size() >= kFullLine) {
      out << line << '\n';
      line = "v";
    }
    line += ' ';
    append_literal(line, Literal(variable, assignment[variable] == 0));
  }
  out << line << " 0\n";
}

}  // namespace satdyn::solvers
