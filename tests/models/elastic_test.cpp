#include <cmath>

#include "models/constants.hpp"
#include "models/surface/overburden.hpp"
#include "models/walls/elastic_shape.hpp"
#include "numerics/quadrature.hpp"
#include "tests/support/catch.hpp"

namespace groutflow::test::elastic_test {
namespace {

constexpr Elastic rock{15e9, 0.25, 0};  // E' = 16 GPa

std::vector<double> even_faces(int rings) {
  std::vector<double> faces;
  for (int face = 0; face <= rings; ++face) faces.push_back(static_cast<double>(face) / rings);
  return faces;
}

}  // namespace

TEST_CASE("a uniform pressure opens Sneddon's crack", "[models]") {
  const std::vector<double> faces = even_faces(20);
  const ElasticShape crack({rock, {0.1, 1.9, faces, std::vector<double>(21, 1e6), std::nullopt}});
  for (const double r : {0.1, 0.77, 1.95}) {
    CHECK_THAT(crack.opening(r), near(8e6 / (pi * 16e9) * std::sqrt(4 - r * r), 1e-4));
    CHECK_THAT(crack.volume_beyond(r), near(16e6 / (3 * 16e9) * std::pow(4 - r * r, 1.5), 1e-4));
  }
  CHECK_THAT(crack.stress_intensity(), near(2e6 * std::sqrt(2 / pi), 1e-12));
}

TEST_CASE("a loaded disc opens a joint beyond itself, and presses on the rest", "[models]") {
  // Net pressures of 3 inside R = 1 and -1 outside: K_I = 0 where 3 a = 4 sqrt(a^2 - 1).
  const std::vector<double> faces = even_faces(10);
  const ElasticShape joint({rock, {0.1, 0.9, faces, std::vector<double>(11, 3e6), -1e6}});
  const double edge = 4 / std::sqrt(7);
  CHECK_THAT(joint.radius(), near(edge, 2e-3));
  const auto phi = [](double x) { return 3e6 * x - 4e6 * std::sqrt(std::max(x * x - 1, 0.0)); };
  const auto part = [&](double x) { return phi(x) * std::sqrt(x * x - 0.01); };
  double volume = joint.volume_beyond(1);
  const std::vector<Response> rings = joint.disc().ring_openings();
  for (std::size_t i = 0; i < rings.size(); ++i)
    volume += rings[i].value * ring_area(0.1 + 0.9 * faces[i], 0.09);
  CHECK_THAT(volume,
             near((integrate(part, 0.1, 1, 1e-8) + integrate(part, 1, edge, 1e-8)) / 1e9, 2e-3));
  CHECK(joint.opening(1.01 * edge) == 0);
  CHECK(joint.contact_stress(1.1 * edge) > 0);
  CHECK_THAT(joint.contact_stress(100), near(1e6, 1e-5));
}

TEST_CASE("heave is the sum of its point sources", "[models]") {
  const Overburden ground{5, 2000, 0};
  const std::vector<OpenedRing> rings{{2, 9, 0.3}};
  for (const double distance : {0.0, 4.0, 30.0}) {
    const auto circle = [distance](double r) {
      const auto point = [&](double angle) {
        return std::pow(r * r + distance * distance - 2 * r * distance * std::cos(angle) + 25,
                        -2.5);
      };
      return r * integrate(point, 0, 2 * pi);
    };
    CHECK_THAT(ground.heave(rings, distance),
               near(0.3 / ring_area(2, 7.0) * 3 * 125 / (2 * pi) * integrate(circle, 2, 9), 3e-4));
  }
}

TEST_CASE("a joint's opening is continuous as suction shuts it at the front", "[models]") {
  const std::vector<double> faces{0, 0.5, 0.9, 1};
  const Elastic soft{1e9, 0.25, 0};
  const auto opening = [&](double suction) {
    const ElasticDisc disc(soft, {0.03, 1, faces, {2e6, 2e6, 0, -suction}, -1e5});
    return disc.ring_openings().front().value;
  };
  // A pressure on one ring moves no wall further than the same pressure would on the whole disc.
  constexpr double step = 1e3;
  for (int i = 0; i < 2000; ++i) {
    const double change = opening(i * step) - opening((i + 1) * step);
    REQUIRE(change >= 0);
    REQUIRE(change < 8 * step * 3 / (pi * soft.plane_modulus()));
  }
}

}  // namespace groutflow::test::elastic_test
