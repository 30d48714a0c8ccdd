#include "models/walls/elastic.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "models/constants.hpp"
#include "numerics/roots.hpp"

namespace groutflow {
namespace {

/// A joint with a toughness would spring open. It opens instead as K_I passes through this band on
/// either side of the toughness.
constexpr double toughness_band = 0.1;

/// A joint begins to slip as K_I passes through this fraction of K_II on either side of zero.
constexpr double slipping_band = 0.3;

constexpr std::array<Point, 3> gauss{
    {{0.1127016653792583, 5.0 / 18}, {0.5, 8.0 / 18}, {0.8872983346207417, 5.0 / 18}}};

}  // namespace

double intensity_factor(double radius) { return 2 / std::sqrt(pi * radius); }

Dual<2> slipping_share(double opening, double sliding) {
  const double band = slipping_band * std::abs(sliding);
  if (std::abs(opening) >= band) return opening > 0 ? 1 : 0;
  return 0.5 + std::copysign(0.5 / slipping_band, sliding) * Dual<2>::variable(opening, 0) /
                   Dual<2>::variable(sliding, 1);
}

Dual<2> joint_intensity(double opening, double sliding) {
  const Dual<2> first = opening > 0 ? Dual<2>::variable(opening, 0) : 0.0;
  const Dual<2> second = slipping_share(opening, sliding) * Dual<2>::variable(sliding, 1);
  const Dual<2> squares = first * first + second * second;
  return squares.value > 0 ? sqrt(squares) : 0.0;
}

double Elastic::breakdown(double radius) const {
  return toughness / (intensity_factor(radius) * radius);
}

ElasticDisc::ElasticDisc(const Elastic& rock, RingLoads loads)
    : rock_(rock), loads_(std::move(loads)) {
  loads_.pressures.push_back(loads_.beyond.value_or(0));
  const bool pressed = *std::max_element(loads_.pressures.begin(), loads_.pressures.end()) > 0;
  closed_ = loads_.penetration <= 0 || (loads_.beyond && !pressed);
  if (closed_ || !loads_.beyond) return;

  // Suction behind the front can shut the joint there and leave it open further out. With T the
  // greatest load outside any face, and d = sqrt(x^2 - R^2), phi beyond the front is under
  // T/d + d times the pressure there.
  double load = 0;
  double greatest = 0;
  for (std::size_t k = loads_.faces.size(); k-- > 0;) {
    load += loads_.pressures[k] * squares(k).value / 2;
    greatest = std::max(greatest, load);
  }
  const double front = radius_at({1});
  // A thin plate is held down only by the moment of that pressure, so it lifts further.
  const double lifted = -greatest / *loads_.beyond;
  const double last = std::sqrt(
      front * front +
      (loads_.depth ? 2 * (lifted + std::sqrt(lifted * (lifted + front * front))) : lifted));
  while (greatest > 0 && panels_ < 200 && radius_at({panel_end(panels_)}) < last) ++panels_;
  // Under a free surface that is only an estimate: the moment of a pressure near the hole can lift
  // the ground beyond the front even while the net force holds it down.
  const auto slips_at_reach = [this] {
    const auto [opening, sliding] = phi(std::array{Node{place_at(reach())}}).front();
    return slipping_share(opening, sliding).value > 0;
  };
  while (loads_.depth && panels_ < 200 && slips_at_reach()) ++panels_;
}

/// The panels beyond the front grow ever wider. Under a free surface the slip ends abruptly at the
/// edge, so they soon grow only in proportion to their radius.
double ElasticDisc::panel_end(int panel) const {
  if (panel == 0) return 1;
  const int fast = loads_.depth ? std::min(panel, 11) : panel;
  double beyond = 5e-4 * std::pow(1.5, fast);
  if (panel > fast) beyond = (1 + beyond) * std::pow(1.04, panel - fast) - 1;
  return 1 + beyond * radius_at({1}) / loads_.penetration;
}

double ElasticDisc::reach() const { return closed_ ? 0 : radius_at({panel_end(panels_)}); }

double ElasticDisc::greatest_compliance() const {
  const double plate = loads_.depth ? std::pow(1 + reach() / *loads_.depth / 2, 3) : 1;
  return 3 * plate * reach() / rock_.plane_modulus();
}

ElasticDisc::Place ElasticDisc::place_at(double r) const {
  const double fraction = std::max((r - loads_.hole_radius) / loads_.penetration, 0.0);
  const auto after = std::upper_bound(loads_.faces.begin() + 1, loads_.faces.end(), fraction);
  return {fraction, static_cast<std::size_t>(after - loads_.faces.begin()) - 1};
}

// The integrands start from each face as square roots, and are smooth in u, the root of the
// distance.
std::vector<ElasticDisc::Node> ElasticDisc::nodes(Place start) const {
  std::vector<Node> nodes;
  if (closed_) return nodes;
  const std::size_t beyond = loads_.faces.size() - 1;
  nodes.reserve(gauss.size() * (beyond + static_cast<std::size_t>(panels_)));
  const auto add = [&](std::size_t ring, double from, double to) {
    const double origin = std::max(loads_.faces[ring], start.fraction);
    if (to <= origin) return;
    const double first = std::sqrt(std::max(from - origin, 0.0));
    const double span = std::sqrt(to - origin) - first;
    for (const Point& point : gauss) {
      const double u = first + span * point.x;
      nodes.push_back({{origin + u * u, ring}, 2 * u * span * point.y * loads_.penetration});
    }
  };
  for (std::size_t ring = start.ring; ring < beyond; ++ring)
    add(ring, loads_.faces[ring], loads_.faces[ring + 1]);
  for (int panel = 0; panel < panels_; ++panel) add(beyond, panel_end(panel), panel_end(panel + 1));
  return nodes;
}

double ElasticDisc::phi(Place place) const {
  if (loads_.depth) return phi(std::array{Node{place}}).front().front();
  const double s = place.fraction;
  const double length = loads_.penetration;
  double sum = loads_.pressures.front() * radius_at(place);
  for (std::size_t k = 0; k <= place.ring; ++k) {
    const double face = loads_.faces[k];
    sum += (loads_.pressures[k + 1] - loads_.pressures[k]) *
           std::sqrt(length * (s - face) * (2 * loads_.hole_radius + length * (s + face)));
  }
  return sum;
}

Dual<1> ElasticDisc::openness(double greatest_intensity) const {
  if (!loads_.beyond || rock_.toughness == 0) return 1.0;
  const Dual<1> share =
      0.5 + (Dual<1>::variable(greatest_intensity, 0) / rock_.toughness - 1) / (2 * toughness_band);
  if (share.value <= 0 || share.value >= 1) return std::clamp(share.value, 0.0, 1.0);
  return share * share * (3 - 2 * share);
}

}  // namespace groutflow
