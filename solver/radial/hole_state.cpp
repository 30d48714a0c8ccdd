#include "solver/radial/hole_state.hpp"

#include <algorithm>
#include <cmath>

#include "models/asymptotics.hpp"
#include "models/joints.hpp"
#include "solver/radial/losses.hpp"
#include "solver/radial/walls.hpp"

namespace groutflow::radial {
namespace {

GroundResponse ground_of(const HoleProblem& hole, const HoleState& state) {
  std::vector<GroundResponse> own;
  std::vector<OpenedRing> rings;
  for (std::size_t i = 0; i < hole.joints.size(); ++i) {
    const State& joint = state.joints[i];
    if (joint.volume() == 0) continue;
    const Walls walls(hole.joints[i], joint.solution, joint.penetration(), joint.plastic_stress);
    const std::vector<OpenedRing> opened = walls.opened_rings();
    own.push_back(walls.ground_response(opened));
    if (hole.definition.joints.empty()) return own.front();
    add_rings(opened, hole.joints[i].count, rings);
  }
  return summed_ground(hole, own, rings);
}

}  // namespace

HoleProblem::HoleProblem(const Case& c, const std::vector<Case>& joint_cases, double first_flow)
    : definition(c), start(first_flow), stop_penetration(groutflow::stop_penetration(c)) {
  for (std::size_t i = 0; i < joint_cases.size(); ++i) {
    const Case& own = joint_cases[i];
    Problem& joint =
        joints.emplace_back(Problem{own, Mesh(c.numerics.cells, own.cracks()), first_flow});
    if (c.joints.empty()) continue;
    joint.count = c.joints[i].count;
    joint.admitted = c.admits(c.joints[i]);
  }
  if (!c.filtration) return;
  const std::vector<PumpPeriod> periods = pump_periods(c.injection);
  highest_ceilings_.resize(periods.size());
  Ceilings highest{0, 0, 0};
  for (std::size_t i = periods.size(); i-- > 0;) {
    const PumpPeriod& period = periods[i];
    if (!period.pause()) {
      highest.pressure = std::max({highest.pressure, period.pressure.from, period.pressure.to});
      highest.gin = std::max({highest.gin, period.gin.from, period.gin.to});
    }
    highest_ceilings_[i] = {period.end, highest};
  }
}

Ceilings HoleProblem::highest_ceilings_from(double time) const {
  const auto running =
      std::ranges::upper_bound(highest_ceilings_, time, {}, &std::pair<double, Ceilings>::first);
  return (running == highest_ceilings_.end() ? highest_ceilings_.back() : *running).second;
}

std::vector<Case> joint_cases_of(const Case& c) {
  Case without_pump = c;
  without_pump.injection = Injection();
  without_pump.output.sampled = std::vector<double>();
  without_pump.derived = std::vector<Derived>();
  std::vector<Case> cases;
  cases.reserve(joint_count(c));
  for (std::size_t i = 0; i < joint_count(c); ++i) cases.push_back(joint_case(without_pump, i));
  return cases;
}

void HoleState::set_time(double time) {
  now.time = reading.time = time;
  for (State& joint : joints) joint.now.time = time;
}

HoleState empty_hole(const HoleProblem& hole, double time) {
  HoleState state{{time, 0, 0}, {}, {}};
  state.reading.time = time;
  state.reading.pressure = hole.definition.entry_pressure();
  for (const Problem& joint : hole.joints) state.joints.push_back(empty_state(joint, time));
  return state;
}

Reading reading_of(const HoleProblem& hole, const HoleState& state, double pressure) {
  Reading reading;
  reading.time = state.now.time;
  reading.pressure = pressure;
  reading.rate = total(hole, state, [](const State& one) { return one.solution.front().flow; });
  reading.volume = total(hole, state, [](const State& one) { return one.volume(); });
  reading.penetration = -infinity;
  for (const State& joint : state.joints)
    reading.penetration = std::max(reading.penetration, joint.penetration());
  if (hole.definition.filtration) {
    reading.channel = -infinity;
    reading.bulb = infinity;
    for (std::size_t i = 0; i < hole.joints.size(); ++i) {
      const State& joint = state.joints[i];
      if (joint.losses.empty()) continue;
      reading.channel = std::max(reading.channel, joint.losses.front().channel);
      reading.bulb = std::min(reading.bulb, bulb_measure(hole.joints[i], joint));
    }
  }
  const Stops& stop = hole.definition.stop;
  if (stop.least_radius) {
    reading.least_penetration = least_of_joints(
        hole.definition, [&state](std::size_t i) { return state.joints[i].penetration(); },
        [&state](std::size_t i) { return state.joints[i].volume() > 0; });
  }
  if (stop.uplift || stop.heave || stop.opening) reading.ground = ground_of(hole, state);
  return reading;
}

void add_rings(const std::vector<OpenedRing>& rings, double count, std::vector<OpenedRing>& all) {
  for (const OpenedRing& ring : rings)
    all.push_back({ring.inner, ring.outer, count * ring.volume, count * ring.slip});
}

// The joints lie one above the other. Their openings add up to the heave, but the ground above is
// lifted along one joint, so the uplift is that of the worst.
GroundResponse summed_ground(const HoleProblem& hole, const std::vector<GroundResponse>& own,
                             const std::vector<OpenedRing>& rings) {
  GroundResponse sum;
  for (const GroundResponse& one : own) {
    sum.opening = std::max(sum.opening, one.opening);
    if (one.uplift <= sum.uplift) continue;
    sum.uplift = one.uplift;
    sum.uplift_force = one.uplift_force;
  }
  for (const OpenedRing& ring : rings) sum.opened_volume += ring.volume;
  if (const std::optional<Overburden> overburden = hole.definition.ground.overburden())
    set_heave(*overburden, superposed(rings), sum);
  return sum;
}

double activity(const Problem& problem, const State& state) {
  const std::size_t front = problem.front_node();
  double flow = 0;
  for (std::size_t face = 0; face < front; ++face) {
    flow = std::max(flow, std::abs(state.rates[face]));
  }
  double leaking = 0;
  for (const NodeLoss& node : state.losses) leaking += node.share * node.rate;
  flow = std::max(flow, leaking);
  return state.now.since_start *
         std::max(flow / state.volume(), std::abs(state.rates[front]) / state.area());
}

double activity(const HoleProblem& hole, const HoleState& state) {
  double greatest = 0;
  for (std::size_t i = 0; i < hole.joints.size(); ++i) {
    const State& joint = state.joints[i];
    if (joint.volume() > 0)
      greatest = std::max(greatest, activity(hole.joints[i], joint) *
                                        (state.now.since_start / joint.now.since_start));
  }
  return greatest;
}

bool stalled_at_hole(const Problem& problem, const State& state) {
  return problem.definition.cracks() && state.penetration() < problem.definition.borehole.radius;
}

}  // namespace groutflow::radial
