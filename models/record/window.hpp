#pragma once

#include <optional>

#include "models/record/record.hpp"

// The parts of a rig's log that say nothing of the ground: docs/guides/records.md.
namespace groutflow {

/// The rows before `end` are no grouting.
struct LeadIn {
  enum class Sign {
    idle,              ///< nothing flows
    level_pressure,    ///< grout flows at a level pressure, which then jumps
    falling_pressure,  ///< the pressure falls while the flow holds, as the hole is not yet full
  };

  Sign sign = Sign::idle;
  double end = 0;
  double volume = 0;  ///< pumped until then
};

/// Finds the filling of the hose and the hole, or else the wait for the pump to start. A falling
/// pressure is no sign if the ground `splits`, because a split needs most pressure at first.
std::optional<LeadIn> lead_in_of(const Record& log, bool splits);

/// The time of the last row before a valve is shut for good: the flow ends abruptly, and the
/// pressure comes to a level. A flow that dies away, as at refusal, is no such end.
std::optional<double> last_row_before_shut_valve(const Record& log);

}  // namespace groutflow
