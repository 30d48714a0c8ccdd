#pragma once

namespace groutflow {

/// Litres a minute for each metre of hole, scaled to an effective pressure of 1 MPa.
inline double lugeon_value(double rate, double stage_length, double effective_pressure) {
  return rate > 0 ? rate * 6e4 / stage_length * 1e6 / effective_pressure : 0;
}

}  // namespace groutflow
