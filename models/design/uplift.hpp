#pragma once

#include <array>
#include <string_view>

#include "models/surface/overburden.hpp"

// The uplift limit of Ghazi et al. 2022, doi:10.22065/jsce.2022.339114.2802.
namespace groutflow {

struct JointClass {
  std::string_view name;
  double k1;
};

/// The paper's table 1.
inline constexpr std::array<JointClass, 4> joint_classes{
    {{"very open", 0.38}, {"open", 0.13}, {"tight", 0.06}, {"very tight", 0.03}}};

struct Uplift {
  Overburden ground;
  double spread = 0;
  double k1 = 1;  ///< the share of the disc that the grout fills

  /// The cone's weight against that of the cylinder over the disc.
  [[nodiscard]] double k2() const;
  /// With the mean of the cone's two ends for its section. It is too large, and so unsafe.
  [[nodiscard]] double approximate_k2() const;

  [[nodiscard]] double max_pressure() const;
  [[nodiscard]] double max_gin(double aperture) const;

  /// Safe while it is under k2().
  [[nodiscard]] double normalised(double pressure) const;
};

}  // namespace groutflow
