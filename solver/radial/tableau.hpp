#pragma once

#include <array>
#include <cstddef>

namespace groutflow::radial {

/// A diagonally implicit Runge-Kutta method. Stage 0 is the step's start, and the last stage is its
/// result, so pressures and flows are consistent with the volumes there.
struct Tableau {
  static constexpr std::size_t capacity = 4;
  using Row = std::array<double, capacity>;

  std::size_t stages = 0;
  std::array<Row, capacity> a{};
  Row c{};
  Row error{};          ///< weights of the error estimate
  int error_order = 0;  ///< the power of the step size that the estimate goes with
};

/// Third order, L-stable, with second-order stages: the implicit half of ARK3(2)4L[2]SA.
inline constexpr Tableau esdirk3 = [] {
  constexpr double diagonal = 1767732205903.0 / 4055673282236;
  Tableau method{4, {}, {0, 2 * diagonal, 0.6, 1}, {}, 3};
  method.a[1] = {diagonal, diagonal};
  method.a[2] = {2746238789719.0 / 10658868560708, -640167445237.0 / 6845629431997, diagonal};
  method.a[3] = {1471266399579.0 / 7840856788654, -4482444167858.0 / 7529755066697,
                 11266239266428.0 / 11593286722821, diagonal};
  const Tableau::Row embedded{2756255671327.0 / 12835298489170, -10771552573575.0 / 22201958757719,
                              9247589265047.0 / 10645013368117, 2193209047091.0 / 5459859503100};
  for (std::size_t i = 0; i < method.stages; ++i) method.error[i] = method.a[3][i] - embedded[i];
  return method;
}();

/// Backward Euler never overshoots, so it is used for steps in which grout comes to rest.
inline constexpr Tableau backward_euler{2, {{{}, {0, 1}}}, {0, 1}, {-0.5, 0.5}, 2};

/// For one joint that needs backward Euler while others take ESDIRK: a backward Euler step from the
/// start to the time of each of their stages. Together they make a partitioned Runge-Kutta method.
inline constexpr Tableau backward_euler_beside_esdirk = [] {
  Tableau method{esdirk3.stages, {}, esdirk3.c, {-0.5, 0, 0, 0.5}, 2};
  for (std::size_t i = 1; i < method.stages; ++i) method.a[i][i] = method.c[i];
  return method;
}();

/// Backward Euler for the step after a discontinuity, where the initial rates are unknown. The
/// error estimate is a fixed fraction of the change over the step.
inline constexpr Tableau restart_method{2, {{{}, {0, 1}}}, {0, 1}, {0, 0.3}, 1};

}  // namespace groutflow::radial
