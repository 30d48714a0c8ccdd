#include "models/elastic.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "models/constants.hpp"
#include "models/numerics.hpp"

namespace groutflow {
namespace {

/// A joint with a toughness would spring open. It opens instead as K_I passes through this band on
/// either side of the toughness.
constexpr double toughness_band = 0.1;

constexpr std::array<Point, 3> gauss{
    {{0.1127016653792583, 5.0 / 18}, {0.5, 8.0 / 18}, {0.8872983346207417, 5.0 / 18}}};

double intensity_factor(double radius) { return 2 / std::sqrt(pi * radius); }

}  // namespace

/// phi at one place, and the share in it of a unit pressure on the borehole and on each ring
/// inside.
struct ElasticDisc::Kernel {
  explicit Kernel(std::size_t room)
      : shares(room), by_penetration(room), roots(room), inverse_sums(room) {}

  std::size_t size = 0;
  double phi = 0;
  double phi_by_penetration = 0;
  std::vector<double> shares;
  std::vector<double> by_penetration;
  std::vector<double> roots;  ///< sqrt(x^2 - r^2), for the axis and each face inside x
  std::vector<double> inverse_sums;
};

/// For each ring, the integral of phi times the ring's own share in phi: E'/16 of its volume.
class ElasticDisc::Sums {
 public:
  Sums(std::size_t rings, bool with_slopes)
      : rings_(rings, {0, std::vector<double>(with_slopes ? rings + 2 : 0)}) {}

  void add(const Kernel& kernel, double weight) {
    for (std::size_t k = 1; k < reached(kernel); ++k)
      rings_[k - 1].value += weight * kernel.phi * kernel.shares[k];
  }

  /// `stretch` is the weight's logarithmic derivative by the penetration.
  void add_slopes(const Kernel& kernel, double weight, double stretch) {
    for (std::size_t k = 1; k < reached(kernel); ++k) {
      std::vector<double>& slopes = rings_[k - 1].slopes;
      const double own = weight * kernel.shares[k];
      for (std::size_t other = 0; other <= k; ++other) slopes[other] += own * kernel.shares[other];
      slopes.back() += own * (kernel.phi * stretch + kernel.phi_by_penetration) +
                       weight * kernel.phi * kernel.by_penetration[k];
    }
  }

  /// Adds what a change in `intensity` does through the joint's openness.
  void add_dependence(const Kernel& kernel, double weight, const Response& intensity) {
    if (dependences_.empty() || dependences_.back().intensity.value != intensity.value) {
      dependences_.push_back({intensity, std::vector<double>(rings_.size())});
    }
    for (std::size_t k = 1; k < reached(kernel); ++k)
      dependences_.back().effects[k - 1] += weight * kernel.phi * kernel.shares[k];
  }

  std::vector<Response> take() {
    // add_slopes() has filled half of a symmetric matrix.
    for (std::size_t ring = 0; ring < rings_.size() && !rings_[ring].slopes.empty(); ++ring) {
      std::vector<double>& slopes = rings_[ring].slopes;
      for (std::size_t other = ring + 1; other < rings_.size(); ++other)
        slopes[other + 1] = rings_[other].slopes[ring + 1];
      for (const Dependence& one : dependences_) {
        for (std::size_t k = 0; k < slopes.size(); ++k)
          slopes[k] += one.effects[ring] * one.intensity.slopes[k];
      }
    }
    return std::move(rings_);
  }

 private:
  struct Dependence {
    Response intensity;
    std::vector<double> effects;
  };

  [[nodiscard]] std::size_t reached(const Kernel& kernel) const {
    return std::min(kernel.size, rings_.size() + 1);
  }

  std::vector<Response> rings_;
  std::vector<Dependence> dependences_;
};

double Elastic::breakdown(double radius) const {
  return toughness / (intensity_factor(radius) * radius);
}

ElasticDisc::ElasticDisc(const Elastic& rock, RingLoads loads)
    : rock_(rock), loads_(std::move(loads)) {
  loads_.pressures.push_back(loads_.beyond.value_or(0));
  const bool pressed = *std::max_element(loads_.pressures.begin(), loads_.pressures.end()) > 0;
  closed_ = loads_.penetration <= 0 || (loads_.beyond && !pressed);
  if (closed_) return;

  squares_ = {loads_.wall * loads_.wall};
  squares_by_penetration_ = {0};
  for (std::size_t ring = 1; ring < loads_.faces.size(); ++ring) {
    const double width = loads_.faces[ring] - loads_.faces[ring - 1];
    const double middle = radius_at({(loads_.faces[ring] + loads_.faces[ring - 1]) / 2});
    squares_.push_back(2 * width * loads_.penetration * middle);
    squares_by_penetration_.push_back(2 * width * (2 * middle - loads_.wall));
  }
  const std::size_t beyond = loads_.faces.size() - 1;
  while (loads_.beyond && panels_ < 100 && phi({panel_end(panels_), beyond}) > 0) ++panels_;
}

/// The panels beyond the front grow ever wider.
double ElasticDisc::panel_end(int panel) const {
  return panel == 0 ? 1 : 1 + 5e-4 * std::pow(1.5, panel) * radius_at({1}) / loads_.penetration;
}

/// How a node's fraction changes with the penetration. Beyond the front, nodes keep their ratio to
/// its radius.
double ElasticDisc::drift(Place place) const {
  return -std::max(place.fraction - 1, 0.0) * loads_.wall / (loads_.penetration * radius_at({1}));
}

double ElasticDisc::reach() const { return closed_ ? 0 : radius_at({panel_end(panels_)}); }

ElasticDisc::Place ElasticDisc::place_at(double r) const {
  const double fraction = std::max((r - loads_.wall) / loads_.penetration, 0.0);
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
  const double s = place.fraction;
  const double length = loads_.penetration;
  double sum = loads_.pressures.front() * radius_at(place);
  for (std::size_t k = 0; k <= place.ring; ++k) {
    const double face = loads_.faces[k];
    sum += (loads_.pressures[k + 1] - loads_.pressures[k]) *
           std::sqrt(length * (s - face) * (2 * loads_.wall + length * (s + face)));
  }
  return sum;
}

// A ring's share is the difference of the roots of its faces. It is taken as a quotient, which
// keeps its digits for a thin ring.
void ElasticDisc::evaluate(Place place, Kernel& kernel) const {
  const double length = loads_.penetration;
  const double wall = loads_.wall;
  const double s = place.fraction;
  const std::size_t last = place.ring + 1;
  const double* faces = loads_.faces.data();
  double* roots = kernel.roots.data();
  double* shares = kernel.shares.data();
  kernel.size = last + 1;
  roots[0] = radius_at(place);
  for (std::size_t k = 1; k <= last; ++k) {
    roots[k] = std::sqrt(length * (s - faces[k - 1]) * (2 * wall + length * (s + faces[k - 1])));
  }
  for (std::size_t k = 0; k < last; ++k) {
    kernel.inverse_sums[k] = 1 / (roots[k] + roots[k + 1]);
    shares[k] = squares_[k] * kernel.inverse_sums[k];
  }
  shares[last] = roots[last];
  kernel.phi = std::transform_reduce(shares, shares + kernel.size, loads_.pressures.data(), 0.0);
}

void ElasticDisc::differentiate(Place place, Kernel& kernel) const {
  const double length = loads_.penetration;
  const double wall = loads_.wall;
  const double s = place.fraction;
  const double moved = radius_at(place) * length * drift(place);
  const double* faces = loads_.faces.data();
  double* slopes = kernel.by_penetration.data();
  // First those of the roots, then those of the shares.
  slopes[0] = s + length * drift(place);
  for (std::size_t k = 1; k < kernel.size; ++k) {
    slopes[k] =
        ((s - faces[k - 1]) * (wall + length * (s + faces[k - 1])) + moved) / kernel.roots[k];
  }
  for (std::size_t k = 0; k + 1 < kernel.size; ++k) {
    slopes[k] = (squares_by_penetration_[k] - kernel.shares[k] * (slopes[k] + slopes[k + 1])) *
                kernel.inverse_sums[k];
  }
  kernel.phi_by_penetration =
      std::transform_reduce(slopes, slopes + kernel.size, loads_.pressures.data(), 0.0);
}

Response ElasticDisc::intensity(Place place, const Kernel& kernel, bool with_slopes) const {
  const double x = radius_at(place);
  const double factor = intensity_factor(x);
  Response result{factor * kernel.phi,
                  std::vector<double>(with_slopes ? loads_.pressures.size() : 0)};
  if (!with_slopes) return result;
  for (std::size_t k = 0; k < kernel.size; ++k) result.slopes[k] = factor * kernel.shares[k];
  result.slopes.back() =
      factor * kernel.phi_by_penetration -
      result.value * (place.fraction + loads_.penetration * drift(place)) / (2 * x);
  return result;
}

Response ElasticDisc::front_intensity(bool with_slopes) const {
  if (closed_) return {};
  const Place front{1, loads_.faces.size() - 2};
  Kernel kernel(loads_.pressures.size());
  evaluate(front, kernel);
  if (with_slopes) differentiate(front, kernel);
  Response result = intensity(front, kernel, with_slopes);

  // Behind a viscous tip the pressure goes as -x^(-1/3), and so crowds to the front more than a
  // uniform ring can show. Its effect on K_I follows from the step in pressure into the last ring.
  const std::size_t last = front.ring + 1;
  // Over a length l, that pressure has 3 l^(1/6) more in K_I / sqrt(2/pi) than its mean has, and
  // the step is 0.97 l^(-1/3).
  constexpr double tip_suction = 2.5;
  const double factor =
      tip_suction * std::sqrt((1 - loads_.faces[front.ring]) * loads_.penetration);
  const double correction = factor * (loads_.pressures[last] - loads_.pressures[last - 1]);
  result.value += correction;
  if (with_slopes) {
    result.slopes[last] += factor;
    result.slopes[last - 1] -= factor;
    result.slopes.back() += correction / (2 * loads_.penetration);
  }
  return result;
}

Dual<1> ElasticDisc::openness(double greatest_intensity) const {
  if (!loads_.beyond || rock_.toughness == 0) return 1.0;
  const Dual<1> share =
      0.5 + (Dual<1>::variable(greatest_intensity, 0) / rock_.toughness - 1) / (2 * toughness_band);
  if (share.value <= 0 || share.value >= 1) return std::clamp(share.value, 0.0, 1.0);
  return share * share * (3 - 2 * share);
}

std::vector<Response> ElasticDisc::ring_openings(bool with_slopes) const {
  const std::size_t rings = loads_.faces.size() - 1;
  const double length = loads_.penetration;
  Sums sums(rings, with_slopes);
  if (closed_) return sums.take();

  Kernel kernel(loads_.pressures.size());
  Response greatest;
  std::vector<Node> inwards = nodes({});
  std::reverse(inwards.begin(), inwards.end());
  for (const Node& node : inwards) {
    evaluate(node.place, kernel);
    if (loads_.beyond && kernel.phi <= 0) continue;
    if (with_slopes) differentiate(node.place, kernel);
    if (openness(greatest.value).value < 1 &&
        kernel.phi * intensity_factor(radius_at(node.place)) > greatest.value) {
      greatest = intensity(node.place, kernel, with_slopes);
    }
    const Dual<1> open = openness(greatest.value);
    if (open.value == 0) continue;
    sums.add(kernel, node.weight * open.value);
    if (!with_slopes) continue;
    sums.add_slopes(kernel, node.weight * open.value,
                    1 / (node.place.ring < rings ? length : radius_at({1})));
    if (open.slope[0] > 0) sums.add_dependence(kernel, node.weight * open.slope[0], greatest);
  }

  std::vector<Response> openings = sums.take();
  for (std::size_t ring = 0; ring < rings; ++ring) {
    Response& opening = openings[ring];
    const double factor = 16 / (rock_.plane_modulus() * pi * squares_[ring + 1]);
    opening.value *= factor;
    for (double& slope : opening.slopes) slope *= factor;
    if (with_slopes)
      opening.slopes.back() -=
          opening.value * squares_by_penetration_[ring + 1] / squares_[ring + 1];
  }
  return openings;
}

}  // namespace groutflow
