#pragma once

#include <array>
#include <cstddef>

// What a free surface adds to the weight functions of a level, penny-shaped crack.
//
// Take a crack of radius x under a unit pressure outside the radius r, and let
// eta = sqrt(1 - r^2/x^2). In a full space its edge has phi = x eta, in the terms of elastic.hpp,
// and no shear. Under a free surface, the opening mode (I) and the sliding mode (II) each gain
// x eta^3 g(eta). The two functions g depend on x/depth alone.
namespace groutflow {

enum Mode : std::size_t { opening_mode, sliding_mode };
inline constexpr std::array<Mode, 2> both_modes{opening_mode, sliding_mode};

/// The two functions g, as polynomials in 2 eta^2 - 1.
struct SurfaceTerms {
  static constexpr std::size_t capacity = 36;

  std::size_t size = 0;
  std::array<std::array<double, capacity>, 2> coefficients{};  ///< by Mode, from the constant on

  /// eta^3 g(eta), and its derivative by eta.
  [[nodiscard]] double value(Mode mode, double eta) const;
  [[nodiscard]] double slope(Mode mode, double eta) const;
};

/// By Betti's reciprocal theorem, the terms for a pressure also give the opening, and those for a
/// shear that grows as r/x give the slip. In a full space, that shear has x eta in the sliding
/// mode.
enum class Traction { pressure, shear };

/// A row of the table of terms. It is computed when it is first needed.
const SurfaceTerms& table_row(Traction traction, std::size_t row);

/// How the terms of a radius follow from consecutive rows of that table.
struct TablePlace {
  static constexpr std::size_t rows = 6;

  explicit TablePlace(double radius_over_depth);

  std::size_t first_row = 0;
  std::array<double, rows> weights{};
  std::array<double, rows> by_log_radius{};
};

SurfaceTerms surface_terms(Traction traction, double radius_over_depth);

}  // namespace groutflow
