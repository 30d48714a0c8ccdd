#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "models/constants.hpp"

// What the pump may do at each time.
namespace groutflow {

/// Pa. No grout pump gives more.
inline constexpr double strongest_pump = 1e8;

/// A ceiling that moves evenly over a stage. Infinity is no ceiling.
struct Ramp {
  double from = infinity;
  double to = infinity;

  [[nodiscard]] bool exists() const { return from < infinity; }
  [[nodiscard]] bool rises() const { return to > from; }
  [[nodiscard]] double at(double fraction) const {
    if (from == to) return from;
    return fraction >= 1 ? to : from + fraction * (to - from);
  }
};

struct PumpStage {
  double duration = infinity;  ///< s
  Ramp rate;                   ///< m3/s
  Ramp pressure;               ///< Pa
  Ramp gin;                    ///< Pa m3
};

struct Ceilings {
  double rate = infinity;
  double pressure = infinity;
  double gin = infinity;
};

struct Injection {
  Ceilings ceilings;              ///< these hold throughout
  std::vector<PumpStage> stages;  ///< with none, the pump runs until a stop
};

/// The ceiling that the pump is held by.
enum class Limit { rate, pressure, gin };

std::string_view name(Limit limit);

/// What the pump holds. `closed` is its non-return valve, shut by a pressure above the ceiling.
enum class Control { rate, pressure, gin, closed };

/// An interval of time over which every ceiling is one straight line.
struct PumpPeriod {
  double start = 0;
  double end = infinity;
  Ramp rate;
  Ramp pressure;
  Ramp gin;

  [[nodiscard]] Ceilings at(double time) const;
  [[nodiscard]] bool pause() const { return rate.from == 0 && rate.to == 0; }
  /// Whether the pump carries on from `previous` with no discontinuity.
  [[nodiscard]] bool continues(const PumpPeriod& previous) const;
};

/// The stages under the overall ceilings, cut where a ramp crosses one. Never empty.
std::vector<PumpPeriod> pump_periods(const Injection& injection);

/// The part of the periods between two times, as stages.
std::vector<PumpStage> stages_between(const std::vector<PumpPeriod>& periods, double from,
                                      double to);

/// The period that runs from `time` on, or else the last.
const PumpPeriod& period_at(const std::vector<PumpPeriod>& periods, double time);

/// When the pump first runs with a ceiling above `entry_pressure`, if it ever does.
std::optional<double> first_flow_time(const std::vector<PumpPeriod>& periods,
                                      double entry_pressure);

/// The highest pressure ceiling while the pump runs.
double highest_pressure(const std::vector<PumpPeriod>& periods);

}  // namespace groutflow
