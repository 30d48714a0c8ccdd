#include "solver/radial/safeguard.hpp"

#include <algorithm>
#include <cmath>

namespace groutflow::radial {
namespace {

/// The greatest factor by which an aperture or the grouted area changes in one move.
constexpr double reach = 4;

double area_at(const Stage& stage, const Solution& solution) {
  const std::size_t front = stage.problem.front_node();
  return stage.from.area() + stage.carried[front] + stage.weight * solution[front].flow;
}

LocalAperture<0> aperture_at(const Case& c, double area) {
  const double wall = c.borehole.radius;
  return local_aperture<0>(c, std::sqrt(wall * wall + std::max(area, 0.0) / pi));
}

}  // namespace

Safeguard::Safeguard(const Stage& stage, const Solution& current)
    : stage_(stage),
      current_(current),
      area_(area_at(stage, current)),
      aperture_(aperture_at(stage.problem.definition, area_)) {}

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
