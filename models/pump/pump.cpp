#include "models/pump/pump.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace groutflow {
namespace {

/// The part of `ramp` between two fractions of its stage, on one side of `ceiling` throughout.
Ramp capped_part(const Ramp& ramp, double from, double to, double ceiling) {
  if (ramp.at((from + to) / 2) >= ceiling) return {ceiling, ceiling};
  return {std::min(ramp.at(from), ceiling), std::min(ramp.at(to), ceiling)};
}

/// Fractions of the stage, from 0 to 1, between which no ramp crosses an overall ceiling.
std::vector<double> cuts(const PumpStage& stage, const Ceilings& overall) {
  std::vector<double> fractions{0, 1};
  for (const auto& [ramp, ceiling] :
       {std::pair{stage.rate, overall.rate}, std::pair{stage.pressure, overall.pressure},
        std::pair{stage.gin, overall.gin}}) {
    if (ramp.from == ramp.to) continue;
    const double fraction = (ceiling - ramp.from) / (ramp.to - ramp.from);
    const auto same = [fraction](double other) { return std::abs(other - fraction) < 1e-12; };
    if (fraction > 0 && fraction < 1 && std::none_of(fractions.begin(), fractions.end(), same)) {
      fractions.push_back(fraction);
    }
  }
  std::sort(fractions.begin(), fractions.end());
  return fractions;
}

}  // namespace

std::string_view name(Limit limit) {
  if (limit == Limit::rate) return "rate";
  return limit == Limit::pressure ? "pressure" : "gin";
}

Ceilings PumpPeriod::at(double time) const {
  const double fraction = (time - start) / (end - start);
  return {rate.at(fraction), pressure.at(fraction), gin.at(fraction)};
}

bool PumpPeriod::continues(const PumpPeriod& previous) const {
  return rate.from == previous.rate.to && pressure.from == previous.pressure.to &&
         gin.from == previous.gin.to && pause() == previous.pause();
}

std::vector<PumpPeriod> pump_periods(const Injection& injection) {
  const std::vector<PumpStage> endless(1);
  const Ceilings& overall = injection.ceilings;
  std::vector<PumpPeriod> periods;
  double time = 0;
  for (const PumpStage& stage : injection.stages.empty() ? endless : injection.stages) {
    const double stage_start = time;
    const std::vector<double> fractions = cuts(stage, overall);
    for (std::size_t i = 1; i < fractions.size(); ++i) {
      const double from = fractions[i - 1];
      const double to = fractions[i];
      const double end = stage_start + to * stage.duration;
      if (end <= time) continue;
      periods.push_back({time, end, capped_part(stage.rate, from, to, overall.rate),
                         capped_part(stage.pressure, from, to, overall.pressure),
                         capped_part(stage.gin, from, to, overall.gin)});
      time = end;
    }
  }
  return periods;
}

std::vector<PumpStage> stages_between(const std::vector<PumpPeriod>& periods, double from,
                                      double to) {
  std::vector<PumpStage> stages;
  for (const PumpPeriod& period : periods) {
    const double start = std::max(period.start, from);
    const double end = std::min(period.end, to);
    if (end <= start) continue;
    const Ceilings first = period.at(start);
    const Ceilings last = period.at(end);
    stages.push_back({end - start,
                      {first.rate, last.rate},
                      {first.pressure, last.pressure},
                      {first.gin, last.gin}});
  }
  return stages;
}

const PumpPeriod& period_at(const std::vector<PumpPeriod>& periods, double time) {
  return *std::upper_bound(
      periods.begin(), periods.end() - 1, time,
      [](double wanted, const PumpPeriod& one) { return wanted < one.end * (1 - 1e-12); });
}

std::optional<double> first_flow_time(const std::vector<PumpPeriod>& periods,
                                      double entry_pressure) {
  for (const PumpPeriod& period : periods) {
    const Ramp& pressure = period.pressure;
    if (period.pause()) continue;
    if (pressure.from > entry_pressure) return period.start;
    if (pressure.to > entry_pressure) {
      const double fraction = (entry_pressure - pressure.from) / (pressure.to - pressure.from);
      return period.start + fraction * (period.end - period.start);
    }
  }
  return std::nullopt;
}

double highest_pressure(const std::vector<PumpPeriod>& periods) {
  double highest = 0;
  for (const PumpPeriod& period : periods) {
    if (!period.pause()) highest = std::max({highest, period.pressure.from, period.pressure.to});
  }
  return highest;
}

}  // namespace groutflow
