#pragma once

#include <vector>

#include "models/walls/elastic.hpp"
#include "numerics/roots.hpp"

namespace groutflow {

/// An elastic opening from point to point, for radii from the borehole's wall outwards.
class ElasticShape {
 public:
  explicit ElasticShape(ElasticDisc disc);

  [[nodiscard]] const ElasticDisc& disc() const { return disc_; }

  /// Of the open disc; zero if the joint is closed.
  [[nodiscard]] double radius() const { return edge_.x; }
  /// At its edge. In a joint that its toughness keeps shut, the most that any edge would have.
  [[nodiscard]] double stress_intensity() const { return edge_.y; }
  /// In a joint, the most that any edge would have.
  [[nodiscard]] double peak_intensity() const { return peak_intensity_; }

  [[nodiscard]] double opening(double r) const;
  [[nodiscard]] double volume_beyond(double r) const;

  /// Under a free surface: OpenedRing::slip of the rings between rising radii.
  [[nodiscard]] std::vector<double> slips(std::span<const double> radii) const;

  /// The stress that the walls pass to each other at a radius outside the open disc, in a full
  /// space.
  [[nodiscard]] double contact_stress(double r) const;

 private:
  /// A point of the quadrature.
  struct Load {
    double radius = 0;
    double distance = 0;  ///< from the quadrature's start
    double weight = 0;
    std::array<double, 2> phi{};  ///< of each mode, as much of it as counts
  };

  [[nodiscard]] double open_phi(ElasticDisc::Place place, double phi) const;
  /// The fraction of phi that counts in a joint.
  [[nodiscard]] double openness_at(ElasticDisc::Place place) const;
  [[nodiscard]] std::vector<Load> loads_from(ElasticDisc::Place start) const;

  ElasticDisc disc_;
  Point edge_;
  double peak_intensity_ = 0;
  std::vector<Point> openness_;  ///< by radius, for a joint
};

}  // namespace groutflow
