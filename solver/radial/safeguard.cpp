#include "solver/radial/safeguard.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/radial/tuning.hpp"
#include "solver/radial/walls.hpp"

namespace groutflow::radial {
namespace {

double area_at(const RungeKuttaStage& stage, const Solution& solution) {
  const std::size_t front = stage.problem.front_node();
  return stage.from.area() + stage.explicit_part[front] +
         stage.implicit_step * solution[front].flow;
}

double penetration_at(const RungeKuttaStage& stage, const Solution& solution) {
  const double hole_radius = stage.problem.definition.borehole.radius;
  const double squares = std::max(area_at(stage, solution), 0.0) / pi;
  return squares / (hole_radius + std::sqrt(hole_radius * hole_radius + squares));
}

}  // namespace

bool stands_open(const RungeKuttaStage& stage, const Solution& solution) {
  const auto openings = elastic_disc(stage.problem, solution, penetration_at(stage, solution))
                            .value()
                            .ring_openings();
  return std::all_of(
      openings.begin(), openings.end(),
      [least = stage.least_aperture()](const Response& one) { return one.value > -10 * least; });
}

double elastic_share(const RungeKuttaStage& stage, const Solution& current, const Solution& update,
                     double allowance) {
  const Case& c = stage.problem.definition;
  double greatest = 0;
  double greatest_update = 0;
  for (std::size_t node = 0; node < current.size(); ++node) {
    greatest = std::max(greatest, std::abs(current[node].pressure));
    greatest_update = std::max(greatest_update, std::abs(update[node].pressure));
  }
  if (allowance == infinity && greatest_update < 0.002 * std::abs(current.front().pressure))
    return 1;

  const double penetration = penetration_at(stage, current);
  const auto openings = [&](double share) {
    Solution moved = current;
    for (std::size_t node = 0; node < moved.size(); ++node)
      moved[node].pressure -= share * update[node].pressure;
    return elastic_disc(stage.problem, moved, penetration).value().ring_openings();
  };
  const std::vector<Response> now = openings(0);
  const auto aperture = [&c, least = stage.least_aperture()](const Response& opening) {
    return conducting<Dual<0>>(c.fracture.aperture + opening.value, least).value;
  };
  const auto within_reach = [&](double share) {
    const std::vector<Response> next = openings(share);
    double gained = 0;
    for (std::size_t cell = 0; cell < now.size(); ++cell) {
      const double ratio = aperture(next[cell]) / aperture(now[cell]);
      if (!(ratio <= tuning::greatest_change && ratio >= 1 / tuning::greatest_change)) return false;
      gained += std::max(next[cell].value - now[cell].value, 0.0) *
                stage.problem.mesh.area(cell, c.borehole.radius, penetration);
    }
    return gained <= allowance;
  };
  double share =
      std::min(1.0, tuning::greatest_change * (greatest + c.ground.normal_stress.value_or(0)) /
                        greatest_update);
  double too_far = share;
  while (share > 1e-12 && !within_reach(share)) too_far = std::exchange(share, 0.4 * share);
  // The move should pass the place where more of the joint opens, so that the next one knows of it.
  for (int halving = 0; halving < 6 && allowance < infinity && share < too_far; ++halving) {
    const double middle = (share + too_far) / 2;
    (within_reach(middle) ? share : too_far) = middle;
  }
  return share;
}

Safeguard::Safeguard(const RungeKuttaStage& stage, const Solution& current)
    : stage_(stage),
      current_(current),
      area_(area_at(stage, current)),
      aperture_(local_aperture<0>(
          stage.problem.definition,
          stage.problem.definition.borehole.radius + penetration_at(stage, current))) {}

double Safeguard::pressure(double now, double proposed) const {
  if (aperture_.compliance.value == 0) return proposed;
  const double aperture = aperture_.at(now).value;
  const double next = aperture_.at(proposed).value;
  // The Jacobian of a closed cell has no storage term, so the cell opens by only 1 % at first.
  const double most = (aperture_.opened_by(now) ? tuning::greatest_change : 1.01) * aperture;
  const double least = aperture / tuning::greatest_change;
  if (next > most) return aperture_.pressure_at(most);
  return next < least ? aperture_.pressure_at(least) : proposed;
}

// The stress goes as a power of the flow, and near rest as a small one, so Newton's move
// overshoots. It is made in that power, and a flow that would still turn round stops in the plug
// first.
double Safeguard::flow(double now, double proposed, double plug) const {
  const Grout& grout = stage_.problem.definition.grout;
  const bool turns = now * proposed < 0 && std::abs(proposed) > 2 * plug;
  if (!turns || grout.newtonian()) return proposed;
  const double n = grout.flow_index;
  const double power = is_zero(grout.yield_stress) ? std::min(n, 0.5) : n / (n + 1);
  return now * std::pow(std::max(1 + power * (proposed / now - 1), 0.0), 1 / power);
}

Unknowns Safeguard::operator()(std::size_t node, Unknowns proposed) const {
  const Unknowns& now = current_[node];
  proposed.pressure = pressure(now.pressure, proposed.pressure);
  if (node != stage_.problem.front_node()) {
    proposed.flow = flow(now.flow, proposed.flow, stage_.plug_flow);
    return proposed;
  }
  const double whole = std::abs(area_) / stage_.implicit_step;
  proposed.flow = std::clamp(flow(now.flow, proposed.flow, stage_.plug_area_rate),
                             now.flow - (1 - 1 / tuning::greatest_change) * whole,
                             now.flow + (tuning::greatest_change - 1) * whole);
  return proposed;
}

}  // namespace groutflow::radial
