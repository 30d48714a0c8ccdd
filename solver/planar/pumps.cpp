#include "solver/planar/pumps.hpp"

#include <algorithm>
#include <cmath>

#include "solver/control/pump_control.hpp"
#include "solver/planar/elastic/start.hpp"
#include "solver/planar/tuning.hpp"
#include "solver/planar/wells.hpp"

namespace groutflow::planar {
namespace {

using control::reached;

/// Infinite if it never takes grout. A hole that lies in a crack has no ground to break.
/// Collective.
double first_flow_of(const Domain& domain, const State& state, std::size_t index) {
  const Well& well = domain.wells[index];
  const bool cracked = domain.cracks() && lies_in_crack(domain, state, index);
  if (!cracked && (domain.cracks() ? !well.radial_start : well.angle == 0)) return infinity;
  return state.holes[index].start +
         first_flow_time(well.periods, cracked ? well.entry_pressure : well.breakdown_pressure)
             .value_or(infinity);
}

void mark_discontinuity(State& state) {
  state.proposed = std::min(state.proposed, state.step > 0 ? state.step / 10 : infinity);
  state.step = 0;
  state.last_discontinuity = state.time;
}

/// While no grout moves on the grid, the steps are those of the first hole's radial start.
double radial_step_end(const Well& well, const State& state, const HoleState& hole) {
  if (!hole.radial()) return infinity;
  const RadialStart& start = well.radial_start.value();
  const bool first = &hole == &*std::ranges::find_if(state.holes, [](const HoleState& one) {
    return one.radial() && one.pumping();
  });
  if (on_grid(state) || !first) return hole.start + start.end();
  return hole.start + start.next_time(state.time * (1 + 1e-11) - hole.start);
}

void update_well(const Domain& domain, State& state, std::size_t index) {
  const Well& well = domain.wells[index];
  HoleState& hole = state.holes[index];
  if (hole.start == infinity)
    hole.start =
        (domain.plane.in_turn && index > 0 ? state.holes[index - 1].end : 0) + well.hole.delay;
  if (hole.reason != StopReason::running || !reached(state.time, hole.start)) return;
  const double own_time = state.time - hole.start;
  const double first_flow =
      hole.activated() ? hole.first_flow : first_flow_of(domain, state, index);
  if (reached(state.time, hole.start + well.planned_end.time)) {
    finish(state, index, well.planned_end.reason);
  } else if (first_flow == infinity) {
    finish(state, index, StopReason::refusal);
  } else if (hole.radial() && well.radial_start->stop() &&
             reached(state.time, hole.start + well.radial_start->end())) {
    finish(state, index, *well.radial_start->stop());
  } else if (!hole.activated() && reached(state.time, first_flow)) {
    activate_well(domain, state, index);
    mark_discontinuity(state);
    state.proposed = infinity;
  } else if (const PumpPeriod& period = well.period(own_time);
             hole.activated() && &period != &well.periods.front()) {
    const bool begins_now = reached(hole.start + period.start, state.time);
    const PumpPeriod& previous = *(&period - 1);
    if (begins_now && !period.continues(previous)) mark_discontinuity(state);
    if (begins_now && previous.pressure.rises() && !period.pressure.rises())
      state.restart_bdf2 = true;
  }
  // Grout that has kept up with a slow ramp of the pressure or of its yield stress stops with that
  // ramp. BDF2 would carry it on past its rest, from where it cannot flow back.
  for (const double corner : control::law_corners(domain.definition.grout)) {
    if (reached(state.time, hole.start + corner) && reached(hole.start + corner, state.time))
      state.restart_bdf2 = true;
  }
}

}  // namespace

Supply supply_of(const Well& well, const HoleState& hole, double time, double size) {
  if (!hole.pumping() || !hole.linked()) return {};
  const PumpPeriod& period = well.period(time - hole.start);
  const Ceilings last = period.at(time + size - hole.start);
  return {size * (period.at(time - hole.start).rate + last.rate) / 2,
          last.pressure - well.entry_pressure, last.gin};
}

Ceilings PumpInStep::ceilings() const {
  return {supply.volume / size, supply.pressure + well.entry_pressure, supply.gin};
}

Control PumpInStep::first_control() const {
  return control::possible_controls(ceilings(), supply.volume == 0, from.control,
                                    from.volume == 0 && from.control != Control::closed)
      .front();
}

Control PumpInStep::needed_control(Control current, double pressure, double volume_change) const {
  const double entry = well.entry_pressure;
  // The valve closes before the hole can give back more than it has taken. The division cancels the
  // margin that is applied below.
  const double backflow =
      std::clamp(from.volume / tuning::switch_margin, 1e-30 * volume_scale, volume_scale);
  control::Events switches;
  control::add_pump_switches(
      current, ceilings(), supply.volume == 0,
      {entry + pressure, volume_change / size, from.volume + std::max(volume_change, 0.0), entry},
      {pressure_scale, 0, backflow / size}, switches);
  for (control::Event& one : switches) one.margin = tuning::switch_margin;
  return control::needed_control(switches).value_or(current);
}

void PumpInStep::record(Control control, double pressure, double rate, double volume_change,
                        double time, HoleState& hole) const {
  if (hole.pumping()) hole.control = control;
  hole.pressure = pressure;
  hole.volume_change = volume_change;
  hole.volume += volume_change;
  hole.rate = hole.control == Control::closed || supply.volume == 0 ? 0 : std::max(rate, 0.0);
  if (hole.rate > 0) hole.last_flow = time;
}

PumpInStep pump_in(const Step& step, std::size_t hole) {
  return {step.domain.wells[hole], step.from.holes[hole], step.supplies[hole], step.size,
          step.pressure_scale,     step.volume_scale};
}

void finish(State& state, std::size_t hole, StopReason reason) {
  state.holes[hole].reason = reason;
  state.holes[hole].end = state.time;
  if (state.holes[hole].activated()) mark_discontinuity(state);
}

void update_wells(const Domain& domain, State& state) {
  for (std::size_t hole = 0; hole < state.holes.size(); ++hole) update_well(domain, state, hole);
  update_well_modes(domain, state);
}

double next_pump_time(const Domain& domain, const State& state) {
  double next = infinity;
  for (std::size_t index = 0; index < state.holes.size(); ++index) {
    const Well& well = domain.wells[index];
    const HoleState& hole = state.holes[index];
    if (hole.reason != StopReason::running || hole.start == infinity) continue;
    for (const double time :
         {hole.start, radial_step_end(well, state, hole),
          hole.activated() ? infinity : first_flow_of(domain, state, index),
          hole.start + well.planned_end.time, hole.start + well.period(state.time - hole.start).end,
          hole.low_rate.deadline(well.stops)}) {
      if (!reached(state.time, time)) next = std::min(next, time);
    }
    // Each hole's grout is mixed as that hole starts.
    for (const double corner : control::law_corners(domain.definition.grout)) {
      if (!reached(state.time, hole.start + corner)) next = std::min(next, hole.start + corner);
    }
  }
  return next;
}

double longest_pump_step(const Domain& domain, const State& state) {
  double longest = infinity;
  for (std::size_t index = 0; index < state.holes.size(); ++index) {
    const HoleState& hole = state.holes[index];
    if (!hole.pumping() || hole.radial()) continue;
    const Well& well = domain.wells[index];
    const PumpPeriod& period = well.period(state.time - hole.start);
    // A ramp may change by at most a fifth of its greater end value in one step.
    for (const Ramp& ramp : {period.rate, period.pressure, period.gin}) {
      if (ramp.from != ramp.to)
        longest =
            std::min(longest, (period.end - period.start) * 0.2 * std::max(ramp.from, ramp.to) /
                                  std::abs(ramp.to - ramp.from));
    }
    if (state.time > hole.first_flow) continue;
    const double rate = std::max(period.rate.from, period.rate.to);
    const double volume =
        tuning::first_fill * well.area *
        (domain.definition.splits() ? 1e-2 * domain.plane.grid.cell : well.aperture);
    longest = std::min({longest, (period.end - period.start) / 20,
                        rate < infinity ? volume / rate : 1e-3 * first_instants});
  }
  return longest;
}

}  // namespace groutflow::planar
