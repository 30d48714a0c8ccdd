#include "solver/radial/recorder.hpp"

#include <algorithm>

#include "solver/control/pump_control.hpp"
#include "solver/petsc/log.hpp"
#include "solver/radial/fields.hpp"

namespace groutflow::radial {
namespace {

/// As a plug is unloaded, its artificial compliance draws the front back by a billionth. The
/// history does not show that.
void append(std::vector<Sample>& history, Sample sample, bool hides_recoil) {
  const auto keep = [](double& value, double earlier) {
    if (value < earlier && value > earlier * (1 - 1e-7)) value = earlier;
  };
  if (hides_recoil && !history.empty()) {
    keep(sample.radius, history.back().radius);
    keep(sample.volume, history.back().volume);
  }
  history.push_back(std::move(sample));
}

Sample bare_sample(const Problem& problem, const State& state) {
  Sample sample;
  sample.time = state.now.time;
  sample.radius = problem.definition.borehole.radius + state.penetration();
  sample.volume = state.volume();
  return sample;
}

}  // namespace

Recorder::Recorder(const HoleProblem& hole, double planned_end, bool whole)
    : hole_(hole),
      whole_(whole),
      joint_histories_(hole.definition.joints.size()),
      snapshots_(hole.definition.output, planned_end) {}

/// The hole's sample, but for the pump and the ground. Its probes are those of the joint with the
/// widest spread.
Sample Recorder::sum_of(const std::vector<Sample>& joints) const {
  if (joint_histories_.empty()) return joints.front();
  Sample sum;
  sum.time = joints.front().time;
  sum.probes = std::ranges::max_element(joints, {}, &Sample::radius)->probes;
  for (std::size_t i = 0; i < joints.size(); ++i) {
    const Sample& own = joints[i];
    sum.rate += hole_.joints[i].count * own.rate;
    sum.volume += hole_.joints[i].count * own.volume;
    sum.leaked_volume += hole_.joints[i].count * own.leaked_volume;
    for (const auto value :
         {&Sample::radius, &Sample::aperture, &Sample::jacked_radius, &Sample::stress_intensity,
          &Sample::mass_error, &Sample::reynolds, &Sample::cake, &Sample::drained_aperture})
      sum.*value = std::max(sum.*value, own.*value);
  }
  return sum;
}

void Recorder::push(Sample sample, std::vector<Sample> joints) {
  for (std::size_t i = 0; i < joint_histories_.size(); ++i) {
    joints[i].limit = sample.limit;
    append(joint_histories_[i], std::move(joints[i]), whole_);
  }
  append(history_, std::move(sample), whole_);
}

void Recorder::add_dry(const PumpPeriod& period, double time) {
  const double pressure =
      period.pause() ? hole_.definition.ground.water_pressure : period.at(time).pressure;
  std::vector<Sample> joints;
  joints.reserve(hole_.joints.size());
  for (const Problem& joint : hole_.joints)
    joints.push_back(dry_sample(joint.definition, time, pressure));
  Sample sample = sum_of(joints);
  sample.pressure = pressure;
  sample.limit = period.pause() ? Limit::rate : Limit::pressure;
  push(std::move(sample), std::move(joints));
}

/// The rate of one joint of each entry. Under rate control they add up to the schedule's rate, from
/// which a step's last Runge-Kutta stage may differ.
std::vector<double> Recorder::shown_rates(const HoleState& state, const PumpPeriod& period,
                                          Control control) const {
  const auto own = [](const State& joint) { return std::max(joint.solution.front().flow, 0.0); };
  const double sum = total(hole_, state, own);
  std::vector<double> rates;
  rates.reserve(state.joints.size());
  for (const State& joint : state.joints) {
    double rate = control == Control::closed ? 0 : own(joint);
    if (control == Control::rate) {
      const double share = hole_.several() ? (sum > 0 ? rate / sum : 0) : 1 / hole_.joints[0].count;
      rate = share * period.at(state.now.time).rate;
    }
    rates.push_back(rate);
  }
  return rates;
}

void Recorder::add(const HoleState& state, const PumpPeriod& period, Control control) {
  const LogScope logged(LogEvent::radial_output);
  const double time = state.now.time;
  const Ceilings ceilings = period.at(time);
  const double pressure = control == Control::pressure ? ceilings.pressure : state.reading.pressure;
  const std::vector<double> rates = shown_rates(state, period, control);
  const bool listed = !joint_histories_.empty();
  std::vector<Sample> joints;
  std::vector<GroundResponse> grounds;
  std::vector<OpenedRing> rings;
  for (std::size_t i = 0; i < hole_.joints.size(); ++i) {
    const Problem& joint = hole_.joints[i];
    if (!whole_) {
      joints.push_back(bare_sample(joint, state.joints[i]));
    } else if (state.joints[i].volume() == 0) {
      joints.push_back(dry_sample(joint.definition, time, pressure));
    } else {
      joints.push_back(sample_of(joint, state.joints[i], rates[i], listed ? &rings : nullptr));
      if (!state.joints[i].closed) joints.back().pressure = pressure;
    }
    if (listed) grounds.push_back(joints.back().ground);
  }
  Sample sample = sum_of(joints);
  if (whole_) {
    sample.pressure = pressure;
    if (control == Control::rate) sample.rate = ceilings.rate;
    sample.limit = control::binding_limit(control, ceilings, sample.volume);
    if (listed) sample.ground = summed_ground(hole_, grounds, rings);
    for (std::size_t i = 0; i < grounds.size(); ++i)
      sample.ground.drained_heave += hole_.joints[i].count * grounds[i].drained_heave;
    snapshots_.offer(state);
  }
  push(std::move(sample), std::move(joints));
}

void Recorder::fill(RunResult& result) const {
  const LogScope logged(LogEvent::radial_output);
  const std::vector<const HoleState*> chosen = snapshots_.chosen();
  const auto fill_from = [&](std::size_t joint, const std::vector<Sample>& history,
                             RunResult& run) {
    run.history = history;
    run.peak_pressure = settled_peak_pressure(history);
    for (const HoleState* state : chosen)
      run.profiles.push_back(profile_of(hole_.joints[joint], state->joints[joint]));
  };
  std::size_t widest = 0;
  for (std::size_t i = 0; i < joint_histories_.size() && !history_.empty(); ++i) {
    RunResult& own = result.joints.emplace_back();
    own.stop_reason = result.stop_reason;
    fill_from(i, joint_histories_[i], own);
    if (own.history.back().radius > joint_histories_[widest].back().radius) widest = i;
  }
  fill_from(widest, history_, result);
  for (std::size_t k = 0; k < chosen.size() && !result.joints.empty(); ++k) {
    std::vector<OpenedRing> rings;
    for (std::size_t i = 0; i < result.joints.size(); ++i)
      add_rings(result.joints[i].profiles[k].opened, hole_.joints[i].count, rings);
    result.profiles[k].opened = superposed(rings);
  }
}

}  // namespace groutflow::radial
