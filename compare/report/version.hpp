#pragma once

#include <string_view>

namespace satdyn::compare {

std::string_view version();

}  // namespace satdyn::compare
