#include "solver/planar/radial_start.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "models/hole_case.hpp"
#include "models/walls/crack_tip.hpp"
#include "solver/planar/tuning.hpp"
#include "solver/radial/solve.hpp"

namespace groutflow::planar {
namespace {

/// How far the front can go before it enters the cells on the plane's edge.
double distance_to_edge(const PlaneGrid& grid, const Hole& hole) {
  return std::min(grid.columns * grid.cell / 2 - std::abs(hole.x),
                  grid.rows * grid.cell / 2 - std::abs(hole.y)) -
         grid.cell;
}

double distance_to_layer(const Plane& plane, const Hole& hole) {
  double nearest = infinity;
  for (const Layer& layer : plane.layers) {
    const double place = layer.axis == 0 ? hole.x : hole.y;
    nearest = std::min({nearest, std::abs(layer.from - place), std::abs(layer.to - place)});
  }
  return nearest;
}

/// The radial case for one hole alone. It keeps the stops that do not depend on the other holes.
Case radial_case(const Case& c, std::size_t index, double reach) {
  const Plane& plane = c.plane.value();
  const Hole& hole = plane.holes[index];
  Case alone = hole_case(c, index);
  alone.plane.reset();
  Stops& stop = alone.stop;
  stop.penetration.reset();
  // The planar solver evaluates these stops itself, with slightly different values, so the radial
  // run goes on to 2 % past their thresholds.
  if (!alone.ground.overburden()) stop.uplift = stop.heave = std::nullopt;
  for (std::optional<double>* limit : {&stop.uplift, &stop.heave, &stop.opening}) {
    if (*limit) **limit *= 1.02;
  }
  if (!stop.uplift && !stop.heave) alone.ground.depth.reset();
  stop.radius = std::min(reach, c.stop.radius.value_or(infinity));
  const double time = std::min(hole.stop.value_or(Stops()).time.value_or(infinity),
                               c.stop.time.value_or(infinity) - hole.delay);
  stop.time = time < infinity ? std::optional(time) : std::nullopt;

  alone.output = {.probes = {}, .times = {}, .snapshots = 0, .every_step = true};
  for (const std::vector<double>* times : {&c.output.times, &c.output.sampled}) {
    for (const double wanted : *times) {
      if (wanted > hole.delay && (index == 0 || !plane.in_turn))
        alone.output.sampled.push_back(wanted - hole.delay);
    }
  }
  // The steps are close enough to interpolate between, from the first millisecond on.
  const double start =
      first_flow_time(pump_periods(alone.injection), alone.breakdown_pressure()).value_or(0);
  for (int power = -20; power < 0; ++power)
    alone.output.sampled.push_back(start + std::exp2(power / 2.0));
  for (int power = 0; power < 120; ++power)
    alone.output.sampled.push_back(start + std::exp2(power / 6.0));
  std::ranges::sort(alone.output.sampled);
  alone.numerics = {.cells = 40,
                    .tolerance = c.numerics.tolerance,
                    .step_fraction = {},
                    .adapt = true,
                    .petsc_options = false,
                    .estimate_error = false};
  return alone;
}

/// Whether the grout at the hole, at any time, pushes on grout that is much stiffer.
bool can_finger(const Grout& grout, const RunResult& run) {
  return std::ranges::any_of(run.profiles, [&grout](const Profile& profile) {
    const std::size_t middle = profile.radius.size() / 2;
    if (profile.flux.front() <= 0 || profile.flux[middle] <= 0) return false;
    const auto stress = [&](std::size_t point) {
      return slot_wall_stress(
          {profile.viscosity[point], profile.yield_stress[point], grout.flow_index},
          profile.aperture[middle], profile.flux[middle]);
    };
    return stress(profile.radius.size() - 1) > tuning::unstable_contrast * stress(0);
  });
}

/// The edge of a jacked disc is a front too. Returns the last time at which that disc is too small
/// for the grid, yet holds much of the grout.
double last_small_jacked_disc(const RunResult& run, double handover) {
  double last = 0;
  for (const Sample& sample : run.history) {
    if (sample.jacked_radius < handover &&
        sample.ground.opened_volume > tuning::notable_opening * sample.volume)
      last = sample.time;
  }
  return last;
}

/// From a hole's axis.
struct Distances {
  double least = 0;  ///< the grid has no front for a split, or a jacked disc, within the ring
  double to_layer = 0;
  double handover = 0;
};

Distances distances_of(const Case& c, const Plane& plane, const Hole& hole) {
  const double cell = plane.grid.cell;
  const double wall = c.borehole.radius;
  const double past_ring = plane.grid.well_zone(wall) + 1.5 * cell;
  const double to_layer = std::max(distance_to_layer(plane, hole), wall + least_crack_cells * cell);
  return {c.splits() || plane.apertures ? past_ring : 0, to_layer,
          std::min(to_layer, plane.apertures ? past_ring : wall + tuning::handover_cells * cell)};
}

/// The share of a step's take that is in by `time`, if the rate changes evenly over the step.
double share_of_take(Point first, Point last, double time) {
  const double share = (time - first.x) / (last.x - first.x);
  if (first.y + last.y <= 0) return share;
  return share * (first.y + std::lerp(first.y, last.y, share)) / (first.y + last.y);
}

/// Elastic walls may stand open ahead of the grout too.
double opened_behind_front(const Sample& sample, double hole_radius, double aperture) {
  const double unopened = aperture * ring_area(hole_radius, sample.radius - hole_radius);
  return std::min(sample.ground.opened_volume,
                  std::max(sample.volume - sample.leaked_volume - unopened, 0.0));
}

}  // namespace

double RadialSpread::opening(double distance) const {
  const auto in = [distance](const Profile& profile) {
    const auto ring = std::ranges::lower_bound(profile.opened, distance, {}, &OpenedRing::outer);
    if (ring == profile.opened.end() || ring->inner > std::max(distance, profile.radius.front()))
      return 0.0;
    return ring->volume / ring_area(ring->inner, ring->outer - ring->inner);
  };
  return std::lerp(in(*before), in(*after), weight);
}

double RadialSpread::at(std::vector<double> Profile::*field, double distance) const {
  const double hole_radius = after->radius.front();
  const double share = radius > hole_radius
                           ? std::clamp((distance - hole_radius) / (radius - hole_radius), 0.0, 1.0)
                           : 1;
  const auto in = [&](const Profile& profile) {
    const std::vector<double>& radii = profile.radius;
    const double r = std::lerp(hole_radius, radii.back(), share);
    const auto next = static_cast<std::size_t>(
        std::upper_bound(radii.begin() + 1, radii.end() - 1, r) - radii.begin());
    const double width = radii[next] - radii[next - 1];
    return std::lerp((profile.*field)[next - 1], (profile.*field)[next],
                     width > 0 ? (r - radii[next - 1]) / width : 1);
  };
  return std::lerp(in(*before), in(*after), weight);
}

std::optional<RadialStart> RadialStart::of_hole(const Case& c, std::size_t hole, double weight,
                                                double aperture) {
  const Plane& plane = c.plane.value();
  const bool may_jack_a_disc =
      !c.splits() && !c.stays_shut() && !c.fracture.behaviour().opens_before_jacking;
  if (plane.apertures && !(c.fracture.non_local() && aperture > 0)) return std::nullopt;
  const double hole_radius = c.borehole.radius;
  const auto [least, to_layer, handover] = distances_of(c, plane, plane.holes[hole]);
  const double edge = distance_to_edge(plane.grid, plane.holes[hole]);
  // Fingering or a small jacked disc later in the run can delay the handover. Where either is
  // possible, the radial run goes on to the plane's edge.
  const bool may_last = !plane.apertures && (c.grout.varies_with_age() || may_jack_a_disc);
  Case alone = radial_case(c, hole, may_last ? edge : std::min(handover, edge));
  if (plane.apertures) alone.fracture.aperture = aperture;
  if (alone.stop.time.value_or(infinity) <= 0 || (plane.apertures && alone.stays_shut()))
    return std::nullopt;
  RunResult run = solve_radial(alone, Ranks::alone());
  if (plane.apertures && last_small_jacked_disc(run, handover) == 0) return std::nullopt;

  RadialStart start;
  start.aperture_ = alone.fracture.aperture;
  start.prolonged_ = !plane.apertures && c.grout.varies_with_age() && can_finger(c.grout, run);
  double needed_until = may_jack_a_disc || c.splits() ? last_small_jacked_disc(run, handover) : 0;
  if (start.prolonged_) needed_until = infinity;
  Sample dry;
  dry.time = first_flow_time(pump_periods(alone.injection), alone.breakdown_pressure()).value_or(0);
  dry.radius = hole_radius;
  start.history_.push_back(dry);
  for (const Sample& sample : run.history) {
    const auto profile = std::ranges::lower_bound(run.profiles, sample.time, {}, &Profile::time);
    if (sample.volume <= 0 || profile == run.profiles.end()) continue;
    const double reached = start.history_.back().radius;
    const bool heavy =
        weight * (sample.radius - hole_radius) >
        tuning::negligible_weight * std::abs(sample.pressure - alone.entry_pressure());
    const bool meets_layer = std::max(reached, start.history_.back().jacked_radius) >= to_layer;
    if ((heavy && reached >= least) || meets_layer ||
        (reached >= handover && sample.time > needed_until))
      break;
    start.history_.push_back(sample);
    start.profiles_.push_back(*profile);
  }
  if (start.profiles_.empty() && c.cracks() && run.stop_reason == StopReason::failed)
    throw std::runtime_error("the radial start of the crack failed " + run.remark);
  if (start.profiles_.empty()) return std::nullopt;
  start.profiles_.insert(start.profiles_.begin(), start.profiles_.front());
  constexpr std::array own_stops{StopReason::pressure, StopReason::volume,  StopReason::gin,
                                 StopReason::rate,     StopReason::jacking, StopReason::refusal};
  if (start.end() == run.history.back().time && std::ranges::count(own_stops, run.stop_reason) > 0)
    start.stop_ = run.stop_reason;
  return start;
}

double RadialStart::next_time(double time) const {
  const auto next = std::ranges::upper_bound(history_, time, {}, &Sample::time);
  return next == history_.end() ? infinity : next->time;
}

double RadialStart::aperture_at_take(double volume, double radius) const {
  const auto next =
      std::ranges::lower_bound(history_.begin() + 1, history_.end(), volume, {}, &Sample::volume);
  if (next == history_.end() || (next - 1)->radius > radius) return 0;
  return next->aperture;
}

RadialSpread RadialStart::at(double time, const std::vector<PumpPeriod>& periods) const {
  const auto next =
      static_cast<std::size_t>(std::ranges::lower_bound(history_.begin() + 1, history_.end() - 1,
                                                        time * (1 - 1e-11), {}, &Sample::time) -
                               history_.begin());
  const Sample& first = history_[next - 1];
  const Sample& last = history_[next];
  const PumpPeriod& period = period_at(periods, (first.time + last.time) / 2);
  const double share = std::clamp((time - first.time) / (last.time - first.time), 0.0, 1.0);
  // A sample at a change of the pump has the values from before it.
  const bool continuous = next > 1 && first.time > period.start * (1 + 1e-12);
  double first_rate = continuous ? first.rate : last.rate;
  if (last.limit == Limit::rate) first_rate = period.at(first.time).rate;
  const double taken = share_of_take({0, first_rate}, {1, last.rate}, share);

  const double hole_radius = history_.front().radius;
  RadialSpread spread;
  spread.initial_aperture = aperture_;
  spread.weight = last.volume > first.volume ? taken : share;
  spread.before = &profiles_[next - 1];
  spread.after = &profiles_[next];
  spread.volume = std::lerp(first.volume, last.volume, taken);
  spread.leaked_volume = std::lerp(first.leaked_volume, last.leaked_volume, spread.weight);
  spread.opened_volume =
      std::lerp(opened_behind_front(first, hole_radius, aperture_),
                opened_behind_front(last, hole_radius, aperture_), spread.weight);
  spread.jacked_radius = std::lerp(first.jacked_radius, last.jacked_radius, spread.weight);
  spread.radius =
      std::sqrt(std::lerp(first.radius * first.radius, last.radius * last.radius, spread.weight));
  spread.rate = std::lerp(first_rate, last.rate, share);
  spread.pressure = continuous ? std::lerp(first.pressure, last.pressure, share) : last.pressure;
  spread.stress_intensity = last.stress_intensity;
  if (last.limit != Limit::rate)
    spread.control = last.limit == Limit::gin ? Control::gin : Control::pressure;
  if (last.limit != Limit::rate && last.rate == 0) spread.control = Control::closed;
  if (spread.control == Control::pressure) spread.pressure = period.at(time).pressure;
  return spread;
}

}  // namespace groutflow::planar
