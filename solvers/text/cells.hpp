// The cells of one row of a table, and the numbers in them.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace satdyn::solvers {

using Cells = std::vector<std::string>;

/// As a separator, ' ' stands for any run of spaces and tabs.
inline constexpr char kBlanks = ' ';

/// Cells may be quoted as in RFC 4180. They come without quotes and outer blanks, and empty cells
/// at the end of the row are left out.
Cells split_cells(std::string_view row, char separator);

/// Empty past the end of the row.
inline std::string_view cell_at(const Cells& cells, std::size_t index) {
  return index < cells.size() ? cells[index] : std::string_view();
}

/// Whether `row` ends inside a quoted cell, which then goes on in the next line.
bool ends_in_quotes(std::string_view row);

/// The number in a cell whose decimal mark is `mark`, '.' or ','. The other of the two, a space or
/// an apostrophe may group thousands. A comment may follow.
std::optional<double> cell_number(std::string_view cell, char mark);

/// With either decimal mark.
bool is_numeric(std::string_view cell);

/// Empty, or one of the usual spellings of a missing value.
bool is_absent(std::string_view cell);

}  // namespace satdyn::solvers
