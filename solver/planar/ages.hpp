#pragma once

#include "solver/planar/sliding.hpp"
#include "solver/planar/time_step.hpp"

namespace groutflow::planar {

/// The grout that a hole gives to a cell.
struct Feed {
  std::size_t cell = 0;
  std::size_t hole = 0;
  double rate = 0;
};

/// The flow rates of a solved step, in m3/s.
struct Flows {
  EdgeFields edges;
  std::vector<Feed> feeds;
  EdgeFields opposed_share{};  ///< for State::opposed_east and opposed_north, if grout can slide
};

/// Carries the grout's age with its flow. Collective.
class Ages {
 public:
  explicit Ages(const Domain& domain);

  /// Gives `next` the ages after a step with those unknowns. False if their solve does not
  /// converge.
  bool carry(const TimeStep& step, const Numbering& numbering, const Flows& flows,
             const std::optional<Sliding>& sliding, State& next);

 private:
  bool transport(const TimeStep& step, const Numbering& numbering, const Flows& flows, State& next);

  LinearSystem system_;
};

}  // namespace groutflow::planar
