#include "models/walls/elastic_shape.hpp"

#include <algorithm>
#include <cmath>

#include "models/constants.hpp"
#include "models/walls/half_space.hpp"
#include "numerics/quadrature.hpp"

namespace groutflow {

ElasticShape::ElasticShape(ElasticDisc disc) : disc_(std::move(disc)) {
  if (disc_.reach() == 0) return;
  if (!disc_.loads().beyond) {
    edge_ = {disc_.reach(), disc_.driving_intensity().value};
    return;
  }
  std::vector<Point> intensities;
  std::vector<ElasticDisc::Node> nodes = disc_.nodes({});
  nodes.insert(nodes.begin(), ElasticDisc::Node{});
  nodes.push_back({disc_.place_at(disc_.reach())});
  const auto phi = disc_.phi(nodes);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const double x = disc_.radius_at(nodes[i].place);
    const auto [opening, sliding] = phi[i];
    // With no toughness the edge stands where K_I passes zero, whatever K_II is.
    const bool mixed = sliding != 0 && disc_.rock().toughness > 0;
    intensities.push_back(
        {x, intensity_factor(x) * (mixed ? joint_intensity(opening, sliding).value : opening)});
  }

  const double toughness = disc_.rock().toughness;
  Point peak;
  openness_.resize(intensities.size());
  for (std::size_t i = intensities.size(); i-- > 0;) {
    const Point& here = intensities[i];
    if (here.y > toughness && peak.y <= toughness) {
      const Point& next = intensities[std::min(i + 1, intensities.size() - 1)];
      edge_ = {next.y < here.y ? std::lerp(here.x, next.x, (here.y - toughness) / (here.y - next.y))
                               : here.x,
               toughness};
    }
    if (here.y > peak.y) peak = here;
    openness_[i] = {here.x, disc_.openness(peak.y).value};
  }
  peak_intensity_ = peak.y;
  // Under its toughness, the joint is shut or has only begun to open.
  if (edge_.x == 0) edge_ = {openness_.front().y > 0 ? peak.x : 0, peak.y};
}

double ElasticShape::openness_at(ElasticDisc::Place place) const {
  return std::lower_bound(openness_.begin(), openness_.end() - 1, disc_.radius_at(place),
                          [](const Point& point, double x) { return point.x < x; })
      ->y;
}

double ElasticShape::open_phi(ElasticDisc::Place place, double phi) const {
  return openness_.empty() ? phi : std::max(phi, 0.0) * openness_at(place);
}

std::vector<ElasticShape::Load> ElasticShape::loads_from(ElasticDisc::Place start) const {
  const std::vector<ElasticDisc::Node> nodes = disc_.nodes(start);
  const auto phi = disc_.phi(nodes);
  std::vector<Load> loads;
  loads.reserve(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const ElasticDisc::Place& place = nodes[i].place;
    auto [opening, sliding] = phi[i];
    if (sliding != 0 && !openness_.empty())
      sliding *= slipping_share(opening, sliding).value * openness_at(place);
    loads.push_back({disc_.radius_at(place),
                     (place.fraction - start.fraction) * disc_.loads().penetration,
                     nodes[i].weight,
                     {open_phi(place, opening), sliding}});
  }
  return loads;
}

double ElasticShape::opening(double r) const {
  if (r >= disc_.reach()) return 0;
  // Taking out phi(r), whose part has a closed form, leaves an integrand that is finite at r.
  const ElasticDisc::Place start = disc_.place_at(r);
  const double own = open_phi(start, disc_.phi(start));
  const double at = disc_.radius_at(start);
  const std::optional<double> depth = disc_.loads().depth;
  double sum = own * std::acosh(std::max(disc_.reach() / at, 1.0));
  for (const Load& load : loads_from(start)) {
    if (load.distance <= 0) continue;
    const double root = std::sqrt(load.distance * (2 * at + load.distance));
    sum += load.weight * (load.phi[opening_mode] - own) / root;
    if (!depth) continue;
    const SurfaceTerms terms = surface_terms(Traction::pressure, load.radius / *depth);
    for (const Mode mode : both_modes)
      sum += load.weight * load.phi.at(mode) * terms.slope(mode, root / load.radius) / root;
  }
  return std::max(8 * sum / (pi * disc_.rock().plane_modulus()), 0.0);
}

double ElasticShape::volume_beyond(double r) const {
  if (r >= disc_.reach()) return 0;
  const std::optional<double> depth = disc_.loads().depth;
  double sum = 0;
  for (const Load& load : loads_from(disc_.place_at(r))) {
    const double root = std::sqrt(load.distance * (2 * load.radius - load.distance));
    sum += load.weight * load.phi[opening_mode] * root;
    if (!depth || load.phi == std::array<double, 2>{}) continue;
    const SurfaceTerms terms = surface_terms(Traction::pressure, load.radius / *depth);
    for (const Mode mode : both_modes)
      sum += load.weight * load.phi.at(mode) * load.radius * terms.value(mode, root / load.radius);
  }
  return 16 * sum / disc_.rock().plane_modulus();
}

// The weight functions give the integral of slip/r over all that lies beyond each radius.
std::vector<double> ElasticShape::slips(std::span<const double> radii) const {
  std::vector<double> beyond(radii.size());
  for (const Load& load : loads_from({})) {
    const auto [opening, sliding] = load.phi;
    if (opening == 0 && sliding == 0) continue;
    SurfaceTerms terms =
        surface_terms(Traction::shear, load.radius / disc_.loads().depth.value_or(infinity));
    // One series for both modes halves the work.
    auto& series = terms.coefficients[opening_mode];
    for (std::size_t n = 0; n < terms.size; ++n)
      series.at(n) = opening * series.at(n) + sliding * terms.coefficients[sliding_mode].at(n);
    for (std::size_t i = 0; i < radii.size() && radii[i] < load.radius; ++i) {
      const double eta =
          std::sqrt((load.radius - radii[i]) * (load.radius + radii[i])) / load.radius;
      beyond[i] += load.weight * (sliding * eta + terms.value(opening_mode, eta));
    }
  }
  std::vector<double> rings;
  for (std::size_t i = 0; i + 1 < radii.size(); ++i)
    rings.push_back(8 * (radii[i] + radii[i + 1]) * (beyond[i] - beyond[i + 1]) /
                    disc_.rock().plane_modulus());
  return rings;
}

// The rock outside an open disc is pulled apart by (2/pi) int_0^a x phi(x) / (r^2 - x^2)^(3/2) dx.
double ElasticShape::contact_stress(double r) const {
  const RingLoads& loads = disc_.loads();
  const double own = -loads.pressures[disc_.place_at(r).ring + 1];
  if (radius() == 0) return own;
  const auto pull = [r](double x, double phi) { return x * phi / std::pow(r * r - x * x, 1.5); };
  const double under_hole = open_phi({}, disc_.phi(ElasticDisc::Place{})) / loads.hole_radius;
  double sum =
      integrate([&](double x) { return pull(x, under_hole * x); }, 0, loads.hole_radius, 1e-6);
  for (const Load& load : loads_from({})) {
    if (load.radius < r) sum += load.weight * pull(load.radius, load.phi[opening_mode]);
  }
  return own - 2 * sum / pi;
}

}  // namespace groutflow
