#include "compare/report/layout.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace satdyn::compare {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

void include(Range& range, double value) {
  range = {std::min(range.min, value), std::max(range.max, value)};
}

/// Widens the range of the data by a fraction at each end that the axis leaves free.
Range padded(Range data, const Axis& axis, double fraction) {
  if (data.min > data.max) data = {1, 1};
  data = {axis.min.value_or(data.min), axis.max.value_or(data.max)};
  if (axis.log) data = {std::log(data.min), std::log(data.max)};
  const double span = data.max - data.min;
  if (span <= 0) {
    data = {data.min - (axis.min ? 0 : 0.5), data.min + 0.5};
  } else {
    data = {data.min - (axis.min ? 0 : fraction * span),
            data.max + (axis.max ? 0 : fraction * span)};
  }
  return axis.log ? Range{std::exp(data.min), std::exp(data.max)} : data;
}

/// From 0 at the axis's start to 1 at its end.
double position(double value, const Range& range, bool log) {
  return log ? std::log(value / range.min) / std::log(range.max / range.min)
             : (value - range.min) / (range.max - range.min);
}

/// Places in the first panel that have ink, in fractions of its size.
std::vector<Point> inked_places(const Figure& figure) {
  const Panel& panel = figure.panels.front();
  const Range x = x_range(figure);
  const Range y = y_range(panel, x);
  std::vector<Point> places;
  const auto stroke = [&places](const Point& from, const Point& to) {
    for (int i = 0; i <= 16; ++i) {
      places.push_back({std::lerp(from.x, to.x, i / 16.0), std::lerp(from.y, to.y, i / 16.0)});
    }
  };
  for (const Series& series : panel.series) {
    if (series.mark == Mark::kSpan) continue;
    const bool joined = series.mark != Mark::kPoints && series.mark != Mark::kPublished;
    std::optional<Point> before;
    for (const Point& point : series.points) {
      const double across = series.mark == Mark::kLevel ? 1 : position(point.x, x, figure.x.log);
      const auto at = [&](double value) { return Point{across, position(value, y, panel.y.log)}; };
      if (series.mark == Mark::kUpright) {
        stroke({across, 0}, {across, 1});
        continue;
      }
      stroke(at(point.low), at(point.high));
      if (joined && before) stroke(*before, at(point.y));
      before = at(point.y);
    }
  }
  return places;
}

}  // namespace

Range x_range(const Figure& figure) {
  Range data{kInfinity, -kInfinity};
  for (const Panel& panel : figure.panels) {
    for (const Series& series : panel.series) {
      if (series.mark == Mark::kLevel) continue;
      for (const Point& point : series.points) include(data, point.x);
    }
  }
  return padded(data, figure.x, 0.03);
}

Range y_range(const Panel& panel, const Range& x) {
  Range data{kInfinity, -kInfinity};
  for (const Series& series : panel.series) {
    if (!has_height(series.mark)) continue;
    for (const Point& point : series.points) {
      if (series.mark != Mark::kLevel && (point.x < x.min || point.x > x.max)) continue;
      include(data, panel.y.log ? std::max(point.low, point.y / 3) : point.low);
      include(data, point.high);
    }
  }
  return padded(data, panel.y, 0.06);
}

double tick_step(const Range& range, int count) {
  const double least = (range.max - range.min) / count;
  const double decade = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * decade >= least) return factor * decade;
  }
  return 10 * decade;
}

std::vector<double> narrow_log_ticks(const Range& range) {
  std::vector<double> ticks;
  if (range.max > 300 * range.min) return ticks;
  if (range.max < 3 * range.min) {
    const double step = tick_step(range, 6);
    for (auto i = std::llround(std::ceil(range.min / step)); ticks.size() < 9; ++i) {
      ticks.push_back(static_cast<double>(i) * step);
    }
  } else {
    const double first = std::pow(10, std::floor(std::log10(range.min)));
    const std::vector<double> factors = range.max < 15 * range.min
                                            ? std::vector<double>{1, 1.5, 2, 3, 5, 7}
                                            : std::vector<double>{1, 2, 5};
    for (const double decade : {1, 10, 100, 1000}) {
      for (const double factor : factors) ticks.push_back(first * decade * factor);
    }
  }
  std::erase_if(ticks, [&](double tick) { return tick < range.min || tick > range.max; });
  return ticks;
}

KeyPlace place_key(const Figure& figure) {
  double entries = 0;
  double longest = 0;
  for (const Series& series : figure.panels.front().series) {
    entries += series.label.empty() ? 0 : 1;
    longest = std::max(longest, static_cast<double>(series.label.size()));
  }
  // The key's size as a fraction of the panel, from the size of a character.
  const double width = 0.11 + 0.0125 * longest;
  const double height = (0.03 + 0.04 * entries) / (figure.panels.size() > 1 ? 0.53 : 0.8);
  const std::vector<Point> places = inked_places(figure);
  for (const auto& [top, right] :
       {std::pair{true, true}, {true, false}, {false, true}, {false, false}}) {
    const auto hidden = [&, top = top, right = right](const Point& place) {
      const double across = right ? 1 - place.x : place.x;
      const double down = top ? 1 - place.y : place.y;
      return across >= 0 && across < width && down >= 0 && down < height;
    };
    if (std::none_of(places.begin(), places.end(), hidden)) return {.top = top, .right = right};
  }
  return {.outside = true, .right_margin = std::max(0.91 - 0.0088 * longest, 0.55)};
}

}  // namespace satdyn::compare
