#include "models/surface/overburden.hpp"

#include <algorithm>
#include <boost/math/special_functions/ellint_1.hpp>
#include <boost/math/special_functions/ellint_2.hpp>
#include <cmath>

#include "models/constants.hpp"

namespace groutflow {
namespace {

/// A volume dV at depth h lifts the surface at distance x by 3 dV h^3 / (2 pi (x^2 + h^2)^(5/2)). A
/// slip dS does the same with dS s in place of dV h, where s is the source's distance from the
/// point in the direction of the slip. This is their sum for a ring that is taken as a circle.
double circle_heave(double depth, const OpenedRing& ring, double distance) {
  const boost::math::policies::policy<boost::math::policies::promote_double<false>> in_double;
  const double radius = std::sqrt((ring.inner * ring.inner + ring.outer * ring.outer) / 2);
  const double nearest = (radius - distance) * (radius - distance) + depth * depth;
  const double farthest = nearest + 4 * radius * distance;
  const double modulus = std::sqrt(1 - nearest / farthest);
  const double second_kind = boost::math::ellint_2(modulus, in_double);
  const double sum =
      2 * (nearest + farthest) * second_kind - nearest * boost::math::ellint_1(modulus, in_double);
  const double by_opening =
      depth * depth * depth * sum / (pi * pi * nearest * nearest * farthest * std::sqrt(farthest));
  const double by_slip =
      (3 * depth * depth * second_kind / (pi * pi * nearest * std::sqrt(farthest)) +
       (radius * radius - distance * distance - depth * depth) * by_opening / depth) /
      (2 * radius);
  return ring.volume * by_opening + ring.slip * by_slip;
}

double ring_heave(double depth, const OpenedRing& ring, double distance) {
  const double width = ring.outer - ring.inner;
  const double area = ring_area(ring.inner, width);
  if (distance == 0 && width > 1e-4 * depth) {
    const auto outside = [depth](double r) { return std::pow(1 + r * r / (depth * depth), -1.5); };
    const auto inside = [depth](double r) { return std::pow(r / std::hypot(r, depth), 3); };
    return ring.volume / area * (outside(ring.inner) - outside(ring.outer)) +
           (ring.slip == 0 ? 0 : ring.slip / area * (inside(ring.outer) - inside(ring.inner)));
  }
  // A ring counts as a circle once it is narrow against its distance from the point.
  const double gap = std::max({ring.inner - distance, distance - ring.outer, 0.0});
  if (width < 0.03 * std::hypot(gap, depth)) return circle_heave(depth, ring, distance);
  const double middle = ring.inner + width / 2;
  const double inner_area = ring_area(ring.inner, width / 2);
  const OpenedRing inner{ring.inner, middle, ring.volume * inner_area / area,
                         ring.slip * inner_area / area};
  return ring_heave(depth, inner, distance) +
         ring_heave(depth, {middle, ring.outer, ring.volume - inner.volume, ring.slip - inner.slip},
                    distance);
}

}  // namespace

std::vector<OpenedRing> superposed(std::span<const OpenedRing> rings) {
  struct Edge {
    double radius = 0;
    double step = 0;  ///< in the opening, outwards
    int begun = 0;    ///< rings that begin here, less those that end
    double slip_step = 0;
  };
  std::vector<Edge> edges;
  for (const OpenedRing& ring : rings) {
    if (ring.outer <= ring.inner) continue;
    const double area = ring_area(ring.inner, ring.outer - ring.inner);
    const double opening = ring.volume / area;
    const double slip = ring.slip / area;
    edges.insert(edges.end(), {{ring.inner, opening, 1, slip}, {ring.outer, -opening, -1, -slip}});
  }
  std::ranges::sort(edges, {}, &Edge::radius);
  std::vector<OpenedRing> sum;
  double opening = 0;
  double slip = 0;
  int overlapping = 0;
  for (std::size_t i = 0; i + 1 < edges.size(); ++i) {
    overlapping += edges[i].begun;
    opening = overlapping == 0 ? 0 : opening + edges[i].step;
    slip = overlapping == 0 ? 0 : slip + edges[i].slip_step;
    const double inner = edges[i].radius;
    const double outer = edges[i + 1].radius;
    const double area = ring_area(inner, outer - inner);
    if (outer > inner && opening > 0) sum.push_back({inner, outer, opening * area, slip * area});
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
