#include "workflows/compare/prediction.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "io/case/sections.hpp"
#include "io/study/parameters.hpp"
#include "io/text/display.hpp"
#include "models/hole_case.hpp"
#include "models/pump/filling.hpp"

namespace groutflow {
namespace {

/// If the pump's stages end before `time`, appends a pause that lasts until then, and returns the
/// time at which they ended.
std::optional<double> rest_until(Case& c, double time) {
  const double end = pump_periods(c.injection).back().end;
  if (end * (1 + 1e-9) >= time) return std::nullopt;
  c.injection.stages.push_back({time - end, {0, 0}, {}, {}});
  return end;
}

/// Chooses the record's times that become forced step times. They are close enough that linear
/// interpolation of a power of time is more accurate than the solver.
std::vector<double> times_to_sample(const std::vector<double>& times) {
  std::vector<double> chosen;
  for (std::size_t i = 0; i + 1 < times.size(); ++i) {
    const double last = chosen.empty() ? 0 : chosen.back();
    const bool needed = times[i + 1] > std::min(1.02 * last, last + times.back() / 200);
    if (needed && times[i] > std::max(last, 1e-6)) chosen.push_back(times[i]);
  }
  return chosen;
}

CaseFile case_over_log(YamlNode document, const RecordLog& log, Record& measured) {
  const CaseFile plain = read_stored_case(document);
  std::vector<std::string> warnings;
  measured = record_of(log, plain.record, plain.definition, warnings);
  if (plain.record.drive) return read_case(std::move(document), &log);

  const double end = measured.time.back();
  apply_override(document, fmt::format("stop={{time: {}}}", with_unit(end, "s")));
  CaseFile file = read_case(std::move(document), &log);
  file.definition.output.sampled = times_to_sample(measured.time);
  if (const std::optional<double> last = rest_until(file.definition, end)) {
    file.warnings.push_back(
        fmt::format("The case's stages end at {}, before the record does. The pump is taken to "
                    "stand still from then.",
                    display::duration(measured.origin + *last)));
  }
  return file;
}

/// Interpolates the history linearly to `times`. Its last values hold after its end, except that a
/// clogged fracture takes nothing.
Record at_times(const RunResult& run, const std::vector<double>& times) {
  const std::vector<Sample>& history = run.history;
  const double clogged_at = run.stop_reason == StopReason::clogged ? history.back().time : infinity;
  Record record{times, {}, {}, {}};
  auto after = history.begin();
  for (const double time : times) {
    while (after + 1 != history.end() && after->time < time * (1 - 1e-11)) ++after;
    const Sample& before = after == history.begin() ? *after : *(after - 1);
    const double span = after->time - before.time;
    const double share = span > 0 ? std::clamp((time - before.time) / span, 0.0, 1.0) : 1;
    const auto between = [&](double Sample::*value) {
      return std::lerp(before.*value, (*after).*value, share);
    };
    record.pressure.push_back(between(&Sample::pressure));
    record.rate.push_back(time > clogged_at ? 0 : between(&Sample::rate));
    record.volume.push_back(between(&Sample::volume) *
                            (time < before.time ? time / before.time : 1));
  }
  return record;
}

/// A rig's meter also counts what fills the hose and the hole.
void add_filling(const Case& c, const RunResult& run, Record& computed) {
  for (std::size_t hole = 0; Filling::volume_to_fill(c) > 0 && hole < hole_count(c); ++hole) {
    const Filling filling(hole_case(c, hole));
    const double start = run.plane ? run.plane->holes[hole].start : 0;
    for (std::size_t row = 0; row < computed.time.size(); ++row) {
      const double time = computed.time[row] - start;
      if (time < 0) continue;
      computed.rate[row] += filling.rate(time);
      computed.volume[row] += filling.volume(time);
    }
  }
}

double value_of(const Observation& observation, const RunResult& run, std::size_t probe) {
  const Sample& sample = run.history.back();
  const Extent extent = run.plane
                            ? run.plane->extent
                            : Extent{-sample.radius, sample.radius, -sample.radius, sample.radius};
  switch (observation.quantity) {
    case Quantity::time:
      return sample.time;
    case Quantity::pressure:
      return observation.radius ? sample.probes[probe].pressure : sample.pressure;
    case Quantity::rate:
      return sample.rate;
    case Quantity::volume:
      return sample.volume;
    case Quantity::radius:
      return sample.radius;
    case Quantity::aperture:
      return observation.radius ? sample.probes[probe].aperture : sample.aperture;
    case Quantity::x_min:
      return extent.x_min;
    case Quantity::x_max:
      return extent.x_max;
    case Quantity::y_min:
      return extent.y_min;
    case Quantity::y_max:
      return extent.y_max;
    case Quantity::heave:
      break;
  }
  return sample.ground.heave_at_hole;
}

/// Replaces the case's stops with one at the observation's moment. Returns false if that stop can
/// never be met.
bool stop_at(Case& c, const Observation::Moment& moment, const YamlNode& document) {
  c.stop = {};
  if (moment.quantity == Quantity::time) {
    c.stop.time = moment.value;
    rest_until(c, moment.value);
  }
  if (moment.quantity == Quantity::volume) c.stop.volume = moment.value;
  if (moment.quantity == Quantity::radius) c.stop.radius = moment.value;
  // A pump at its pressure ceiling never exceeds it, so the threshold is set just below.
  if (moment.quantity == Quantity::pressure) c.stop.pressure = moment.value * (1 - 1e-9);
  try {
    case_file::check_consistency(c, document);
  } catch (const InputError&) {
    return false;
  }
  return c.stop.radius.value_or(infinity) > c.borehole.radius;
}

/// Computes the observed quantities. Each distinct moment gets its own run, which stops exactly
/// there. Returns the first run that failed or was interrupted, if any.
std::optional<RunResult> observe(const std::vector<Observation>& observations,
                                 Prediction& prediction, const Observer& observer) {
  Case base = prediction.file.definition;
  base.output = {{}, {}, 0};
  for (const Observation& one : observations) {
    base.output.probes.push_back(std::max(one.radius.value_or(0), base.borehole.radius));
    if (one.quantity != Quantity::heave || base.ground.overburden()) continue;
    throw InputError(locate(prediction.file.resolved, "ground"), "ground",
                     "an observation of heave needs to know the ground above",
                     "Give ground.depth and ground.density.");
  }
  prediction.observed.resize(observations.size());
  const double shift = prediction.file.record.finds_start() ? base.time_origin : 0;
  for (auto first = observations.begin(); first != observations.end(); ++first) {
    const auto alike = [&first](const Observation& other) { return other.when == first->when; };
    Case c = base;
    if (std::any_of(observations.begin(), first, alike)) continue;
    std::optional<Observation::Moment> when = first->when;
    if (when && when->quantity == Quantity::time) when->value -= shift;
    if (when && (when->value <= 0 || !stop_at(c, *when, prediction.file.resolved))) continue;
    RunResult run = solve(c, Ranks::alone(), observer);
    if (run.stop_reason == StopReason::failed || run.stop_reason == StopReason::interrupted)
      return run;
    if (first->when && name(run.stop_reason) != name(first->when->quantity)) continue;
    for (std::size_t i = 0; i < observations.size(); ++i) {
      if (alike(observations[i]))
        prediction.observed[i] = value_of(observations[i], run, i) +
                                 (observations[i].quantity == Quantity::time ? shift : 0);
    }
  }
  return std::nullopt;
}

}  // namespace

FieldTest load_field_test(const std::string& case_path, const std::vector<std::string>& records,
                          const std::vector<std::string>& overrides, const FileReader& read) {
  FieldTest test;
  test.document =
      case_document(read(case_path, largest_yaml_file), case_path, overrides, test.warnings);
  std::optional<std::pair<std::string, std::string>> log;  // its path and its bytes
  for (const std::string& path : records) {
    std::string bytes = read(path, largest_record_file);
    if (holds_observations(path, bytes)) {
      const ObservationFile file = read_observations(text_source(bytes, path, test.warnings));
      test.observations.insert(test.observations.end(), file.observations.begin(),
                               file.observations.end());
      test.ranges.insert(test.ranges.end(), file.ranges.begin(), file.ranges.end());
      continue;
    }
    if (log)
      throw InputError("two logs were given\n  Give one, with any number of observation files.");
    log.emplace(path, std::move(bytes));
    apply_override(test.document, text_assignment("record.file", path));
  }
  const RecordSettings settings = read_stored_case(test.document).record;
  if (!log && !settings.file.empty())
    log.emplace(settings.file.string(), read(settings.file, largest_record_file));
  if (log) {
    const auto source =
        record_source(std::exchange(log->second, {}), log->first, settings.format, test.warnings);
    test.log = read_log(source, settings.format);
  }
  if (!log && test.observations.empty())
    throw InputError(
        "no record was given\n  Name a rig's file or a file of observations after the case.");
  return test;
}

Prediction predict(const FieldTest& test, const std::vector<std::string>& assignments,
                   const Observer& observer, const std::function<void(Case&)>& adjust) {
  YamlNode document = test.document;
  for (const std::string& assignment : assignments) apply_override(document, assignment);
  Prediction prediction;
  prediction.file = test.log ? case_over_log(std::move(document), *test.log, prediction.measured)
                             : read_case(std::move(document));
  if (adjust) adjust(prediction.file.definition);
  prediction.run = solve(prediction.file.definition, Ranks::alone(), observer);
  if (!completed(prediction.run.stop_reason)) return prediction;
  if (auto unfinished = observe(test.observations, prediction, observer)) {
    prediction.run.stop_reason = unfinished->stop_reason;
    prediction.run.remark = unfinished->remark;
    return prediction;
  }
  prediction.computed = at_times(prediction.run, prediction.measured.time);
  add_filling(prediction.file.definition, prediction.run, prediction.computed);
  return prediction;
}

}  // namespace groutflow
