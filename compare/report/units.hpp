// The two conventions for time and energy, and the names of things in figures.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace satdyn::compare {

/// All computation is per variable. Per clause, both time and energy are smaller by α.
class Units {
 public:
  Units() = default;
  static Units per_clause(double alpha) { return {true, alpha}; }

  bool is_per_clause() const { return per_clause_; }
  /// Turns a time or an energy per variable into these units.
  double factor() const { return 1 / divisor_; }
  double shown(double per_variable) const { return per_variable / divisor_; }
  double per_variable(double shown) const { return shown * divisor_; }
  std::vector<double> per_variable(std::vector<double> shown) const {
    for (double& value : shown) value *= divisor_;
    return shown;
  }

  std::string time_unit() const { return per_clause_ ? "steps/M" : "steps/N"; }
  std::string energy_unit() const { return per_clause_ ? "E/M" : "E/N"; }
  std::string time_label() const {
    return per_clause_ ? "time t (steps per clause)" : "time t (steps per variable)";
  }
  std::string energy_label(std::string_view what = "energy") const {
    return std::string(what) + (per_clause_ ? " φ = E/M" : " e = E/N");
  }

 private:
  Units(bool per_clause, double divisor) : per_clause_(per_clause), divisor_(divisor) {}
  bool per_clause_ = false;
  double divisor_ = 1;
};

inline constexpr std::string_view kAlphaLabel = "α (clauses per variable)";
inline constexpr std::string_view kSizeLabel = "N (variables)";

/// How the papers write an option's name.
inline std::string symbol_of(std::string_view option) {
  if (option == "alpha") return "α";
  if (option == "eta") return "η";
  if (option == "rho") return "ρ";
  return option == "n" ? "N" : std::string(option);
}

}  // namespace satdyn::compare
