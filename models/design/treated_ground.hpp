#pragma once

#include <numbers>

// Ground that holds set grout, as a mixture of the two.
namespace groutflow {

struct TreatedGround {
  double replacement_ratio = 0;  ///< the grout's share of the volume

  /// With holes on a square or a triangular grid, each of which puts `take` into a layer.
  static TreatedGround of(double take, double spacing, bool triangular, double thickness);

  /// A modulus or a strength where the two strain alike, as columns do: the upper bound.
  [[nodiscard]] double in_parallel(double soil, double grout) const {
    return replacement_ratio * grout + (1 - replacement_ratio) * soil;
  }

  /// A modulus where the two carry the same stress, as flat veins do: the lower bound.
  [[nodiscard]] double in_series(double soil, double grout) const {
    return 1 / in_parallel(1 / soil, 1 / grout);
  }

  /// The settlement against that of the untreated ground, where the grout carries `concentration`
  /// times the stress in the soil.
  [[nodiscard]] double settlement_ratio(double concentration) const {
    return 1 / in_parallel(1, concentration);
  }
};

inline TreatedGround TreatedGround::of(double take, double spacing, bool triangular,
                                       double thickness) {
  return {take / (spacing * spacing * (triangular ? std::numbers::sqrt3 / 2 : 1) * thickness)};
}

}  // namespace groutflow
