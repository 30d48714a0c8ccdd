#include "numerics/sampling.hpp"

#include <algorithm>
#include <bit>
#include <boost/math/special_functions/erf.hpp>
#include <boost/random/sobol.hpp>
#include <cmath>

namespace groutflow {
namespace {

/// The finaliser of SplitMix64.
std::uint64_t mixed(std::uint64_t bits) {
  bits += 0x9E3779B97F4A7C15U;
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
  return bits ^ (bits >> 31U);
}

std::uint64_t random_bits(std::uint64_t seed, std::uint64_t stream, std::uint64_t index) {
  return mixed(mixed(mixed(seed) ^ stream) ^ index);
}

double fraction(std::uint64_t bits) {
  return std::ldexp(static_cast<double>(bits >> 12U) + 0.5, -52);
}

/// Where a shuffle of `count` places puts `index`, with no table: a Feistel network, repeated until
/// it lands inside.
std::uint64_t shuffled(std::uint64_t index, std::uint64_t count, std::uint64_t key) {
  const auto half = static_cast<unsigned>(std::bit_width(count)) / 2 + 1;
  const std::uint64_t mask = (std::uint64_t{1} << half) - 1;
  do {
    for (std::uint64_t round = 0; round < 6; ++round) {
      const std::uint64_t low = index & mask;
      index = (low << half) | ((index >> half) ^ (random_bits(key, round, low) & mask));
    }
  } while (index >= count);
  return index;
}

std::vector<double> plain_point(const Sampling& sampling, std::size_t index,
                                std::size_t dimensions) {
  std::vector<double> point(dimensions);
  if (sampling.method == SamplingMethod::sobol) {
    // Boost leaves out the first point, the origin. A seeded shift of the digits keeps the balance.
    boost::random::sobol engine(dimensions);
    if (index > 0) engine.seed(index - 1);
    for (std::size_t i = 0; i < dimensions; ++i)
      point[i] = fraction((index > 0 ? engine() : 0) ^ random_bits(sampling.seed, i, 0));
    return point;
  }
  for (std::size_t i = 0; i < dimensions; ++i) {
    point[i] = random_fraction(sampling.seed, i, index);
    if (sampling.method != SamplingMethod::latin) continue;
    const auto stratum =
        static_cast<double>(shuffled(index, sampling.count, random_bits(sampling.seed, ~i, 0)));
    point[i] = (stratum + point[i]) / static_cast<double>(sampling.count);
  }
  return point;
}

}  // namespace

double random_fraction(std::uint64_t seed, std::uint64_t stream, std::uint64_t index) {
  return fraction(random_bits(seed, stream, index));
}

std::vector<double> Sampling::point(std::size_t index, std::size_t dimensions) const {
  if (!sensitivity) return plain_point(*this, index, dimensions);
  const std::size_t role = index % (dimensions + 2);
  std::vector<double> both = plain_point(*this, index / (dimensions + 2), 2 * dimensions);
  for (std::size_t i = 0; i < dimensions; ++i) {
    if (role == 1 || role == i + 2) both[i] = both[dimensions + i];
  }
  both.resize(dimensions);
  return both;
}

double Distribution::quantile(double probability) const {
  const auto scaled = [this](double value) {
    return logarithmic ? std::log(std::max(value, 0.0)) : value;
  };
  double value = 0;
  if (normal) {
    const double width = spread * std::numbers::sqrt2;
    const auto share = [&](double bound) {
      return std::erf((scaled(bound) - scaled(centre)) / width);
    };
    const double wanted =
        std::clamp(std::lerp(share(low), share(high), probability), -1 + 1e-16, 1 - 1e-16);
    value = scaled(centre) + width * boost::math::erf_inv(wanted);
  } else {
    value = std::lerp(scaled(low), scaled(high), probability);
  }
  return logarithmic ? std::exp(value) : value;
}

}  // namespace groutflow
