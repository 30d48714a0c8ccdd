#include "models/walls/half_space.hpp"

#include <cmath>

#include "models/surface/overburden.hpp"
#include "models/walls/elastic_shape.hpp"
#include "models/walls/half_space_galerkin.hpp"
#include "tests/support/catch.hpp"

// `verify` holds the operator against its table. These are the ends that the table leaves.
namespace groutflow::test::half_space_test {
namespace {

constexpr Elastic rock{1e9, 0, 0};
constexpr double wall = 1e-3;

std::vector<double> even_faces(std::size_t rings) {
  std::vector<double> faces;
  for (std::size_t i = 0; i <= rings; ++i)
    faces.push_back(static_cast<double>(i) / static_cast<double>(rings));
  return faces;
}

}  // namespace

TEST_CASE("a very shallow crack opens as a clamped plate bends", "[models]") {
  const std::vector<double> faces = even_faces(40);
  for (const double depth : {0.01, 0.002}) {
    CAPTURE(depth);
    const ElasticShape shape(
        {rock, {wall, 1 - wall, faces, std::vector<double>(faces.size(), 1), std::nullopt, depth}});
    const double rigidity = rock.plane_modulus() * std::pow(depth, 3) / 12;
    // The ground under the edge gives too, which adds about four times the depth.
    CHECK_THAT(shape.volume_beyond(wall), near(pi / (192 * rigidity) * 1.02, 0.025));
    CHECK_THAT(shape.opening(0.5), near(0.75 * 0.75 / (64 * rigidity) * 1.02, 0.025));
  }
}

TEST_CASE("the table of the half-space is interpolated closely", "[models]") {
  for (const double ratio : {0.03, 0.31, 1.7, 9.3, 41.0}) {
    const SurfaceTerms direct = solve_half_space(ratio)[0];
    const SurfaceTerms tabled = surface_terms(Traction::pressure, ratio);
    for (const Mode mode : both_modes) {
      CAPTURE(ratio, mode);
      CHECK(std::abs(tabled.value(mode, 0.8) - direct.value(mode, 0.8)) <
            1e-4 * (1 + direct.value(opening_mode, 1)));
    }
  }
}

TEST_CASE("a jacked joint under a free surface opens as a crack with no K_I does", "[models]") {
  // A disc of unit radius is pressed, and the joint beyond it is held shut.
  const std::vector<double> faces = even_faces(20);
  const double depth = GENERATE(2.0, 0.5, 0.1);
  // Thin ground is lifted beyond the disc even by a load whose sum holds it down.
  std::vector<double> load(faces.size(), 1);
  const bool central = GENERATE(false, true);
  if (central && depth == 0.1) {
    std::ranges::fill(load, -1);
    std::fill_n(load.begin(), 7, 9.5);
  }
  const ElasticShape joint({rock, {wall, 1 - wall, faces, load, -1.0, depth}});

  const auto crack = [&](double radius) {
    std::vector<double> rings;
    rings.reserve(2 * faces.size() - 1);
    for (const double face : faces) rings.push_back(face * (1 - wall) / (radius - wall));
    const double inner = rings.back();
    for (std::size_t i = 1; i < faces.size(); ++i) rings.push_back(std::lerp(inner, 1.0, faces[i]));
    std::vector<double> pressures(rings.size(), -1);
    std::ranges::copy(load, pressures.begin());
    const ElasticShape shape({rock, {wall, radius - wall, rings, pressures, std::nullopt, depth}});
    return Point{shape.disc().front_intensity().value, shape.volume_beyond(wall)};
  };
  const double edge =
      1 + root_of_increasing([&](double beyond) { return -crack(1 + beyond).x; }, 0.2).value();
  CAPTURE(depth, load.front());
  CHECK_THAT(joint.radius(), near(edge, 2e-3));
  CHECK_THAT(joint.volume_beyond(wall), near(crack(edge).y, 5e-3));
}

TEST_CASE("the heave of a slipping ring is the sum over its parts", "[models]") {
  const Overburden ground{3, 2000, 0};
  const std::vector<OpenedRing> rings{{2, 5, 1e-30, 0.7}};
  for (const double distance : {0.0, 1.0, 4.0, 9.0}) {
    constexpr int parts = 200;
    double sum = 0;
    for (int i = 0; i < parts; ++i) {
      const double r = 2 + 3 * (i + 0.5) / parts;
      for (int j = 0; j < parts; ++j) {
        const double along = r - distance * std::cos(pi * (j + 0.5) / parts);
        sum += r * along * std::pow(2 * r * along - r * r + distance * distance + 9, -2.5);
      }
    }
    CAPTURE(distance);
    CHECK_THAT(ground.heave(rings, distance),
               near(0.7 * 3 * 9 / (2 * pi) * sum / (3.5 * parts * parts), 1e-3));
  }
}

}  // namespace groutflow::test::half_space_test
