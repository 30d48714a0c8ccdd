#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "solver/radial/newton.hpp"

namespace groutflow::radial {

/// The equations of one joint in a Runge-Kutta stage.
struct JointSystem {
  std::size_t joint = 0;
  RungeKuttaStage stage;
  /// Whether it shares the hole's pressure. If not, `stage` says what is held at its mouth.
  bool shares = false;
  Solution solution{};  ///< a guess, and then the answer
  std::vector<NodeOutcome> outcome{};
};

/// What the pump holds for the joints together.
struct PumpCondition {
  Control control = Control::rate;
  double target = 0;  ///< the volume delivered since the step began, the pressure, or the GIN
};

/// Solves a Runge-Kutta stage for the joints of a hole.
///
/// Joints that share the hole's pressure are solved together by Newton's method. In each iteration,
/// a joint's linear system is reduced to its rate as a linear function of that pressure (a Schur
/// complement), so the cost is in proportion to the number of joints. No joint gives grout back:
/// one whose own pressure is above the hole's is closed, and an active-set method finds which those
/// are.
class BoreholeNewton {
 public:
  /// `joint_cases` are those of joint_cases_of(). Only a single joint can be solved by SNES.
  BoreholeNewton(const Ranks& ranks, const std::vector<Case>& joint_cases);
  ~BoreholeNewton();
  BoreholeNewton(const BoreholeNewton&) = delete;
  BoreholeNewton& operator=(const BoreholeNewton&) = delete;
  BoreholeNewton(BoreholeNewton&&) = delete;
  BoreholeNewton& operator=(BoreholeNewton&&) = delete;

  /// Returns the hole's pressure, or nothing if Newton's method fails, which leaves the guesses as
  /// they were. The `stage.control` of a joint that shares is `pressure` or `closed`: a guess on
  /// entry, and the answer on return. If no joint shares, the hole has the lowest of their
  /// pressures.
  std::optional<double> solve(std::span<JointSystem> systems, const PumpCondition& pump);

  /// Why the last solve that failed did so.
  [[nodiscard]] std::string failure() const;
  [[nodiscard]] int iterations() const;

 private:
  class Coupled;
  std::unique_ptr<Newton> single_;
  std::unique_ptr<Coupled> coupled_;
};

}  // namespace groutflow::radial
