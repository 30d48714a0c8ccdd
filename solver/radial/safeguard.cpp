#include "solver/radial/safeguard.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/radial/losses.hpp"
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

/// Whether each cell may go from its opening `now` to the `next` in one update.
bool apertures_stay_safe(const RungeKuttaStage& stage, std::span<const Response> now,
                         std::span<const Response> next, std::span<const NodeEquations> equations) {
  const Case& c = stage.problem.definition;
  const auto aperture = [&c, least = stage.least_aperture()](const Response& opening) {
    return conducting<Dual<0>>(c.fracture.aperture + opening.value, least).value;
  };
  double slight = 0;  // the flow into a drained cell does not feel an aperture under this
  for (std::size_t cell = 0; cell < now.size(); ++cell) {
    const double before = std::max(aperture(now[cell]), slight);
    const double ratio = std::max(aperture(next[cell]), slight) / before;
    if (stage.loses() && c.splits()) slight = 0.1 * stage.problem.mesh.taper(cell + 1) * before;
    if (!(ratio <= tuning::greatest_change && ratio >= 1 / tuning::greatest_change)) return false;
    if (equations.empty()) continue;
    const Gap& gap = equations[cell + 1].gap;
    const double width = c.fracture.aperture + next[cell].value - gap.cake;
    if (width < gap.least || width > gap.most) return false;
  }
  return true;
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

double elastic_update_fraction(const RungeKuttaStage& stage, const Solution& current,
                               const Solution& update, double volume_limit,
                               std::span<const NodeEquations> equations) {
  const Case& c = stage.problem.definition;
  double greatest = 0;
  double greatest_update = 0;
  for (std::size_t node = 0; node < current.size(); ++node) {
    greatest = std::max(greatest, std::abs(current[node].pressure));
    greatest_update = std::max(greatest_update, std::abs(update[node].pressure));
  }
  if (volume_limit == infinity && greatest_update < 0.002 * std::abs(current.front().pressure))
    return 1;

  const double penetration = penetration_at(stage, current);
  const auto openings_at = [&](double fraction) {
    Solution moved = current;
    for (std::size_t node = 0; node < moved.size(); ++node)
      moved[node].pressure -= fraction * update[node].pressure;
    return elastic_disc(stage.problem, moved, penetration).value().ring_openings();
  };
  const std::vector<Response> now = openings_at(0);
  // With no contact, the openings are linear in the pressures.
  const std::vector<Response> full = c.cracks() ? openings_at(1) : std::vector<Response>();
  const auto openings = [&](double fraction) {
    if (full.empty()) return openings_at(fraction);
    std::vector<Response> between = now;
    for (std::size_t cell = 0; cell < now.size(); ++cell)
      between[cell].value = std::lerp(now[cell].value, full[cell].value, fraction);
    return between;
  };
  const auto allowed = [&](double fraction) {
    const std::vector<Response> next = openings(fraction);
    if (!apertures_stay_safe(stage, now, next, equations)) return false;
    double gained = 0;
    for (std::size_t cell = 0; cell < now.size(); ++cell) {
      gained += std::max(next[cell].value - now[cell].value, 0.0) *
                stage.problem.mesh.area(cell, c.borehole.radius, penetration);
    }
    return gained <= volume_limit;
  };
  double fraction =
      std::min(1.0, tuning::greatest_change * (greatest + c.ground.normal_stress.value_or(0)) /
                        greatest_update);
  double too_far = fraction;
  while (fraction > 1e-12 && !allowed(fraction)) too_far = std::exchange(fraction, 0.4 * fraction);
  // Under a volume limit, bisect for the longest update that is allowed. It should open more of the
  // joint, so that the next Jacobian includes the storage there.
  for (int halving = 0; halving < 6 && volume_limit < infinity && fraction < too_far; ++halving) {
    const double middle = (fraction + too_far) / 2;
    (allowed(middle) ? fraction : too_far) = middle;
  }
  return fraction;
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

double Safeguard::pressure_within(const Gap& gap, double now, double proposed) const {
  if (aperture_.compliance.value == 0) return proposed;
  const double next = aperture_.at(proposed).value;
  const double most =
      aperture_.opened_by(now) ? gap.cake + gap.most : aperture_.initial + 0.01 * gap.channel;
  const double safe = std::clamp(next, std::min(gap.cake + gap.least, most), most);
  return safe == next || safe == aperture_.at(now).value ? proposed : aperture_.pressure_at(safe);
}

void Safeguard::limit_by_cakes(std::span<const NodeEquations> equations, NodeRange own,
                               const Solution& update, Solution& next) const {
  const Problem& problem = stage_.problem;
  const std::size_t front = problem.front_node();
  if (aperture_.compliance.value == 0) return;
  const double penetration = penetration_at(stage_, next);
  const LocalAperture<0> law =
      local_aperture<0>(problem.definition, problem.definition.borehole.radius + penetration);
  std::optional<StageLosses> losses;
  for (std::size_t node = own.first; node < std::min(own.last, front + 1); ++node) {
    const Gap& gap = equations[node - own.first].gap;
    const double now = current_[node].pressure;
    double& proposed = next[node].pressure;
    if (node == 0 || gap.width.value > gap.cake || !law.opened_by(now) ||
        !law.opened_by(proposed)) {
      proposed = pressure_within(gap, now, proposed);
      continue;
    }
    if (!losses) losses.emplace(stage_, next, penetration);
    const double wanted = std::clamp(gap.width.value - gap.width.slope[0] * update[node].pressure -
                                         gap.width.slope[1] * update[front].flow,
                                     gap.least, gap.most);
    const Dual<2> cake = losses->full_cake(node);
    const double compliance = law.compliance_at(proposed);
    const double slope = std::max(compliance - cake.slope[0], 0.5 * compliance);
    const double miss = wanted + cake.value - law.at(proposed).value;
    // A slight miss may be the rounding of the cake, which would keep the iteration from ending.
    if (std::abs(miss) > 1e-3 * gap.channel) proposed = pressure(now, proposed + miss / slope);
  }
}

// The wall stress varies as a power of the flow, with a small exponent near rest, so a Newton
// update can overshoot and reverse the flow. Such an update is applied to that power of the flow
// instead. If the flow would still reverse, it is set to zero, where the grout is a plug.
// Any of a joint's mixes may reach into the segment, so the smallest power counts.
double Safeguard::flow(double now, double proposed, double plug) const {
  const bool turns = now * proposed < 0 && std::abs(proposed) > 2 * plug;
  double power = 1;
  for (std::size_t batch = 0; turns && batch < stage_.problem.batches.size(); ++batch) {
    const Grout& grout = stage_.problem.grout_of(batch);
    const double n = grout.flow_index;
    if (!grout.newtonian())
      power = std::min(power, is_zero(grout.yield_stress) ? std::min(n, 0.5) : n / (n + 1));
  }
  if (power == 1) return proposed;
  return now * std::pow(std::max(1 + power * (proposed / now - 1), 0.0), 1 / power);
}

Unknowns Safeguard::operator()(std::size_t node, Unknowns proposed) const {
  const Unknowns& now = current_[node];
  proposed.pressure = pressure(now.pressure, proposed.pressure);
  if (node > 0 && node <= stage_.problem.front_node())
    proposed.pressure = stopped_where_loss_begins(stage_, node, now.pressure, proposed.pressure);
  if (node != stage_.problem.front_node()) {
    proposed.flow = flow(now.flow, proposed.flow, least_plug_flow(stage_, node));
    return proposed;
  }
  const double whole = std::abs(area_) / stage_.implicit_step;
  proposed.flow = std::clamp(flow(now.flow, proposed.flow, stage_.plug_area_rate),
                             now.flow - (1 - 1 / tuning::greatest_change) * whole,
                             now.flow + (tuning::greatest_change - 1) * whole);
  return proposed;
}

}  // namespace groutflow::radial
