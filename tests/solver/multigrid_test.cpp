#include <cmath>
#include <numeric>
#include <random>

#include "solver/planar/geometric_multigrid.hpp"
#include "tests/support/catch.hpp"

namespace groutflow::test::multigrid_test {
namespace {

using namespace planar;
using Vector = std::vector<double>;

double dot(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Flow through a ring of cells whose outer edge is drained, anywhere in a plane. The conductances
/// are lognormal, with that standard deviation of their logarithm.
class Ring {
 public:
  Ring(int radius, double roughness, unsigned seed)
      : random_(seed),
        middle_{radius + 1 + static_cast<int>(random_() % 16),
                radius + 1 + static_cast<int>(random_() % 16)},
        radius_(radius),
        grid_({2 * radius + 20, 2 * radius + 20, 1}, Ranks::alone()),
        numbering_(grid_, cells(), 0) {
    Field conductance = grid_.field();
    for (double& value : conductance)
      value = std::exp(roughness * std::normal_distribution()(random_));
    for (const std::size_t k : numbering_.cells()) {
      Stencil& row = stencils_.emplace_back();
      for (const std::size_t at : beside) {
        const std::size_t other = grid_.around(k, at);
        const double between = std::sqrt(conductance[k] * conductance[other]);
        if (numbering_.has(other)) row[at] = -between;
        if (numbering_.has(other) || distance(other) >= radius) row[centre] += between;
      }
    }
    multigrid_.set_up(grid_, numbering_, stencils_);
  }

  Vector random_vector() {
    Vector values(stencils_.size());
    for (double& value : values) value = std::uniform_real_distribution()(random_);
    return values;
  }

  Vector cycle(const Vector& right) {
    Vector solution(right.size());
    multigrid_.apply(right, solution);
    return solution;
  }

  [[nodiscard]] Vector times(const Vector& values) const {
    Vector product(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      for (std::size_t at = 0; at < 9; ++at) {
        const std::size_t other = grid_.around(numbering_.cells()[i], at);
        if (numbering_.has(other)) product[i] += stencils_[i][at] * values[numbering_.place(other)];
      }
    }
    return product;
  }

 private:
  [[nodiscard]] double distance(std::size_t k) const {
    return std::hypot(grid_.column(k) - middle_.column, grid_.row(k) - middle_.row);
  }

  [[nodiscard]] std::vector<std::size_t> cells() const {
    std::vector<std::size_t> found;
    grid_.for_owned([&](std::size_t k) {
      if (distance(k) > 1.6 && distance(k) < radius_) found.push_back(k);
    });
    return found;
  }

  std::mt19937 random_;
  CellIndex middle_;
  int radius_;
  Grid grid_;
  Numbering numbering_;
  std::vector<Stencil> stencils_;
  GeometricMultigrid multigrid_;
};

/// The mean factor by which each of five cycles cuts the error, in the energy norm.
double convergence_factor(Ring& ring) {
  Vector error = ring.random_vector();
  const double first = dot(error, ring.times(error));
  for (int round = 0; round < 5; ++round) {
    const Vector correction = ring.cycle(ring.times(error));
    std::ranges::transform(error, correction, error.begin(), std::minus());
  }
  return std::pow(dot(error, ring.times(error)) / first, 0.1);
}

}  // namespace

TEST_CASE("a multigrid cycle is symmetric and positive, as conjugate gradients need", "[solver]") {
  for (unsigned seed = 0; seed < 20; ++seed) {
    Ring ring(3 + static_cast<int>(seed), 0.2 * seed, seed);
    const Vector a = ring.random_vector();
    const Vector b = ring.random_vector();
    CHECK_THAT(dot(a, ring.cycle(b)), near(dot(b, ring.cycle(a)), 1e-10));
    CHECK(dot(a, ring.cycle(a)) > 0);
    CHECK(convergence_factor(ring) < 1);
  }
}

TEST_CASE("a multigrid cycle cuts the error threefold, however many cells there are", "[solver]") {
  for (const int radius : {8, 32, 128}) {
    for (const double roughness : {0.0, 0.5}) {
      Ring ring(radius, roughness, static_cast<unsigned>(radius));
      CHECK(convergence_factor(ring) < 1.0 / 3);
    }
  }
}

}  // namespace groutflow::test::multigrid_test
