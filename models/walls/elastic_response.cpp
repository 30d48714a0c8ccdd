#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/constants.hpp"
#include "models/walls/elastic_kernel.hpp"

// The sums over an elastic disc's quadrature, several nodes at a time.
namespace groutflow {
namespace {

using elastic::HalfSpaceKernel;
using elastic::Kernel;
using elastic::Node;
using elastic::Shares;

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

  void add(const Shares& kernel, const SimdVector& weights) {
    const SimdVector load =
        simd_generate([&](std::size_t j) { return weights[j] * kernel.phi[j]; });
    for (std::size_t k = 1; k < reached(kernel); ++k)
      values_[k] = simd_generate(
          [&](std::size_t j) { return values_[k][j] + load[j] * kernel.shares[k][j]; });
  }

  /// `stretch` is the weights' logarithmic derivative by the penetration. Half of the symmetric
  /// matrix is filled.
  void add_slopes(const Shares& kernel, const SimdVector& weights, const SimdVector& stretch) {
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

  /// Adds what a change in `intensity` does through the weight of one node.
  void add_dependence(const Shares& kernel, std::size_t lane, double weight,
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

  [[nodiscard]] std::size_t reached(const Shares& kernel) const {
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
    const double intensity = kernel.intensity(kernel, lane, false).value;
    if (intensity > greatest.value)
      greatest =
          kernel.intensity(kernel, lane, with_slopes && disc.openness(intensity).slope[0] > 0);
    const Dual<1> open = disc.openness(greatest.value);
    if (with_slopes && open.slope[0] > 0)
      sums.add_dependence(kernel, lane, weight * open.slope[0], greatest);
    weight *= open.value;
  }
}

/// A function of the two modes' intensities, given its derivatives by them.
Response combined(const Dual<2>& function, Response opening, const Response& sliding) {
  opening.value = function.value;
  for (std::size_t k = 0; k < opening.derivatives.size(); ++k)
    opening.derivatives[k] =
        function.slope[0] * opening.derivatives[k] + function.slope[1] * sliding.derivatives[k];
  return opening;
}

/// The same as weigh_by_openness() under a free surface, where each mode has its own weights.
std::array<SimdVector, 2> weights_of_modes(const ElasticDisc& disc, const Kernel& kernel,
                                           const std::array<Shares, 2>& modes, Response& greatest,
                                           Sums& sums, bool with_slopes) {
  std::array<SimdVector, 2> weights{};
  for (std::size_t lane = simd_width; lane-- > 0;) {
    const auto of_intensities = [&](Dual<2> (*function)(double, double), bool slopes) {
      Response opening = kernel.intensity(modes[opening_mode], lane, slopes);
      const Response sliding = kernel.intensity(modes[sliding_mode], lane, slopes);
      const Dual<2> value = function(opening.value, sliding.value);
      return combined(value, std::move(opening), sliding);
    };
    const double opening = modes[opening_mode].phi[lane];
    const double slipping = slipping_share(opening, modes[sliding_mode].phi[lane]).value;
    const double weight = kernel.weights[lane];
    if (weight == 0 || slipping == 0) continue;
    if (disc.openness(greatest.value).value < 1) {
      const double intensity = of_intensities(joint_intensity, false).value;
      if (intensity > greatest.value)
        greatest =
            of_intensities(joint_intensity, with_slopes && disc.openness(intensity).slope[0] > 0);
    }
    const Dual<1> open = disc.openness(greatest.value);
    for (const Mode mode : both_modes) {
      const double share = mode == sliding_mode ? slipping : (opening > 0 ? 1 : 0);
      weights[mode][lane] = weight * share * open.value;
      if (with_slopes && open.slope[0] > 0)
        sums.add_dependence(modes[mode], lane, weight * share * open.slope[0], greatest);
    }
    if (with_slopes && slipping < 1 && open.value > 0)
      sums.add_dependence(modes[sliding_mode], lane, weight * open.value,
                          of_intensities(slipping_share, true));
  }
  return weights;
}

/// Turns a ring's sum over the discs into its mean opening.
void to_mean_opening(Response& opening, const ElasticDisc& disc, std::size_t ring,
                     bool with_slopes) {
  const Dual<1> squares = disc.squares(ring);
  const double factor = 16 / (disc.rock().plane_modulus() * pi * squares.value);
  opening.value *= factor;
  for (double& slope : opening.derivatives) slope *= factor;
  if (with_slopes) opening.derivatives.back() -= opening.value * squares.slope[0] / squares.value;
}

GROUTFLOW_SIMD_CLONES std::vector<Response> openings_of(const ElasticDisc& disc, bool with_slopes) {
  const RingLoads& loads = disc.loads();
  const std::size_t rings = loads.faces.size() - 1;
  const std::vector<Node> nodes = disc.nodes({});
  Sums sums(rings, with_slopes);
  Kernel kernel(disc);
  std::optional<HalfSpaceKernel> surface;
  if (loads.depth) surface.emplace(disc, *loads.depth);
  const auto add = [&](const Shares& mode, const SimdVector& weights) {
    sums.add(mode, weights);
    if (!with_slopes) return;
    const double front = disc.radius_at({1});
    sums.add_slopes(mode, weights, simd_generate([&](std::size_t j) {
                      return 1 / (kernel.fractions[j] < 1 ? loads.penetration : front);
                    }));
  };
  Response greatest;
  for (std::size_t batch = simd_vectors_for(nodes.size()); batch-- > 0;) {
    kernel.evaluate(nodes, batch * simd_width);
    if (!surface && loads.beyond && std::ranges::max(kernel.phi) <= 0) continue;
    if (with_slopes) kernel.differentiate();
    if (!surface) {
      if (loads.beyond) weigh_by_openness(disc, kernel, greatest, sums, with_slopes);
      add(kernel, kernel.weights);
      continue;
    }
    surface->evaluate(kernel, with_slopes);
    const std::array<SimdVector, 2> weights =
        loads.beyond ? weights_of_modes(disc, kernel, surface->modes, greatest, sums, with_slopes)
                     : std::array{kernel.weights, kernel.weights};
    for (const Mode mode : both_modes) {
      if (std::ranges::max(weights[mode]) > 0) add(surface->modes[mode], weights[mode]);
    }
  }

  std::vector<Response> openings;
  openings.reserve(rings);
  for (std::size_t ring = 1; ring <= rings; ++ring) {
    Response& opening = openings.emplace_back(sums.of_ring(ring));
    if (!nodes.empty()) to_mean_opening(opening, disc, ring, with_slopes);
  }
  return openings;
}

GROUTFLOW_SIMD_CLONES std::vector<std::array<double, 2>> phis_of(const ElasticDisc& disc,
                                                                 std::span<const Node> nodes) {
  std::vector<std::array<double, 2>> values(simd_vectors_for(nodes.size()) * simd_width);
  Kernel kernel(disc);
  std::optional<HalfSpaceKernel> surface;
  if (const std::optional<double> depth = disc.loads().depth) surface.emplace(disc, *depth);
  for (std::size_t first = 0; first < nodes.size(); first += simd_width) {
    kernel.evaluate(nodes, first);
    if (surface) surface->evaluate(kernel, false);
    for (std::size_t j = 0; j < simd_width; ++j) {
      values[first + j] = surface ? std::array{surface->modes[opening_mode].phi[j],
                                               surface->modes[sliding_mode].phi[j]}
                                  : std::array{kernel.phi[j], 0.0};
    }
  }
  values.resize(nodes.size());
  return values;
}

/// K_I and K_II at the front.
std::array<Response, 2> front_intensities(const ElasticDisc& disc, bool with_slopes) {
  const RingLoads& loads = disc.loads();
  const ElasticDisc::Place front{1, loads.faces.size() - 2};
  Kernel kernel(disc);
  kernel.evaluate(std::array{Node{front}}, 0);
  if (with_slopes) kernel.differentiate();
  std::array<Response, 2> intensities;
  Response& result = intensities[opening_mode];
  if (loads.depth) {
    HalfSpaceKernel surface(disc, *loads.depth);
    surface.evaluate(kernel, with_slopes);
    for (const Mode mode : both_modes)
      intensities[mode] = kernel.intensity(surface.modes[mode], 0, with_slopes);
  } else {
    result = kernel.intensity(kernel, 0, with_slopes);
  }

  // Behind a viscous tip the pressure goes as -x^(-1/3), and so crowds to the front more than a
  // uniform ring can show. Its effect on K_I follows from the step in pressure into the last ring.
  const std::size_t last = front.ring + 1;
  // Over a length l, that pressure has 3 l^(1/6) more in K_I / sqrt(2/pi) than its mean has, and
  // the step is 0.97 l^(-1/3).
  constexpr double tip_suction = 2.5;
  const double factor = tip_suction * std::sqrt((1 - loads.faces[front.ring]) * loads.penetration);
  const double correction = factor * (loads.pressures[last] - loads.pressures[last - 1]);
  result.value += correction;
  if (with_slopes) {
    result.derivatives[last] += factor;
    result.derivatives[last - 1] -= factor;
    result.derivatives.back() += correction / (2 * loads.penetration);
  }
  return intensities;
}

}  // namespace

std::vector<Response> ElasticDisc::ring_openings(bool with_slopes) const {
  return openings_of(*this, with_slopes);
}

std::vector<std::array<double, 2>> ElasticDisc::phi(std::span<const Node> nodes) const {
  return phis_of(*this, nodes);
}

Response ElasticDisc::front_intensity(bool with_slopes) const {
  return closed_ ? Response() : std::move(front_intensities(*this, with_slopes)[opening_mode]);
}

Response ElasticDisc::driving_intensity(bool with_slopes) const {
  if (closed_ || !loads_.depth) return front_intensity(with_slopes);
  auto [opening, sliding] = front_intensities(*this, with_slopes);
  const auto first = Dual<2>::variable(opening.value, 0);
  const auto second = Dual<2>::variable(sliding.value, 1);
  const Dual<2> both = first.value > 0 ? sqrt(first * first + second * second)
                                       : first + std::copysign(1.0, second.value) * second;
  const Dual<2> when_sliding_leads = first + rock_.toughness;
  return combined(both.value < when_sliding_leads.value ? both : when_sliding_leads,
                  std::move(opening), sliding);
}

}  // namespace groutflow
