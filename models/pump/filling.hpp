#pragma once

#include "models/case.hpp"
#include "models/result.hpp"

// Filling the hose and the hole, before grout reaches a joint. That needs no pressure, so it goes
// at the pump's ceiling on the rate, or at once if there is none.
namespace groutflow {

class Filling {
 public:
  Filling(const Injection& injection, double dead_volume);
  explicit Filling(const Case& c) : Filling(c.injection, volume_to_fill(c)) {}

  static double volume_to_fill(const Case& c) {
    return c.borehole.dead_volume - c.borehole.prefilled;
  }

  /// When the hole is full. Infinite if the pump's schedule ends first.
  [[nodiscard]] double end() const { return end_; }
  /// The part of the dead volume that is full at a time.
  [[nodiscard]] double volume(double time) const;
  /// The rate at which it fills just before a time.
  [[nodiscard]] double rate(double time) const;

  /// The pump as the joints feel it: a pause until the hole is full.
  [[nodiscard]] Injection felt_by_joints() const;

 private:
  std::vector<PumpPeriod> periods_;
  double dead_volume_;
  double end_ = infinity;
};

/// The case that a solver runs: each pump pauses until its hole is full. A change of mix within
/// that time is given by its volume.
Case after_filling(Case c);

/// Gives a run of after_filling() the time at which its only hole was full, or the right remark if
/// it ended before that.
void note_filling(const Case& c, RunResult& result);

}  // namespace groutflow
