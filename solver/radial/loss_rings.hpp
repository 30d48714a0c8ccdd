#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "numerics/dual.hpp"

namespace groutflow::radial {

/// The part of the walls that one cell covers at the end of a step, and what it takes in that step.
/// Places are areas, counted from the hole's wall.
template <class Number>
struct Exposure {
  Number inner;
  Number outer;
  Number inner_time;  ///< s: for how long each edge has been under grout in this step
  Number outer_time;
  double old_front = 0;  ///< all that lies inside this has been so for the whole `duration`
  double duration = 0;
  Number growth;  ///< m2/s: the mean rate at which the square of the loss grows
  /// m. A fresh wall takes grout no faster than one with about this loss.
  double least_resistance = 0;
};

/// What the walls have taken, on rings at fixed radii, so that it stays in place as the mesh moves.
/// The square of the loss is linear in the area across a ring. Under Carter's law that square is in
/// proportion to the time since the front's arrival.
class LossRings {
 public:
  /// Over a cell, with derivatives by two variables.
  struct Integrals {
    Dual<2> before;   ///< m3: of the loss as the step began
    Dual<2> added;    ///< m3: of its growth in the step
    Dual<2> inverse;  ///< m: of one over the loss at the end
  };

  [[nodiscard]] Integrals over(const Exposure<Dual<2>>& cell) const;

  /// Integrals::inverse alone, which is all that Newton's method needs under Carter's law. The
  /// cell must have no least resistance.
  [[nodiscard]] Dual<2> inverse_over(const Exposure<Dual<2>>& cell) const;

  /// Adds a step. `shares` are the parts of its growth that each cell has in fact taken. The rings
  /// are cut at the cells' faces and then merged to a few in each cell, with the same volume, so
  /// their number does not grow.
  void add(std::span<const Exposure<Dual<0>>> cells, std::span<const double> shares);

  [[nodiscard]] std::size_t size() const { return rings_.size(); }

  /// m. A fresh wall counts as having taken this much, which keeps its rate of loss finite.
  static constexpr double least_loss = 1e-15;

  struct Ring {
    double inner = 0;
    double outer = 0;
    double inner_loss = least_loss;
    double outer_loss = least_loss;
  };

 private:
  template <class Number, class MakeEdge, class Use>
  void for_pieces(const Exposure<Number>& cell, const MakeEdge& make_edge, const Use& use) const;

  std::vector<Ring> rings_;
};

}  // namespace groutflow::radial
