#pragma once

#include <optional>
#include <vector>

#include "models/constants.hpp"

// The true vertical depth of places along a hole. An inclination is the angle below the horizontal,
// so a vertical hole has a right angle and a rising one is negative.
namespace groutflow {

/// A straight part of a hole. Its ends are depths along the hole.
struct HoleSection {
  double top = 0;
  double base = infinity;
  double inclination = pi / 2;
};

class HolePath {
 public:
  /// A straight hole.
  explicit HolePath(double inclination = pi / 2) : legs_{{0, inclination, false}} {}

  /// One section at least, in any order. An overlap or a gap takes the flatter of the sections
  /// concerned, which gives the lesser cover. The first and last sections also hold beyond their
  /// ends.
  explicit HolePath(std::vector<HoleSection> sections);

  /// Below the collar.
  [[nodiscard]] double vertical_depth(double along) const;
  [[nodiscard]] double inclination_at(double along) const;
  [[nodiscard]] bool vertical() const;

  /// Whether no part of the hole up to there is level or rises.
  [[nodiscard]] bool descends_to(double along) const;

  /// Where the first gap or overlap begins, if there is one before `along`.
  [[nodiscard]] std::optional<double> first_assumed(double along) const;

 private:
  /// It reaches to the next one's top.
  struct Leg {
    double top = 0;
    double inclination = 0;
    bool assumed = false;
  };

  std::vector<Leg> legs_;
};

}  // namespace groutflow
