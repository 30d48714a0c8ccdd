#include "solver/solve.hpp"

namespace groutflow {

RunResult solve(const Case& c, const Ranks& ranks, const Observer& observer,
                const PlaneObserver& fields) {
  return c.plane ? solve_planar(c, ranks, observer, fields) : solve_radial(c, ranks, observer);
}

}  // namespace groutflow
