#include "models/surface/overburden.hpp"

#include <algorithm>
#include <boost/math/special_functions/ellint_1.hpp>
#include <boost/math/special_functions/ellint_2.hpp>
#include <cmath>

#include "models/constants.hpp"

namespace groutflow {
namespace {

/// A volume dV at depth h lifts the surface at distance x by 3 dV h^3 / (2 pi (x^2 + h^2)^(5/2)).
/// This is that for a unit volume spread round a circle.
double circle_heave(double depth, double radius, double distance) {
  const boost::math::policies::policy<boost::math::policies::promote_double<false>> in_double;
  const double nearest = (radius - distance) * (radius - distance) + depth * depth;
  const double farthest = nearest + 4 * radius * distance;
  const double modulus = std::sqrt(1 - nearest / farthest);
  const double sum = 2 * (nearest + farthest) * boost::math::ellint_2(modulus, in_double) -
                     nearest * boost::math::ellint_1(modulus, in_double);
  return depth * depth * depth * sum /
         (pi * pi * nearest * nearest * farthest * std::sqrt(farthest));
}

double ring_heave(double depth, const OpenedRing& ring, double distance) {
  const double width = ring.outer - ring.inner;
  const double area = ring_area(ring.inner, width);
  if (distance == 0 && width > 1e-4 * depth) {
    const auto outside = [depth](double r) { return std::pow(1 + r * r / (depth * depth), -1.5); };
    return ring.volume / area * (outside(ring.inner) - outside(ring.outer));
  }
  // A ring counts as a circle once it is narrow against its distance from the point.
  const double gap = std::max({ring.inner - distance, distance - ring.outer, 0.0});
  if (width < 0.03 * std::hypot(gap, depth)) {
    const double radius = std::sqrt((ring.inner * ring.inner + ring.outer * ring.outer) / 2);
    return ring.volume * circle_heave(depth, radius, distance);
  }
  const double middle = ring.inner + width / 2;
  const double inner_volume = ring.volume * ring_area(ring.inner, width / 2) / area;
  return ring_heave(depth, {ring.inner, middle, inner_volume}, distance) +
         ring_heave(depth, {middle, ring.outer, ring.volume - inner_volume}, distance);
}

}  // namespace

std::vector<OpenedRing> superposed(std::span<const OpenedRing> rings) {
  struct Edge {
    double radius = 0;
    double step = 0;  ///< in the opening, outwards
    int begun = 0;    ///< rings that begin here, less those that end
  };
  std::vector<Edge> edges;
  for (const OpenedRing& ring : rings) {
    if (ring.outer <= ring.inner) continue;
    const double opening = ring.volume / ring_area(ring.inner, ring.outer - ring.inner);
    edges.insert(edges.end(), {{ring.inner, opening, 1}, {ring.outer, -opening, -1}});
  }
  std::ranges::sort(edges, {}, &Edge::radius);
  std::vector<OpenedRing> sum;
  double opening = 0;
  int overlapping = 0;
  for (std::size_t i = 0; i + 1 < edges.size(); ++i) {
    overlapping += edges[i].begun;
    opening = overlapping == 0 ? 0 : opening + edges[i].step;
    const double inner = edges[i].radius;
    const double outer = edges[i + 1].radius;
    if (outer > inner && opening > 0)
      sum.push_back({inner, outer, opening * ring_area(inner, outer - inner)});
  }
  return sum;
}

double Overburden::cone_weight(double radius) const {
  const double flare = depth * std::tan(cone_angle);
  return vertical_stress() * pi * (radius * radius + radius * flare + flare * flare / 3);
}

double Overburden::heave(std::span<const OpenedRing> rings, double distance) const {
  double sum = 0;
  for (const OpenedRing& ring : rings) {
    if (ring.volume > 0) sum += ring_heave(depth, ring, distance);
  }
  return sum;
}

}  // namespace groutflow
