#pragma once

#include <functional>

#include "solver/planar/domain.hpp"
#include "solver/planar/linear_system.hpp"
#include "solver/planar/state.hpp"

// The flow that the grout's weight drives alone is taken explicitly, as in a volume-of-fluid
// method, so that partly filled cells pass on only what they hold. The implicit step takes the rest
// of the flow. A body that slides with no pressure in it so keeps its shape.
namespace groutflow::planar {

/// Sliding leaves a cell full if it lacks no more than this share. The next step makes that up.
inline constexpr double nearly_full = 1e-4;

struct Sliding {
  EdgeFields free_flow;  ///< m3/s, of a wet edge under the weight alone
  EdgeFields wet_flow;   ///< the part of that which is taken explicitly
  EdgeFields flow;       ///< that times the share of the edge that is wet
  Field inflow;          ///< m3, into each cell over the step
  /// The volume (m3) that partly filled cells fail to supply to a full one. The implicit step
  /// counts it as inflow. It is subtracted afterwards, which may leave the cell partly filled.
  Field shortfall;
  double courant = 0;  ///< the greatest Courant number of a partly filled cell on this rank
};

/// Computes the sliding in a step of length `size`. `grout_in` gives the grout in a cell.
/// Collective.
Sliding sliding_in_step(const Domain& domain, const State& state, const Numbering& wet, double size,
                        const std::function<Rheology(std::size_t)>& grout_in);

/// The pressure drop over a cell that opposes the grout's sliding as much as in the last step. It
/// leaves out the weight that the yield stress carries. In a pool at rest it is hydrostatic.
double opposing_pressure_drop(const Domain& domain, const State& state, const Rheology& grout,
                              std::size_t k);

/// The share of Sliding::free_flow that the pressure gradient cancels, on each edge along an axis:
/// 0 in free sliding and 1 at rest. `flow` is the implicit step's result, which covers a `share` of
/// each edge. Collective.
Field opposed_share(const Domain& domain, const State& state, const Sliding& sliding,
                    std::size_t axis, const Field& flow, const Field& share);

}  // namespace groutflow::planar
