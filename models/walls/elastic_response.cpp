#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/constants.hpp"
#include "models/walls/elastic.hpp"
#include "numerics/simd.hpp"

// The sums over an elastic disc's quadrature, several nodes at a time.
namespace groutflow {
namespace {

using Node = ElasticDisc::Node;

/// phi at a batch of nodes, and the share in it of a unit pressure on the borehole and on each
/// ring.
class Kernel {
 public:
  explicit Kernel(const ElasticDisc& disc)
      : shares(disc.loads().pressures.size()),
        by_penetration(shares.size()),
        disc_(disc),
        loads_(disc.loads()),
        roots_(shares.size() + 1),
        inverse_sums_(shares.size()) {}

  /// Takes the batch that begins at `first`. Spare lanes repeat the last node, with no weight.
  void evaluate(std::span<const Node> nodes, std::size_t first) {
    const auto node = [&](std::size_t lane) {
      return nodes[std::min(first + lane, nodes.size() - 1)];
    };
    fractions = simd_generate([&](std::size_t lane) { return node(lane).place.fraction; });
    weights =
        simd_generate([&](std::size_t j) { return first + j < nodes.size() ? node(j).weight : 0; });
    size = node(simd_width - 1).place.ring + 2;

    const SimdVector s = fractions;
    const double length = loads_.penetration;
    const double hole_radius = loads_.hole_radius;
    roots_[0] = simd_generate([&](std::size_t j) { return hole_radius + s[j] * length; });
    for (std::size_t k = 1; k < size; ++k) {
      const double face = loads_.faces[k - 1];
      roots_[k] = simd_generate([&](std::size_t j) {
        return std::sqrt(length * std::max(s[j] - face, 0.0) *
                         (2 * hole_radius + length * (s[j] + face)));
      });
    }
    roots_[size] = {};
    // A ring's share is the difference of the roots of its faces. It is taken as a quotient, which
    // keeps its digits for a thin ring.
    SimdVector sum{};
    for (std::size_t k = 0; k < size; ++k) {
      const SimdVector inner = roots_[k];
      const SimdVector outer = roots_[k + 1];
      const double squares = disc_.squares(k).value;
      const double pressure = loads_.pressures[k];
      const SimdVector inverse =
          simd_generate([&](std::size_t j) { return 1 / (inner[j] + outer[j] + tiny); });
      const SimdVector share = simd_generate(
          [&](std::size_t j) { return std::min(inner[j] * inner[j], squares) * inverse[j]; });
      sum = simd_generate([&](std::size_t j) { return sum[j] + pressure * share[j]; });
      inverse_sums_[k] = inverse;
      shares[k] = share;
    }
    phi = sum;
  }

  void differentiate() {
    const SimdVector s = fractions;
    const double length = loads_.penetration;
    const double hole_radius = loads_.hole_radius;
    const SimdVector drift =
        simd_generate([&](std::size_t j) { return length * disc_.drift(s[j]); });
    const SimdVector moved = simd_generate([&](std::size_t j) { return roots_[0][j] * drift[j]; });
    SimdVector inner = simd_generate(
        [&](std::size_t j) { return s[j] + drift[j]; });  // for the roots' derivatives
    SimdVector sum{};
    for (std::size_t k = 0; k < size; ++k) {
      const double face = k + 1 < size ? loads_.faces[k] : 0;
      const double squares = disc_.squares(k).slope[0];
      const double pressure = loads_.pressures[k];
      const SimdVector root = roots_[k + 1];
      const SimdVector outer = simd_generate([&](std::size_t j) {
        const double slope =
            ((s[j] - face) * (hole_radius + length * (s[j] + face)) + moved[j]) / (root[j] + tiny);
        return root[j] > 0 ? slope : 0;
      });
      const SimdVector share = simd_generate([&](std::size_t j) {
        const double passed =
            (squares - shares[k][j] * (inner[j] + outer[j])) * inverse_sums_[k][j];
        return root[j] > 0 ? passed : inner[j];
      });
      sum = simd_generate([&](std::size_t j) { return sum[j] + pressure * share[j]; });
      by_penetration[k] = share;
      inner = outer;
    }
    phi_by_penetration = sum;
  }

  /// K_I of a disc whose edge is at a lane's node.
  [[nodiscard]] Response intensity(std::size_t lane, bool with_slopes) const {
    const double x = roots_[0][lane];
    const double factor = intensity_factor(x);
    Response result{factor * phi[lane], std::vector<double>(with_slopes ? shares.size() : 0)};
    if (!with_slopes) return result;
    for (std::size_t k = 0; k < size; ++k) result.derivatives[k] = factor * shares[k][lane];
    const double spreading = fractions[lane] + loads_.penetration * disc_.drift(fractions[lane]);
    result.derivatives.back() =
        factor * phi_by_penetration[lane] - result.value * spreading / (2 * x);
    return result;
  }

  std::size_t size = 0;  ///< of the shares that are not all zero
  SimdVector fractions{};
  SimdVector weights{};
  SimdVector phi{};
  SimdVector phi_by_penetration{};
  std::vector<SimdVector> shares;
  std::vector<SimdVector> by_penetration;

 private:
  static constexpr double tiny = 1e-150;

  const ElasticDisc& disc_;
  const RingLoads& loads_;
  std::vector<SimdVector> roots_;  ///< sqrt(x^2 - r^2), for the axis and each face inside x
  std::vector<SimdVector> inverse_sums_;
};

double total(const SimdVector& values) { return std::reduce(values.begin(), values.end()); }

/// For each ring, the integral of phi times the ring's own share in phi: E'/16 of its volume. The
/// borehole counts as ring 0.
class Sums {
 public:
  Sums(std::size_t rings, bool with_slopes)
      : values_(rings + 1),
        by_penetration_(with_slopes ? rings + 1 : 0),
        width_(simd_vectors_for(rings + 1)),
        by_pressures_(by_penetration_.size() * width_),
        turned_(with_slopes ? simd_width * width_ : 0) {}

  void add(const Kernel& kernel, const SimdVector& weights) {
    const SimdVector load =
        simd_generate([&](std::size_t j) { return weights[j] * kernel.phi[j]; });
    for (std::size_t k = 1; k < reached(kernel); ++k)
      values_[k] = simd_generate(
          [&](std::size_t j) { return values_[k][j] + load[j] * kernel.shares[k][j]; });
  }

  /// `stretch` is the weights' logarithmic derivative by the penetration. Half of the symmetric
  /// matrix is filled.
  void add_slopes(const Kernel& kernel, const SimdVector& weights, const SimdVector& stretch) {
    for (std::size_t k = 0; k < reached(kernel); ++k) {
      for (std::size_t node = 0; node < simd_width; ++node)
        turned_[k / simd_width * simd_width + node][k % simd_width] = kernel.shares[k][node];
    }
    for (std::size_t k = 1; k < reached(kernel); ++k) {
      const SimdVector own =
          simd_generate([&](std::size_t j) { return weights[j] * kernel.shares[k][j]; });
      by_penetration_[k] = simd_generate([&](std::size_t j) {
        return by_penetration_[k][j] +
               own[j] * (kernel.phi[j] * stretch[j] + kernel.phi_by_penetration[j]) +
               weights[j] * kernel.phi[j] * kernel.by_penetration[k][j];
      });
      for (std::size_t block = 0; block <= k / simd_width; ++block) {
        SimdVector& row = by_pressures_[k * width_ + block];
        const SimdVector* others = &turned_[block * simd_width];
        row = simd_generate([&](std::size_t j) {
          double sum = row[j];
          for (std::size_t node = 0; node < simd_width; ++node) sum += own[node] * others[node][j];
          return sum;
        });
      }
    }
  }

  /// Adds what a change in `intensity` does through the joint's openness at one node.
  void add_dependence(const Kernel& kernel, std::size_t lane, double weight,
                      const Response& intensity) {
    if (dependences_.empty() || dependences_.back().intensity.value != intensity.value)
      dependences_.push_back({intensity, std::vector<double>(values_.size())});
    for (std::size_t k = 1; k < reached(kernel); ++k)
      dependences_.back().effects[k] += weight * kernel.phi[lane] * kernel.shares[k][lane];
  }

  [[nodiscard]] Response of_ring(std::size_t ring) const {
    Response sum{total(values_[ring]), {}};
    if (by_penetration_.empty()) return sum;
    sum.derivatives.resize(values_.size() + 1);
    for (std::size_t other = 0; other < values_.size(); ++other) {
      const auto [low, high] = std::minmax(ring, other);
      sum.derivatives[other] = by_pressures_[high * width_ + low / simd_width][low % simd_width];
    }
    sum.derivatives.back() = total(by_penetration_[ring]);
    for (const Dependence& one : dependences_) {
      for (std::size_t k = 0; k < sum.derivatives.size(); ++k)
        sum.derivatives[k] += one.effects[ring] * one.intensity.derivatives[k];
    }
    return sum;
  }

 private:
  struct Dependence {
    Response intensity;
    std::vector<double> effects;
  };

  [[nodiscard]] std::size_t reached(const Kernel& kernel) const {
    return std::min(kernel.size, values_.size());
  }

  std::vector<SimdVector> values_;
  std::vector<SimdVector> by_penetration_;
  std::size_t width_;
  std::vector<SimdVector> by_pressures_;
  std::vector<SimdVector> turned_;  ///< the kernel's shares, with rings and not nodes side by side
  std::vector<Dependence> dependences_;
};

/// Weighs a batch of a joint's nodes by its openness there. `greatest` is the greatest K_I so far,
/// from the outside in.
void weigh_by_openness(const ElasticDisc& disc, Kernel& kernel, Response& greatest, Sums& sums,
                       bool with_slopes) {
  for (std::size_t lane = simd_width; lane-- > 0;) {
    double& weight = kernel.weights[lane];
    if (kernel.phi[lane] <= 0) weight = 0;
    if (weight == 0 || disc.openness(greatest.value).value == 1) continue;
    const double intensity = kernel.intensity(lane, false).value;
    if (intensity > greatest.value)
      greatest = kernel.intensity(lane, with_slopes && disc.openness(intensity).slope[0] > 0);
    const Dual<1> open = disc.openness(greatest.value);
    if (with_slopes && open.slope[0] > 0)
      sums.add_dependence(kernel, lane, weight * open.slope[0], greatest);
    weight *= open.value;
  }
}

GROUTFLOW_SIMD_CLONES std::vector<Response> openings_of(const ElasticDisc& disc, bool with_slopes) {
  const RingLoads& loads = disc.loads();
  const std::size_t rings = loads.faces.size() - 1;
  const std::vector<Node> nodes = disc.nodes({});
  Sums sums(rings, with_slopes);
  Kernel kernel(disc);
  Response greatest;
  for (std::size_t batch = simd_vectors_for(nodes.size()); batch-- > 0;) {
    kernel.evaluate(nodes, batch * simd_width);
    if (loads.beyond && std::ranges::max(kernel.phi) <= 0) continue;
    if (with_slopes) kernel.differentiate();
    if (loads.beyond) weigh_by_openness(disc, kernel, greatest, sums, with_slopes);
    sums.add(kernel, kernel.weights);
    if (!with_slopes) continue;
    const double front = disc.radius_at({1});
    sums.add_slopes(kernel, kernel.weights, simd_generate([&](std::size_t j) {
                      return 1 / (kernel.fractions[j] < 1 ? loads.penetration : front);
                    }));
  }

  std::vector<Response> openings;
  openings.reserve(rings);
  for (std::size_t ring = 1; ring <= rings; ++ring) {
    Response& opening = openings.emplace_back(sums.of_ring(ring));
    if (nodes.empty()) continue;
    const Dual<1> squares = disc.squares(ring);
    const double factor = 16 / (disc.rock().plane_modulus() * pi * squares.value);
    opening.value *= factor;
    for (double& slope : opening.derivatives) slope *= factor;
    if (with_slopes) opening.derivatives.back() -= opening.value * squares.slope[0] / squares.value;
  }
  return openings;
}

GROUTFLOW_SIMD_CLONES std::vector<double> phis_of(const ElasticDisc& disc,
                                                  std::span<const Node> nodes) {
  std::vector<double> values(simd_vectors_for(nodes.size()) * simd_width);
  Kernel kernel(disc);
  for (std::size_t first = 0; first < nodes.size(); first += simd_width) {
    kernel.evaluate(nodes, first);
    std::ranges::copy(kernel.phi, &values[first]);
  }
  values.resize(nodes.size());
  return values;
}

}  // namespace

std::vector<Response> ElasticDisc::ring_openings(bool with_slopes) const {
  return openings_of(*this, with_slopes);
}

std::vector<double> ElasticDisc::phi(std::span<const Node> nodes) const {
  return phis_of(*this, nodes);
}

Response ElasticDisc::front_intensity(bool with_slopes) const {
  if (closed_) return {};
  const Place front{1, loads_.faces.size() - 2};
  Kernel kernel(*this);
  kernel.evaluate(std::array{Node{front}}, 0);
  if (with_slopes) kernel.differentiate();
  Response result = kernel.intensity(0, with_slopes);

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
    result.derivatives[last] += factor;
    result.derivatives[last - 1] -= factor;
    result.derivatives.back() += correction / (2 * loads_.penetration);
  }
  return result;
}

}  // namespace groutflow
