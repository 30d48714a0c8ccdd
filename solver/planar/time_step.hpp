#pragma once

#include "solver/planar/domain.hpp"
#include "solver/planar/linear_system.hpp"
#include "solver/planar/state.hpp"

// What a step of any walls knows of its time and its grout.
namespace groutflow::planar {

/// In a step, each volume changes by `history_coefficient` times its last change, plus
/// `implicit_step` times its net inflow at the end. This is variable-step BDF2. Backward Euler, as
/// after a discontinuity, has a history coefficient of zero.
struct Bdf2 {
  /// `backward_euler` forces that method even where BDF2 has a usable history.
  Bdf2(const State& from, double step_size, bool backward_euler);

  double size;
  double implicit_step;
  double history_coefficient = 0;
};

/// The corners at the two ends of the south, north, west and east edges of a square of four cells.
/// They are numbered by rows.
inline constexpr std::array<std::array<std::size_t, 2>, 4> ends{{{0, 1}, {2, 3}, {0, 2}, {1, 3}}};

/// The four cells round a grid vertex; `first` is the south-west one. The yield law acts on one
/// pressure gradient, taken over all four.
struct Square {
  std::uint32_t first = 0;
  std::uint32_t edges = 0;  ///< one bit for each that joins two unknowns, in the order of `ends`
  double consistency = 0;
  double yield_stress = 0;
};

struct TimeStep : Bdf2 {
  const Domain& domain;
  const State& from;

  /// The rheology of grout of this age, which does not include the time in the hose.
  [[nodiscard]] Rheology grout(double age) const;
  [[nodiscard]] double age(std::size_t k) const { return from.age[k] + size * from.ageing[k]; }
  /// That of the grout which leaves a hole at the end of the step.
  [[nodiscard]] double fresh_age(std::size_t hole) const;

  /// Those in which grout can flow, each with the grout that a `pressure` like the step's drives
  /// through it. At least one corner of each is `full`.
  [[nodiscard]] std::vector<Square> squares(const Numbering& numbering, const Field& full,
                                            const Field& pressure, double pressure_scale) const;
};

}  // namespace groutflow::planar
