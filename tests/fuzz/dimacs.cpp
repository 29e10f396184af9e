// An accepted formula must survive being written and read again.
#include "solvers/formula/dimacs.hpp"

#include <sstream>

#include "tests/fuzz/harness.hpp"

using namespace satdyn::solvers;
using namespace satdyn::fuzz;

namespace {

std::string text_of(const Formula& formula) {
  std::ostringstream out;
  write_dimacs(out, formula);
  return out.str();
}

void check(const DimacsFile& file) {
  const std::string text = text_of(file.formula);
  auto reader = TextReader::from_bytes("copy", text);
  const DimacsFile copy = read_dimacs(reader);
  require(copy.warnings.empty() && text_of(copy.formula) == text);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  for (const bool ignore_header : {false, true}) {
    if_accepted(
        data, size, [&](TextReader& reader) { return read_dimacs(reader, {ignore_header}); },
        check);
  }
  return 0;
}
