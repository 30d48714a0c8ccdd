#pragma once

#include "solver/planar/domain.hpp"
#include "solver/planar/state.hpp"

// The compliance of the walls in each cell and at each hole. A clay or sand bed is softer under a
// wider load, so each body of grout has its own.
namespace groutflow::planar {

/// Behind a splitting front the aperture goes with this power of the distance: a third for a
/// Newtonian grout, and a half for one at rest.
inline constexpr double tip_power = 0.4;

/// The laws give the opening alone, with no initial aperture.
class WallLaws {
 public:
  /// The laws that are stored in a state.
  WallLaws(const Domain& domain, const State& state);
  /// The laws for the sizes that the bodies are expected to have after a step of that length.
  /// Collective.
  WallLaws(const Domain& domain, const State& state, double step);

  [[nodiscard]] LocalAperture<0> in_cell(std::size_t k) const {
    return domain_.walls_under(domain_.layer_stress(k), body_compliance(k));
  }
  /// As it would be outside any layer.
  [[nodiscard]] double body_compliance(std::size_t k) const {
    return cells_.empty() ? 0 : cells_[k];
  }
  [[nodiscard]] LocalAperture<0> at_hole(std::size_t hole) const {
    return domain_.walls(holes_[hole]);
  }

  void store_in(State& state) const;

 private:
  const Domain& domain_;
  Field cells_;
  std::vector<double> holes_;
};

/// The same law on an initial aperture, for pressures with N derivatives.
template <std::size_t N>
LocalAperture<N> with_initial(const LocalAperture<0>& walls, double initial) {
  return {initial, walls.threshold, walls.compliance.value, walls.curve};
}

/// The mean opening of a cell that the grout just spans, with that pressure in the cell behind it.
/// In a joint, a stretch that is not jacked runs ahead of the tip.
double tip_opening(LocalAperture<0> walls, double initial, double behind);

/// The pressure after an update. Where the walls part, the flow goes with the cube of the aperture,
/// so a linear update overshoots. A rise is therefore taken in Kirchhoff's variable, the integral
/// of that cube over the pressure. It is the same to first order.
double updated_pressure(LocalAperture<0> walls, double initial, double pressure, double update);

}  // namespace groutflow::planar
