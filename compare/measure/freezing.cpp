#include "compare/measure/freezing.hpp"

#include <algorithm>

namespace satdyn::compare {

void FreezingWatch::check(solvers::Search& search, std::map<std::string, double>& values) {
  const std::string present = search.save();
  if (whitener_(search.assignment()).white()) {
    last_white_ = present;
    next_step_ = search.steps() + std::max(least_gap_, search.steps() / 32);
    return;
  }
  std::uint64_t frozen_step = search.steps();
  std::uint64_t frozen_energy = search.energy();
  while (!last_white_.empty()) {
    search.restore(last_white_);
    if (frozen_step - search.steps() <= 1) break;
    search.advance((search.steps() + frozen_step) / 2);
    if (whitener_(search.assignment()).white()) {
      last_white_ = search.save();
    } else {
      frozen_step = search.steps();
      frozen_energy = search.energy();
    }
  }
  search.restore(present);
  values["freeze_steps"] = static_cast<double>(frozen_step);
  values["freeze_energy"] = static_cast<double>(frozen_energy);
  next_step_ = std::numeric_limits<std::uint64_t>::max();
  last_white_.clear();
}

void FreezingWatch::save(ByteWriter& writer) const {
  writer.integer(next_step_);
  writer.text(last_white_);
}

void FreezingWatch::restore(ByteReader& reader) {
  next_step_ = reader.integer();
  last_white_ = reader.text();
}

}  // namespace satdyn::compare
