// Writes the manual page and the shell completion from the declared command line.
#pragma once

#include <string>

namespace CLI {
class App;
}

namespace satdyn::compare {

std::string man_page(const CLI::App& app);
std::string bash_completion(const CLI::App& app);

}  // namespace satdyn::compare
