#include "io/record/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/record/mix_column.hpp"
#include "io/record/window_choice.hpp"
#include "io/text/display.hpp"
#include "io/text/strings.hpp"
#include "models/asymptotics.hpp"
#include "models/pump/filling.hpp"
#include "models/record/replay.hpp"

namespace groutflow {
namespace {

Record window_of(const RecordLog& log, const RecordSettings& settings,
                 std::vector<std::string>& warnings) {
  const std::vector<double>& time = log.rows.time;
  if (!settings.start && time.front() > time.back() - time.front()) {
    throw InputError(
        settings.where, "record.start",
        fmt::format("the start of {} is ambiguous: its first row is at {} s, and it lasts only {}",
                    log.name, time.front(), display::duration(time.back() - time.front())),
        fmt::format("Say when grouting began on its clock: --set record.start={}s for the first "
                    "row, or 0s.",
                    time.front()));
  }
  const double start = settings.start.value_or(0);
  const auto first = std::lower_bound(time.begin(), time.end(), start * (1 - 1e-13));
  const auto last =
      std::upper_bound(first, time.end(), settings.end.value_or(infinity) * (1 + 1e-13));
  if (last - first < 2 || *(last - 1) <= std::max(*first, start)) {
    throw InputError(
        settings.where, "record", "fewer than two rows lie between the start and the end",
        fmt::format("{} runs from {} to {}. Give record.start and record.end within that.",
                    log.name, display::duration(time.front()), display::duration(time.back())));
  }
  if (!settings.start && first != time.begin())
    warnings.push_back(fmt::format("{}: the rows before time zero are left out.", log.name));
  const auto part = [&](const std::vector<double>& all) {
    if (all.empty()) return all;
    std::vector<double> values(all.begin() + (first - time.begin()),
                               all.begin() + (last - time.begin()));
    const bool none =
        std::all_of(values.begin(), values.end(), [](double one) { return std::isnan(one); });
    return none ? std::vector<double>() : values;
  };
  Record record{part(time), part(log.rows.pressure), part(log.rows.rate), part(log.rows.volume),
                start};
  for (double& one : record.time) one = std::max(one - start, 0.0);
  return record;
}

/// Subtracts the volume meter's initial reading, in case it was not reset. A volume that is not a
/// running total is dropped, or refused if the record has no rates.
void count_from_start(Record& record, const std::string& name, const RecordSettings& settings,
                      std::vector<std::string>& warnings) {
  if (record.volume.empty()) return;
  const std::vector<double> volume = bridged(record.time, record.volume);
  const double gain = volume.back() - volume.front();
  const auto [least, most] = std::minmax_element(volume.begin(), volume.end());
  if (gain < 0.5 * (*most - *least)) {
    const std::string problem =
        fmt::format("the volume in {} falls, so it is no running total", name);
    if (record.rate.empty()) {
      throw InputError(settings.where, "record", problem,
                       "Give the total since the start of the stage, or a column of rates.");
    }
    warnings.push_back(fmt::format("The volume is left out: {}.", problem));
    record.volume.clear();
    return;
  }
  // Estimate the take before the first row from the mean rate over the next rows. A first reading
  // far above that estimate means that the meter was not reset.
  const std::size_t next = std::min<std::size_t>(volume.size() - 1, 3);
  const double span = record.time[next] - record.time[0];
  const double early = span > 0 ? (volume[next] - volume[0]) / span * record.time[0] : 0;
  if (volume.front() > 5 * early + 0.02 * gain || settings.start.value_or(0) > 0) {
    const double offset = volume.front() - early;
    for (double& one : record.volume) one -= offset;
    if (!settings.start)
      warnings.push_back(
          fmt::format("{}: the volume is counted from {}, where the meter stood at the start.",
                      name, display::litres(offset)));
  }
  if (record.rate.empty() || settings.pauses_in_gaps) return;
  const std::vector<double> take = running_integral(record.time, rate_of(record));
  if (std::abs(take.back() - take.front() - gain) > 0.2 * gain) {
    warnings.push_back(
        fmt::format("{}: the rate adds up to {}, but the volume grows by {}. Check their units.",
                    name, display::litres(take.back() - take.front()), display::litres(gain)));
  }
}

bool names_a_gauge(std::string_view heading) {
  constexpr std::array words{"gauge", "gage", "manomet", "pump", "surface", "collar", "header"};
  return std::ranges::any_of(words, [text = lower_case(heading)](const char* word) {
    return text.find(word) != std::string::npos;
  });
}

void move_to_fracture(Record& record, const RecordLog& log, const RecordSettings& settings,
                      const Case& c, std::vector<std::string>& warnings) {
  if (record.pressure.empty()) return;
  if (log.effective) {
    if (settings.gauge) {
      throw InputError(
          settings.where, "record",
          fmt::format(
              "\"{}\" is an effective pressure, and holds the head and the line loss already",
              log.headings[Role::effective_pressure]),
          "Remove record.gauge_height and record.line_loss.");
    }
    for (double& one : record.pressure) one += c.ground.water_pressure;
    return;
  }
  if (!settings.gauge) {
    const double head = c.grout.density * gravity * c.ground.depth.value_or(0);
    const std::vector<double> known = bridged(record.time, record.pressure);
    if (head > 0.05 * *std::max_element(known.begin(), known.end())) {
      warnings.push_back(fmt::format(
          "The recorded pressure is taken as that at the fracture. If it was read at the surface, "
          "the grout's head adds about {}: give record.gauge_height, or 0 m if it was not.",
          display::pressure(head)));
    } else if (!c.ground.depth && names_a_gauge(log.headings[Role::pressure])) {
      warnings.push_back(fmt::format(
          "\"{}\" is taken as the pressure at the fracture. If it was read above it, the grout's "
          "head adds {} for each 10 m: give record.gauge_height, or 0 m if it was not.",
          printable(log.headings[Role::pressure]),
          display::pressure(10 * c.grout.density * gravity)));
    }
    return;
  }
  std::vector<double> rate = rate_of(record);
  if (rate.empty() && settings.gauge->loss > 0) {
    throw InputError(settings.where, "record.line_loss",
                     fmt::format("{} holds no rate to find the loss from", log.name),
                     "Remove the key, or name the rate's column with record.columns.rate.");
  }
  if (!settings.knows_height)
    warnings.emplace_back(
        "The line loss is taken off the gauge's pressure, but no head is added: give "
        "record.gauge_height.");
  rate.resize(record.time.size());
  const std::vector<double> densities = densities_in(log, record, settings, c);
  std::size_t negative_pressure_rows = 0;
  for (std::size_t i = 0; i < rate.size(); ++i) {
    const double gauge = record.pressure[i];
    record.pressure[i] = settings.gauge->pressure_at_fracture(gauge, rate[i], densities[i]);
    negative_pressure_rows += gauge >= 0 && rate[i] > 0 && record.pressure[i] < 0 ? 1U : 0U;
  }
  if (negative_pressure_rows > 0) {
    warnings.push_back(fmt::format(
        "In {} of the rows, grout flows while the pressure at the fracture comes out under "
        "zero. Check record.line_loss and record.gauge_height.",
        negative_pressure_rows));
  }
}

void note_gaps(const Record& record, const RecordSettings& settings,
               std::vector<std::string>& warnings) {
  const std::vector<double>& time = record.time;
  const std::vector<std::size_t> gaps = gaps_in(time);
  if (!gaps.empty() && !settings.pauses_in_gaps) {
    warnings.push_back(fmt::format(
        "The record has {}, from {} to {}. The pump is taken to have run on: if it stood "
        "still, give record.gaps: pause.",
        gaps.size() == 1 ? "a gap" : fmt::format("{} gaps, the first", gaps.size()),
        display::duration(record.origin + time[gaps[0]]),
        display::duration(record.origin + time[gaps[0] + 1])));
  }
  if (time[0] > 0.02 * time.back() && time[0] > 2.5 * (time[1] - time[0])) {
    warnings.push_back(
        fmt::format("The record's first row is at {}, and its values are taken to hold from {}. If "
                    "grouting began with that row, give record.start.",
                    display::duration(record.origin + time[0]),
                    record.origin > 0 ? display::duration(record.origin) : "time zero"));
  }
}

/// The pump stands still across each gap, and is running again for the row after it.
std::vector<PumpStage> paused_in_gaps(const std::vector<double>& time,
                                      const std::vector<PumpStage>& stages) {
  constexpr double restart = 1e-3;  // s
  const std::vector<std::size_t> gaps = gaps_in(time);
  auto gap = gaps.begin();
  std::vector<PumpStage> paused;
  double start = 0;
  for (PumpStage stage : stages) {
    const double middle = start + stage.duration / 2;
    start += stage.duration;
    while (gap != gaps.end() && time[*gap + 1] < middle) ++gap;
    if (gap != gaps.end() && time[*gap] < middle && stage.duration > 2 * restart) {
      paused.push_back({stage.duration - restart, {0, 0}, {}, {}});
      stage = {restart, {stage.rate.to, stage.rate.to}, {stage.pressure.to, stage.pressure.to}, {}};
    }
    paused.push_back(stage);
  }
  return paused;
}

/// A replayed pressure says nothing of how fast the hole fills, so until it is full the pump
/// follows the recorded rate.
void fill_at_recorded_rate(const Record& record, const RecordSettings& settings, Case& c,
                           std::vector<std::string>& warnings) {
  const std::vector<double> rate = rate_of(record);
  if (rate.empty()) {
    warnings.emplace_back(
        "The record holds no flow, so the dead volume is taken to fill at once. Leave out the "
        "filling with record.start.");
    return;
  }
  const Injection by_rate{
      {}, stages_through(condensed(record.time, rate, settings.points), &PumpStage::rate)};
  const double full = Filling(by_rate, Filling::volume_to_fill(c)).end();
  std::vector<PumpStage> stages = stages_between(pump_periods(by_rate), 0, full);
  for (const PumpStage& stage : stages_between(pump_periods(c.injection), full, infinity))
    stages.push_back(stage);
  c.injection.stages = std::move(stages);
}

}  // namespace

Record record_of(const RecordLog& log, const RecordSettings& given, const Case& c,
                 std::vector<std::string>& warnings) {
  warnings.insert(warnings.end(), log.warnings.begin(), log.warnings.end());
  const RecordSettings settings = with_window(given, log, c, warnings);
  Record record = window_of(log, settings, warnings);
  count_from_start(record, log.name, settings, warnings);
  move_to_fracture(record, log, given, c, warnings);
  note_gaps(record, settings, warnings);
  return record;
}

void start_within(const RecordLog& log, const Record& record, const RecordSettings& settings,
                  Case& c, std::vector<std::string>& warnings) {
  warn_of_mix_column(log, record, c, warnings);
  c.mix_changes = mix_changes_in(log, record, settings, c);
  c.time_origin = record.origin;
  if (record.origin == 0) return;
  if (c.borehole.dead_volume > 0) {
    // Without a flow to go by, the start is when grout began to enter the fracture.
    const bool metered = !log.rows.rate.empty() || !log.rows.volume.empty();
    c.borehole.prefilled = std::min(metered ? PumpedVolume(log.rows).at(record.origin) : infinity,
                                    c.borehole.dead_volume);
  }
  if (!settings.finds_start() || c.injection.stages.empty()) return;
  c.injection.stages = stages_between(pump_periods(c.injection), record.origin, infinity);
  if (c.injection.stages.empty())
    c.injection.stages.push_back({record.time.back(), {0, 0}, {}, {}});
}

void replay(const Record& record, const RecordSettings& settings, Case& c,
            std::vector<std::string>& warnings) {
  const bool by_rate = settings.drive == Quantity::rate;
  std::vector<double> values = by_rate ? rate_of(record) : bridged(record.time, record.pressure);
  if (values.empty()) {
    throw InputError(
        settings.where, "record.drive",
        fmt::format("the record holds no {} to drive the run", by_rate ? "rate" : "pressure"),
        "Drive it by the other, or name the column with --column.");
  }
  const double signed_sum = running_integral(record.time, values).back();
  for (double& one : values) one = std::max(one, 0.0);
  const double sum = running_integral(record.time, values).back();
  if (by_rate && sum - signed_sum > 1e-3 * sum) {
    warnings.push_back(
        fmt::format("The pump never sucks grout back, so the record's rates under zero, {} in all, "
                    "count as zero.",
                    display::litres(sum - signed_sum)));
  }
  if (values.size() > settings.points) {
    warnings.push_back(fmt::format(
        "The record's {} rows are averaged into {} points for the pump, with the same integral. "
        "Raise record.points to replay every row.",
        values.size(), settings.points));
  }
  const double rate_ceiling = c.injection.ceilings.rate;
  c.injection = {{},
                 stages_through(condensed(record.time, values, settings.points),
                                by_rate ? &PumpStage::rate : &PumpStage::pressure)};
  if (settings.pauses_in_gaps) c.injection.stages = paused_in_gaps(record.time, c.injection.stages);
  if (!by_rate && Filling::volume_to_fill(c) > 0)
    fill_at_recorded_rate(record, settings, c, warnings);
  c.stop = {};
  if (!by_rate && rate_ceiling < infinity && error_decay_exponent(c) < least_error_decay_exponent) {
    c.injection.ceilings.rate = rate_ceiling;
    warnings.emplace_back(
        "The grout's viscosity starts from zero, so injection.rate stays as the pump's limit.");
  }
}

}  // namespace groutflow
