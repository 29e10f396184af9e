// The large-deviation PDEs of the random walk, solved along their characteristics.
//
// In z = exp(y) the characteristics of each PDE are the backward equation of a single clause whose
// members flip at rate 1. So with q0(s) and q1(s) the chances that a clause is violated a time s
// after it was violated and after it was repaired, and B(q) = ln(1 + (exp y − 1) q),
//
//   g(y,t) = α B(e(0)/α) + ∫_0^t [B(q1(s)) − B(q0(s))] ds.
#pragma once

#include <array>
#include <functional>

namespace satdyn::theory {

/// Each member is computed without cancellation.
struct ClauseMemory {
  double relapsed = 0;  // q1
  double gap = 0;       // q0 − q1
  double escaped = 0;   // 1 − q0
};

struct WalkPde {
  double initial_energy = 0;
  double violation_chance = 0;  // e(0)/α; at 0, E starts as a Poisson count
  double decay_rate = 0;        // the gap is at most exp(−decay_rate × s)
  std::function<ClauseMemory(double s)> memory;
};

/// Semerjian and Monasson's equations 40–42 and 59.
WalkPde energy_pde(int k, bool is_xor, double alpha);

/// Their equations 47–49, at y = (y, 0, …, 0).
WalkPde types_pde(int k, double alpha);

/// Their equations 55–56 and 60–61. For XORSAT it is `energy_pde`.
WalkPde large_k_pde(int k, bool is_xor, double alpha);

/// g(y,t); t may be infinite.
double generating_function(const WalkPde& pde, double y, double t);

/// The coefficients of y to y⁴ in g(y,t).
std::array<double, 4> taylor_coefficients(const WalkPde& pde, double t);

}  // namespace satdyn::theory
