#include "compare/cli/command.hpp"
namespace satdyn::compare {
Command threshold_command() { return {"threshold", "", {}, {}, nullptr}; }
}  // namespace satdyn::compare
