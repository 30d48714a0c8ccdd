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
  /// m3 that a full cell is owed by partly filled ones. The implicit step counts it as inflow, and
  /// the cell is partly filled after it.
  Field shortfall;
  double courant = 0;  ///< the greatest Courant number of a partly filled cell on this rank
};

/// Over a step of that `size`. `grout_in` gives the grout in a cell. Collective.
Sliding sliding_in_step(const Domain& domain, const State& state, const Numbering& wet, double size,
                        const std::function<Rheology(std::size_t)>& grout_in);

/// The fall in pressure over a cell that it takes to hold back the grout in it, as far as that was
/// held back in the last step. It is the hydrostatic one in a pool.
double holding_fall(const Domain& domain, const State& state, const Rheology& grout, std::size_t k);

/// The share of the free flow along an axis that the pressure has held back, on each edge. `flow`
/// is what the implicit step has found, over a `share` of each edge. Collective.
Field held_back(const Domain& domain, const State& state, const Sliding& sliding, std::size_t axis,
                const Field& flow, const Field& share);

}  // namespace groutflow::planar
