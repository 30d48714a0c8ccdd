#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "models/grout/slot_flow.hpp"
#include "models/grout/time_law.hpp"

namespace groutflow {

/// What the time in a grout's laws counts.
enum class Clock {
  elapsed,  ///< since the run began, the same everywhere: a batch-mixed grout
  age       ///< since each parcel entered the fracture: a grout mixed at the hole
};

/// A Herschel-Bulkley grout. With a flow index of 1 the consistency is the viscosity.
struct Grout {
  TimeLaw consistency;   ///< Pa s^n
  TimeLaw yield_stress;  ///< Pa
  double flow_index = 1;
  Clock clock = Clock::elapsed;
  double hose_time = 0;               ///< s, the age of a parcel as it enters
  double density = 1500;              ///< kg/m3
  std::optional<double> valid_until;  ///< s, where the measured curves end
  double minimum_aperture = 0;        ///< m, that its grains can enter

  [[nodiscard]] bool newtonian() const { return flow_index == 1 && is_zero(yield_stress); }

  [[nodiscard]] bool steady() const {
    return is_constant(consistency) && is_constant(yield_stress);
  }
  [[nodiscard]] bool varies_with_age() const { return clock == Clock::age && !steady(); }

  /// The time on the laws' clock of the grout that entered at `entry`.
  [[nodiscard]] double clock_time(double now, double entry) const {
    return clock == Clock::age ? now - entry + hose_time : now;
  }
};

/// At a time on the laws' clock.
inline Rheology rheology_at(const Grout& grout, double time) {
  return {evaluate(grout.consistency, time).value, evaluate(grout.yield_stress, time).value,
          grout.flow_index};
}

/// Pa s, or with the power of its flow index.
std::string consistency_unit(const Grout& grout);

struct GroutPreset {
  std::string_view name;
  PowerLaw viscosity;
};

/// Cement-silicate grouts by volume ratio: Zhang et al. 2018, equation 31.
inline constexpr std::array<GroutPreset, 3> grout_presets{{
    {"cs-1:1", {0.003182, 2.23}},
    {"cs-2:1", {0.0008427, 2.694}},
    {"cs-3:1", {0.01864, 2.066}},
}};

}  // namespace groutflow
