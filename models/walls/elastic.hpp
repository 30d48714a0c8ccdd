#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "models/constants.hpp"
#include "models/walls/aperture.hpp"
#include "models/walls/behaviour.hpp"
#include "numerics/dual.hpp"

// A penny-shaped opening in an elastic full space, by Sneddon's solution. With the net pressure p,
//
//   phi(x) = int_0^x y p(y) / sqrt(x^2 - y^2) dy,
//
// a disc of radius a opens by w(r) = 8/(pi E') int_r^a phi(x) / sqrt(x^2 - r^2) dx, and its edge
// has K_I = 2 phi(a) / sqrt(pi a). For a pressure that is uniform on rings, phi is a sum of square
// roots.
//
// The second formula adds up what the walls gain as a disc grows from r to a (Rice's weight
// function method). That holds under a free surface too, with the terms of half_space.hpp in phi,
// and a second such integral for the sliding mode.
namespace groutflow {

struct Elastic {
  double youngs_modulus = 0;  ///< Pa
  double poissons_ratio = 0;
  double toughness = 0;  ///< Pa m^0.5

  static constexpr WallBehaviour behaviour{.deforms = true, .valid_when_jacked = true};

  /// All of the opening is non-local: ElasticDisc gives it.
  template <std::size_t N>
  [[nodiscard]] LocalAperture<N> local_aperture(double initial, double /*effective_stress*/,
                                                const Dual<N>& /*front_radius*/) const {
    return {initial, 0, 0.0};
  }

  [[nodiscard]] double plane_modulus() const {
    return youngs_modulus / (1 - poissons_ratio * poissons_ratio);
  }

  /// The uniform net pressure at which a disc of this radius grows.
  [[nodiscard]] double breakdown(double radius) const;
};

/// K_I over phi, at the edge of a disc.
double intensity_factor(double radius);

/// The share of the sliding mode that counts in a joint, with its derivatives by the two modes' phi
/// or K. Only the open disc slips, so this is a step where K_I passes zero. It is spread over
/// a band of K_I, which keeps the opening continuous as that edge passes a node.
Dual<2> slipping_share(double opening, double sliding);

/// sqrt(K_I^2 + K_II^2) of what counts in a joint, likewise.
Dual<2> joint_intensity(double opening, double sliding);

/// Net pressures on the borehole and on the rings that stretch from its wall to the front.
struct RingLoads {
  double hole_radius = 0;         ///< m
  double penetration = 0;         ///< m
  std::span<const double> faces;  ///< fractions of the penetration, from 0 to 1
  std::vector<double> pressures;  ///< on the borehole, then on each ring
  /// In the open joint beyond the front; it must be negative. Nothing where intact ground is split.
  std::optional<double> beyond;
  std::optional<double> depth{};  ///< under a free surface. Nothing in a full space.
};

/// A quantity with its derivatives by each pressure, and then by the penetration.
struct Response {
  double value = 0;
  std::vector<double> derivatives;
};

/// The opening under a set of loads. A split is open as far as its front. A joint is open where phi
/// is positive, which puts K_I = 0 at its edge; with a toughness, only inside the last radius at
/// which K_I reaches that. The opening is a continuous function of the loads either way.
class ElasticDisc {
 public:
  /// A place on the fractions' scale, and the ring that it lies in. The last "ring" is the ground
  /// beyond the front.
  struct Place {
    double fraction = 0;
    std::size_t ring = 0;
  };

  struct Node {
    Place place;
    double weight = 0;  ///< m
  };

  ElasticDisc(const Elastic& rock, RingLoads loads);

  /// The mean opening of each ring.
  [[nodiscard]] std::vector<Response> ring_openings(bool with_slopes = false) const;

  /// K_I at the front.
  [[nodiscard]] Response front_intensity(bool with_slopes = false) const;

  /// What is held against the toughness at the front: K_I, or sqrt(K_I^2 + K_II^2) under a free
  /// surface. Where K_II alone passes the toughness, the two are equal when K_I is zero.
  [[nodiscard]] Response driving_intensity(bool with_slopes = false) const;

  /// An upper bound on the opening for each pascal.
  [[nodiscard]] double greatest_compliance() const;

  /// Nothing is open beyond this radius.
  [[nodiscard]] double reach() const;

  [[nodiscard]] const Elastic& rock() const { return rock_; }
  [[nodiscard]] const RingLoads& loads() const { return loads_; }
  [[nodiscard]] double radius_at(Place place) const {
    return loads_.hole_radius + place.fraction * loads_.penetration;
  }
  [[nodiscard]] Place place_at(double r) const;
  [[nodiscard]] double phi(Place place) const;
  /// Of the opening and the sliding mode, at nodes in rising order.
  [[nodiscard]] std::vector<std::array<double, 2>> phi(std::span<const Node> nodes) const;

  /// The outer radius squared less the inner, with its derivative by the penetration. Index 0 is
  /// the borehole, then come the rings, and the last is the ground beyond.
  [[nodiscard]] Dual<1> squares(std::size_t index) const {
    if (index == 0) return loads_.hole_radius * loads_.hole_radius;
    if (index == loads_.faces.size()) return infinity;
    const double width = loads_.faces[index] - loads_.faces[index - 1];
    const double middle = radius_at({(loads_.faces[index] + loads_.faces[index - 1]) / 2});
    Dual<1> result(2 * width * loads_.penetration * middle);
    result.slope = {2 * width * (2 * middle - loads_.hole_radius)};
    return result;
  }

  /// How a node's fraction changes with the penetration. Beyond the front, nodes keep their ratio
  /// to its radius.
  [[nodiscard]] double drift(double fraction) const {
    return -std::max(fraction - 1, 0.0) * loads_.hole_radius /
           (loads_.penetration * radius_at({1}));
  }

  /// The points of a quadrature over x, from `start` out to reach().
  [[nodiscard]] std::vector<Node> nodes(Place start) const;

  /// The fraction of phi that counts in a joint, given the greatest K_I from there outwards, with
  /// its derivative by that K_I.
  [[nodiscard]] Dual<1> openness(double greatest_intensity) const;

 private:
  [[nodiscard]] double panel_end(int panel) const;

  Elastic rock_;
  RingLoads loads_;
  bool closed_ = true;
  int panels_ = 0;  ///< of the quadrature beyond the front
};

}  // namespace groutflow
