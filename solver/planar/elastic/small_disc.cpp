#include "solver/planar/elastic/small_disc.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/walls/elastic_shape.hpp"

namespace groutflow::planar {
namespace {

constexpr std::size_t inner_rings = 14;  // out to the outer radius
constexpr std::size_t outer_rings = 4;   // from there to twice that radius

/// The net pressures on the hole and on each ring between the `faces`, with those apertures.
std::vector<double> net_pressures(const FlowNearHole& flow, const std::vector<double>& faces,
                                  const std::vector<double>& apertures) {
  std::vector<double> falls(apertures.size());
  for (std::size_t i = 0; i < falls.size(); ++i) {
    const double flux = flow.rate / (pi * (faces[i] + faces[i + 1]));
    const double stress =
        flux > 0 ? slot_wall_stress(flow.grout, apertures[i], flux) : flow.grout.yield_stress;
    falls[i] = 2 * stress / apertures[i] * (faces[i + 1] - faces[i]);
  }
  const double to_outer = std::reduce(falls.begin(), falls.begin() + inner_rings);
  double pressure =
      flow.exact ? flow.pressure : std::min(flow.pressure, flow.outer_pressure + to_outer);
  const double scale = to_outer > 0 ? (pressure - flow.outer_pressure) / to_outer : 0;
  std::vector<double> loads{pressure - flow.effective_stress};
  for (std::size_t i = 0; i < falls.size(); ++i) {
    const double middle = std::max(pressure - scale * falls[i] / 2, 0.0) - flow.effective_stress;
    loads.push_back(i < inner_rings ? middle : std::min(middle, 0.0));
    pressure -= scale * falls[i];
  }
  return loads;
}

}  // namespace

double SmallDisc::opening(double distance) const {
  if (radii.empty() || distance >= radius) return 0;
  const auto next = static_cast<std::size_t>(
      std::upper_bound(radii.begin() + 1, radii.end() - 1, distance) - radii.begin());
  const double share = (distance - radii[next - 1]) / (radii[next] - radii[next - 1]);
  return std::lerp(openings[next - 1], openings[next], std::clamp(share, 0.0, 1.0));
}

// Under a set rate the pressure falls as up to the cube of the aperture, so the fixed-point
// iteration is under-relaxed.
SmallDisc small_disc(const Elastic& rock, const FlowNearHole& flow) {
  if (flow.pressure <= flow.effective_stress) return {};
  std::vector<double> faces;
  for (std::size_t i = 0; i <= inner_rings + outer_rings; ++i) {
    const auto inside = static_cast<double>(std::min(i, inner_rings));
    faces.push_back(flow.hole_radius *
                    std::pow(flow.outer_radius / flow.hole_radius, inside / inner_rings) *
                    std::exp2((static_cast<double>(i) - inside) / outer_rings));
  }
  const double length = faces.back() - flow.hole_radius;
  std::vector<double> fractions(faces.size());
  std::ranges::transform(faces, fractions.begin(),
                         [&](double face) { return (face - flow.hole_radius) / length; });
  std::vector<double> apertures(faces.size() - 1, flow.aperture);
  const auto loaded = [&] {
    return ElasticDisc(rock, {flow.hole_radius, length, fractions,
                              net_pressures(flow, faces, apertures), -flow.effective_stress});
  };
  double change = 1;
  for (int round = 0; round < 100 && change > 1e-4; ++round) {
    const std::vector<Response> openings = loaded().ring_openings();
    change = 0;
    for (std::size_t i = 0; i < apertures.size(); ++i) {
      const double ratio = (flow.aperture + openings[i].value) / apertures[i];
      change = std::max(change, std::abs(ratio - 1));
      apertures[i] *= std::pow(ratio, flow.exact ? 1 : 0.3);
    }
  }
  SmallDisc disc{ElasticShape(loaded()).radius()};
  for (std::size_t i = 0; i < apertures.size() && disc.radius > 0; ++i) {
    disc.radii.push_back((faces[i] + faces[i + 1]) / 2);
    disc.openings.push_back(std::max(apertures[i] - flow.aperture, 0.0));
  }
  return disc;
}

}  // namespace groutflow::planar
