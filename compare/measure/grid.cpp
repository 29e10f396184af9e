#include "compare/measure/grid.hpp"

namespace satdyn::compare {

const std::vector<double>& Grid::axis(Dimension dimension) const {
  return dimension == kParameter ? values : dimension == kAlpha ? alphas : sizes;
}

std::size_t Grid::stride(Dimension dimension) const {
  return dimension == kSize ? 1 : sizes.size() * (dimension == kAlpha ? 1 : alphas.size());
}

double Grid::coordinate(std::size_t point, Dimension dimension) const {
  return axis(dimension)[point / stride(dimension) % axis(dimension).size()];
}

std::vector<std::vector<std::size_t>> Grid::lines(Dimension along) const {
  std::vector<std::vector<std::size_t>> lines;
  for (std::size_t first = 0; first < problems.size(); ++first) {
    if (coordinate(first, along) != axis(along).front()) continue;
    std::vector<std::size_t>& line = lines.emplace_back();
    for (std::size_t i = 0; i < axis(along).size(); ++i) line.push_back(first + i * stride(along));
  }
  return lines;
}

}  // namespace satdyn::compare
