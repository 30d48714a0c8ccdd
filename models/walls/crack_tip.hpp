#pragma once

#include "models/grout/slot_flow.hpp"
#include "models/walls/elastic.hpp"

namespace groutflow {

/// A grid can follow the tip of a crack once that is this many cells from the hole's wall.
inline constexpr double least_crack_cells = 3;

/// The opening just behind the moving front of an elastic crack. At a distance d from a front of
/// speed V, each kind of resistance alone gives
///
///   toughness     w = sqrt(32 d/pi) K_IC/E'
///   viscosity     w^(n+2) = 2 (n+2)^2/n tan(pi n/(n+2)) M' V^n d^2/E'
///   yield stress  w = sqrt(8 pi tau/E') d
///
/// where M' = 2 (4 + 2/n)^n times the consistency. Together, w^(n+2) is the sum of the first two's
/// powers n + 2, and of the third's square times w^n, since the two frictions add up.
///
/// With Carter's `leak_off` C, the grout flows faster than the front moves. V then gains
/// 5.28 C sqrt(V d)/w, which gives a Newtonian grout its exact limit of w ~ d^(5/8).
class CrackTip {
 public:
  CrackTip(const Elastic& rock, const Rheology& grout, double leak_off = 0);

  [[nodiscard]] double opening(double distance, double speed) const;

  /// The power of the distance that the opening goes with there.
  [[nodiscard]] double exponent(double distance, double speed) const;

  /// The distance to the front from a point with a positive `opening`, with its derivative by that.
  /// It was `earlier` before a `step` in time, or negative if the point lay ahead. The front never
  /// retreats.
  [[nodiscard]] Dual<1> distance(double opening, double earlier, double step) const;

 private:
  /// The three terms of that sum.
  [[nodiscard]] std::array<double, 3> terms(double distance, double speed, double opening) const;
  /// What leak-off adds to V.
  [[nodiscard]] double leak_speed(double distance, double speed, double opening) const;
  /// The same as a share of the sum, times the flow index.
  [[nodiscard]] double leak_power(double distance, double speed, double opening) const;

  double flow_index_;
  double power_;
  double by_toughness_;
  double by_viscosity_;
  double by_yield_;
  double by_leak_off_;
};

}  // namespace groutflow
