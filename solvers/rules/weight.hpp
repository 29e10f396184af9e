// All that theory sees of a search rule.
#pragma once

#include <functional>
#include <span>

namespace satdyn::solvers {

/// What flipping one variable would do: ΔE = breaks − make.
struct Effect {
  int make = 0;
  int breaks = 0;
};

/// The weight ω of a rule without memory. An accepting rule sets `accept`; a choosing rule sets
/// `choose` and `mean_choice`.
struct Weight {
  /// ω(u,b): the probability of flipping the proposed, uniform, member.
  std::function<double(Effect)> accept{};
  /// Writes the probability that each member of a clause is flipped, given all their break counts.
  std::function<void(std::span<const int> breaks, std::span<double> probability)> choose{};
  /// Writes w(b) for each b < q.size(), where the other k − 1 members draw their break counts
  /// independently from the law q. Then ω = k w(b).
  std::function<void(int k, std::span<const double> q, std::span<double> w)> mean_choice{};
  /// ω = 1 everywhere: the rule is the pure random walk.
  bool is_random_walk = false;

  bool is_accepting() const { return static_cast<bool>(accept); }
};

/// Writes the probability that a step flips each member of the picked clause.
void flip_probabilities(const Weight& weight, std::span<const Effect> members,
                        std::span<double> probability);

}  // namespace satdyn::solvers
