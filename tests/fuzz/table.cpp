// An accepted table must keep the promises of CurveTable.
#include "solvers/text/table.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "tests/fuzz/harness.hpp"

using namespace satdyn::solvers;
using namespace satdyn::fuzz;

namespace {

void check(const CurveTable& table) {
  const auto& time = table.time;
  require(!time.empty() && table.energy.size() == time.size());
  require(table.error.empty() || table.error.size() == time.size());
  require(std::adjacent_find(time.begin(), time.end(), std::greater_equal()) == time.end());
  for (const auto* column : {&time, &table.energy, &table.error}) {
    for (const double value : *column) require(std::isfinite(value) && value >= 0);
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const ColumnChoice choice = size % 4 == 0 ? ColumnChoice{"1", "e", ""} : ColumnChoice{};
  if_accepted(
      data, size, [&](TextReader& reader) { return read_table(reader, choice); }, check);
  return 0;
}
