#include "solver/planar/sliding.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/planar/flow_law.hpp"
#include "solver/planar/radial_mapping.hpp"

namespace groutflow::planar {
namespace {

/// An edge that is less wet than this does not limit the step.
constexpr double trace = 0.01;
/// An edge that is less wet than this counts as dry, or rounding errors would spread ahead of the
/// grout.
constexpr double rounding = 1e-7;

/// Marks an edge whose opposed share has not been found yet.
constexpr double unknown = -1;

/// The wet share of the edge between a donor cell and an acceptor, by the limited downwind scheme
/// of Despres and Lagoutiere: as near to the acceptor's fill as makes no new extremum. It keeps the
/// edges of the grout sharp.
double limited_downwind(double upstream, double donor, double acceptor, double courant,
                        bool may_overfill) {
  const double least = std::min(upstream, donor);
  const double most = std::max(upstream, donor);
  const double high = std::min(std::max(donor, acceptor), least + (donor - least) / courant);
  const double low = may_overfill
                         ? std::min(donor, acceptor)
                         : std::max(std::min(donor, acceptor), most + (donor - most) / courant);
  const double wet = std::min(std::max(acceptor, low), high);
  return wet > rounding ? wet : 0;
}

/// The edge through which a cell's grout slides along one axis.
struct Outlet {
  std::size_t edge = 0;
  std::size_t upstream = 0;
  std::size_t acceptor = 0;
  double sign = 1;
};

Outlet outlet_of(const Domain& domain, std::size_t k, std::size_t axis) {
  const std::size_t next = axis == 0 ? 1 : domain.grid.stride();
  return domain.body_force.at(axis) > 0 ? Outlet{k, k - next, k + next, 1}
                                        : Outlet{k - next, k + next, k - next, -1};
}

const Field& last_opposed_share(const State& state, std::size_t axis) {
  return axis == 0 ? state.opposed_east : state.opposed_north;
}

double free_flow(const Domain& domain, const Rheology& grout, double yield_smoothing,
                 std::size_t axis, std::size_t edge) {
  const double aperture = domain.edge_aperture.at(axis)[edge];
  const double stress = std::hypot(domain.body_force[0], domain.body_force[1]) * aperture / 2;
  if (stress <= grout.yield_stress) return 0;
  return aperture * aperture * aperture / 12 *
         mobility(grout, stress * stress, yield_smoothing).value *
         std::abs(domain.body_force.at(axis)) * domain.plane.grid.cell;
}

/// Computes one step's sliding by dimensional splitting, one axis at a time. An unsplit update
/// would tear the grout apart.
class Sweeps {
 public:
  Sweeps(const Domain& domain, const State& state, double size)
      : domain_(domain), state_(state), size_(size), fill_(state.full) {
    for (std::size_t k = 0; k < fill_.size(); ++k) {
      if (state.full[k] == 0 && state.available_area[k] > 0)
        fill_[k] = state.volume[k] / capacity(k);
    }
  }

  [[nodiscard]] double fill(std::size_t k) const { return std::clamp(fill_[k], 0.0, 1.0); }

  void slide_from(std::size_t k, std::size_t axis, const Rheology& grout, bool under_pressure,
                  Sliding& sliding) {
    const Outlet outlet = outlet_of(domain_, k, axis);
    const std::size_t to = outlet.acceptor;
    if (state_.available_area[to] == 0) return;
    const double free = free_flow(domain_, grout, state_.yield_smoothing, axis, outlet.edge);
    sliding.free_flow.at(axis)[outlet.edge] = outlet.sign * free;
    const double unopposed =
        size_ * free * (1 - (under_pressure ? last_opposed_share(state_, axis)[outlet.edge] : 0));
    const double volume = std::min({unopposed, capacity(k), capacity(to)});
    if (volume == 0) return;
    // If the grout slides along one axis only, a cell that a full one feeds may overfill. Its
    // overflow is redistributed after the step.
    const bool may_overfill = !domain_.slides_obliquely() && state_.full[outlet.upstream] > 0;
    const double wet = fill(k) == 1 ? 1
                                    : limited_downwind(fill(outlet.upstream), fill(k), fill(to),
                                                       volume / capacity(k), may_overfill);
    sliding.wet_flow.at(axis)[outlet.edge] = outlet.sign * volume / size_;
    sliding.flow.at(axis)[outlet.edge] = outlet.sign * wet * volume / size_;
    for (const auto& [cell, sign] : {std::pair{k, -1.0}, std::pair{to, 1.0}}) {
      const double owed = state_.full[cell] * (1 - wet);
      sliding.inflow[cell] += sign * (wet + owed) * volume;
      sliding.shortfall[cell] += sign * owed * volume;
      moved_[cell] += sign * (wet - state_.full[cell]) * volume;
    }
    if (state_.full[k] == 0 && wet + state_.full[to] > trace)
      sliding.courant = std::max(sliding.courant, unopposed / std::min(capacity(k), capacity(to)));
  }

  /// Collective.
  void end_sweep() {
    domain_.grid.accumulate(moved_);
    for (std::size_t k = 0; k < fill_.size(); ++k) {
      if (moved_[k] != 0) fill_[k] += std::exchange(moved_[k], 0) / capacity(k);
    }
  }

 private:
  [[nodiscard]] double capacity(std::size_t k) const {
    return state_.available_area[k] * domain_.aperture[k];
  }

  const Domain& domain_;
  const State& state_;
  double size_;
  Field fill_;  ///< after the sweeps so far
  Field moved_ = domain_.grid.field();
};

}  // namespace

Sliding sliding_in_step(const Domain& domain, const State& state, const Numbering& wet, double size,
                        const std::function<Rheology(std::size_t)>& grout_in) {
  const Grid& grid = domain.grid;
  const EdgeFields zero{grid.field(), grid.field()};
  Sliding sliding{zero, zero, zero, grid.field(), grid.field()};
  const Field in_radial_start = radial_cells(domain, state);
  Sweeps sweeps(domain, state, size);
  for (const std::size_t axis : {0U, 1U}) {
    if (domain.body_force.at(axis) == 0) continue;
    grid.for_owned([&](std::size_t k) {
      if ((sweeps.fill(k) > 0 || wet.has(k)) && in_radial_start[k] == 0)
        sweeps.slide_from(k, axis, grout_in(k), wet.has(k), sliding);
    });
    sweeps.end_sweep();
    for (EdgeFields* edges : {&sliding.free_flow, &sliding.wet_flow, &sliding.flow})
      grid.accumulate(edges->at(axis));
  }
  grid.accumulate(sliding.inflow);
  grid.accumulate(sliding.shortfall);
  return sliding;
}

double opposing_pressure_drop(const Domain& domain, const State& state, const Rheology& grout,
                              std::size_t k) {
  const std::size_t axis = std::abs(domain.body_force[0]) >= std::abs(domain.body_force[1]) ? 0 : 1;
  const double weight = std::hypot(domain.body_force[0], domain.body_force[1]);
  const double unsupported =
      std::max(1 - 2 * grout.yield_stress / (domain.aperture[k] * weight), 0.0);
  return last_opposed_share(state, axis)[outlet_of(domain, k, axis).edge] * unsupported *
         std::abs(domain.body_force.at(axis)) * domain.plane.grid.cell;
}

Field opposed_share(const Domain& domain, const State& state, const Sliding& sliding,
                    std::size_t axis, const Field& flow, const Field& share) {
  const Grid& grid = domain.grid;
  const std::size_t next = axis == 0 ? 1 : grid.stride();
  const auto own = [&](std::size_t k) {
    const double free = share[k] * sliding.free_flow.at(axis)[k];
    return free != 0 ? std::clamp(1 - flow[k] / free, 0.0, 1.0) : unknown;
  };
  Field opposed = grid.field(unknown);
  grid.for_owned([&](std::size_t k) {
    if (state.full[k] * state.full[k + next] > 0) opposed[k] = own(k);
  });
  // Edges at the front and beyond it take the share from the full cells near them. Their own flow
  // would keep grout running along the surface of a pool for ever.
  for (int layer = 0; layer < 4; ++layer) {
    grid.update_ghosts(opposed);
    const Field inner = opposed;
    grid.for_owned([&](std::size_t k) {
      if (inner[k] != unknown) return;
      for (const std::size_t other : grid.neighbours(k))
        opposed[k] = std::max(opposed[k], inner[other]);
    });
  }
  grid.for_owned([&](std::size_t k) {
    opposed[k] = std::max(opposed[k] == unknown ? own(k) : opposed[k], 0.0);
  });
  grid.update_ghosts(opposed);
  for (double& value : opposed) value = std::max(value, 0.0);
  return opposed;
}

}  // namespace groutflow::planar
