// Turns a figure into a gnuplot script and its data.
#pragma once

#include <string>
#include <string_view>

#include "compare/report/figure.hpp"

namespace satdyn::compare {

enum class ImageFormat { kSvg, kPng, kPdf };

/// The figure without the points that its axes cannot show, and without what that leaves empty.
Figure visible_part(Figure figure);

/// One block of x, y, low and high for each series.
std::string gnuplot_data(const Figure& figure);

/// Draws on standard output, unless it follows the preamble.
std::string gnuplot_script(const Figure& figure, ImageFormat format, std::string_view data_file);
std::string gnuplot_preamble(std::string_view image_file);

}  // namespace satdyn::compare
