// Draws figures with gnuplot.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "compare/report/figure.hpp"

namespace satdyn::compare {

/// Throws UsageError unless the name ends in .svg, .png or .pdf.
void check_figure_name(const std::filesystem::path& path);

/// Writes NAME.gp and NAME.gp.dat beside `path`, and then the figure itself, whose content it
/// returns. Without gnuplot it writes only those two and returns nothing.
std::optional<std::string> write_figure(const Figure& figure, const std::filesystem::path& path);

/// Whether it has a point to show.
bool is_drawable(const Figure& figure);

}  // namespace satdyn::compare
