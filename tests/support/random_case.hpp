#pragma once

#include <cstdint>
#include <random>
#include <string>

namespace groutflow::test {

/// Random numbers that are the same with every standard library.
class RandomGenerator {
 public:
  explicit RandomGenerator(std::uint64_t seed) : engine_(seed) {}

  double uniform(double low = 0, double high = 1);
  double log_uniform(double low, double high);
  bool chance(double probability) { return uniform() < probability; }

 private:
  std::mt19937_64 engine_;
};

enum class Units { si, site };

/// A synthetic case in YAML, from anywhere in the range of practice. A seed gives the same physical
/// case in either set of units.
std::string random_case(std::uint64_t seed, Units units = Units::si);

}  // namespace groutflow::test
