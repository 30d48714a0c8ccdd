#include "solver/radial/safeguard.hpp"

#include <algorithm>
#include <cmath>

#include "solver/radial/walls.hpp"

namespace groutflow::radial {
namespace {

/// The greatest factor by which an aperture or the grouted area changes in one move.
constexpr double reach = 4;

double area_at(const Stage& stage, const Solution& solution) {
  const std::size_t front = stage.problem.front_node();
  return stage.from.area() + stage.carried[front] + stage.weight * solution[front].flow;
}

double penetration_at(const Stage& stage, const Solution& solution) {
  const double wall = stage.problem.definition.borehole.radius;
  const double squares = std::max(area_at(stage, solution), 0.0) / pi;
  return squares / (wall + std::sqrt(wall * wall + squares));
}

}  // namespace

bool stands_open(const Stage& stage, const Solution& solution) {
  const auto openings = elastic_disc(stage.problem, solution, penetration_at(stage, solution))
                            .value()
                            .ring_openings();
  return std::all_of(openings.begin(), openings.end(),
                     [](const Response& one) { return one.value > 0; });
}

double elastic_share(const Stage& stage, const Solution& current, const Solution& move) {
  const Case& c = stage.problem.definition;
  double greatest = 0;
  double greatest_move = 0;
  for (std::size_t node = 0; node < current.size(); ++node) {
    greatest = std::max(greatest, std::abs(current[node].pressure));
    greatest_move = std::max(greatest_move, std::abs(move[node].pressure));
  }
  if (greatest_move < 0.002 * std::abs(current.front().pressure)) return 1;

  const double penetration = penetration_at(stage, current);
  const auto openings = [&](double share) {
    Solution moved = current;
    for (std::size_t node = 0; node < moved.size(); ++node)
      moved[node].pressure -= share * move[node].pressure;
    return elastic_disc(stage.problem, moved, penetration).value().ring_openings();
  };
  const auto within_reach = [initial = c.fracture.aperture](const Response& now,
                                                            const Response& next) {
    const double ratio = (initial + next.value) / (initial + now.value);
    return ratio <= reach && ratio >= 1 / reach;
  };
  const std::vector<Response> now = openings(0);
  double share =
      std::min(1.0, reach * (greatest + c.ground.normal_stress.value_or(0)) / greatest_move);
  while (share > 1e-12 &&
         !std::equal(now.begin(), now.end(), openings(share).begin(), within_reach))
    share *= 0.4;
  return share;
}

Safeguard::Safeguard(const Stage& stage, const Solution& current)
    : stage_(stage),
      current_(current),
      area_(area_at(stage, current)),
      aperture_(local_aperture<0>(
          stage.problem.definition,
          stage.problem.definition.borehole.radius + penetration_at(stage, current))) {}

double Safeguard::pressure(double now, double proposed) const {
  if (aperture_.compliance.value == 0) return proposed;
  const double aperture = aperture_.at(now).value;
  const auto opening_to = [this](double b) {
    return aperture_.threshold + (b - aperture_.initial) / aperture_.compliance.value;
  };
  // A closed cell knows nothing of its storage, so it opens by a hair at first.
  proposed = std::min(proposed, opening_to((aperture_.opened_by(now) ? reach : 1.01) * aperture));
  const double least = aperture / reach;
  return least > aperture_.initial ? std::max(proposed, opening_to(least)) : proposed;
}

// Near rest the stress goes as the square root of the flow, so Newton's move overshoots. It is made
// in that root, and a flow that would still turn round stops in the plug first.
double Safeguard::flow(double now, double proposed, double plug) const {
  const bool turns = now * proposed < 0 && std::abs(proposed) > 2 * plug;
  if (!turns || stage_.problem.definition.grout.newtonian()) return proposed;
  const double root = std::max(0.5 * (1 + proposed / now), 0.0);
  return now * root * root;
}

Unknowns Safeguard::operator()(std::size_t node, Unknowns proposed) const {
  const Unknowns& now = current_[node];
  proposed.pressure = pressure(now.pressure, proposed.pressure);
  if (node != stage_.problem.front_node()) {
    proposed.flow = flow(now.flow, proposed.flow, stage_.plug_flow);
    return proposed;
  }
  const double whole = std::abs(area_) / stage_.weight;
  proposed.flow = std::clamp(flow(now.flow, proposed.flow, stage_.plug_area_rate),
                             now.flow - (1 - 1 / reach) * whole, now.flow + (reach - 1) * whole);
  return proposed;
}

}  // namespace groutflow::radial
