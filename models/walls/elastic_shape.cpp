#include "models/walls/elastic_shape.hpp"

#include <algorithm>
#include <cmath>

#include "models/constants.hpp"
#include "numerics/quadrature.hpp"

namespace groutflow {

ElasticShape::ElasticShape(ElasticDisc disc) : disc_(std::move(disc)) {
  if (disc_.reach() == 0) return;
  if (!disc_.loads().beyond) {
    edge_ = {disc_.reach(), disc_.front_intensity().value};
    return;
  }
  std::vector<Point> intensities;
  std::vector<ElasticDisc::Node> nodes = disc_.nodes({});
  nodes.insert(nodes.begin(), ElasticDisc::Node{});
  nodes.push_back({disc_.place_at(disc_.reach())});
  const std::vector<double> phi = disc_.phi(nodes);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const double x = disc_.radius_at(nodes[i].place);
    intensities.push_back({x, intensity_factor(x) * phi[i]});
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

double ElasticShape::open_phi(ElasticDisc::Place place, double phi) const {
  if (openness_.empty()) return phi;
  const auto next = std::lower_bound(openness_.begin(), openness_.end() - 1, disc_.radius_at(place),
                                     [](const Point& point, double x) { return point.x < x; });
  return std::max(phi, 0.0) * next->y;
}

std::vector<ElasticShape::Load> ElasticShape::loads_from(ElasticDisc::Place start) const {
  const std::vector<ElasticDisc::Node> nodes = disc_.nodes(start);
  const std::vector<double> phi = disc_.phi(nodes);
  std::vector<Load> loads;
  loads.reserve(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const ElasticDisc::Place& place = nodes[i].place;
    loads.push_back({disc_.radius_at(place),
                     (place.fraction - start.fraction) * disc_.loads().penetration, nodes[i].weight,
                     open_phi(place, phi[i])});
  }
  return loads;
}

double ElasticShape::opening(double r) const {
  if (r >= disc_.reach()) return 0;
  // Taking out phi(r), whose part has a closed form, leaves an integrand that is finite at r.
  const ElasticDisc::Place start = disc_.place_at(r);
  const double own = open_phi(start, disc_.phi(start));
  const double at = disc_.radius_at(start);
  double sum = own * std::acosh(std::max(disc_.reach() / at, 1.0));
  for (const Load& load : loads_from(start)) {
    if (load.distance > 0)
      sum += load.weight * (load.phi - own) / std::sqrt(load.distance * (2 * at + load.distance));
  }
  return std::max(8 * sum / (pi * disc_.rock().plane_modulus()), 0.0);
}

double ElasticShape::volume_beyond(double r) const {
  if (r >= disc_.reach()) return 0;
  double sum = 0;
  for (const Load& load : loads_from(disc_.place_at(r)))
    sum += load.weight * load.phi * std::sqrt(load.distance * (2 * load.radius - load.distance));
  return 16 * sum / disc_.rock().plane_modulus();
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
    if (load.radius < r) sum += load.weight * pull(load.radius, load.phi);
  }
  return own - 2 * sum / pi;
}

}  // namespace groutflow
