#include <fmt/format.h>

#include <array>
#include <cmath>

#include "models/walls/elastic_shape.hpp"
#include "solver/radial/mesh.hpp"
#include "solver/radial/solve.hpp"
#include "workflows/verify/expectations.hpp"

// Elastic ground under a free surface.
namespace groutflow::verify {
namespace {

/// The volume, K_I, K_II and central heave of a crack of unit radius under an even pressure. They
/// are over the full space's volume, K_I and central opening.
std::array<double, 4> even_pressure(const Case& c, double depth) {
  const radial::Mesh mesh(c.numerics.cells, true);
  const Elastic& rock = c.fracture.elastic_ground();
  const double wall = 1e-4;
  const ElasticDisc disc(rock, {wall, 1 - wall, mesh.faces,
                                std::vector<double>(mesh.faces.size(), 1), std::nullopt, depth});
  std::vector<double> radii;
  radii.reserve(mesh.faces.size());
  for (const double face : mesh.faces) radii.push_back(disc.radius_at({face}));
  const std::vector<Response> openings = disc.ring_openings();
  const std::vector<double> slips = ElasticShape(disc).slips(radii);
  std::vector<OpenedRing> rings;
  double volume = 0;
  for (std::size_t i = 0; i < openings.size(); ++i) {
    rings.push_back(
        {radii[i], radii[i + 1], openings[i].value * mesh.area(i, wall, 1 - wall), slips[i]});
    volume += rings.back().volume;
  }
  const auto [opening, sliding] =
      disc.phi(std::array{ElasticDisc::Node{{1, mesh.cells() - 1}}}).front();
  const double modulus = rock.plane_modulus();
  return {volume * 3 * modulus / 16, opening, std::abs(sliding),
          Overburden{depth, 0, 0}.heave(rings, 0) * pi * modulus / 8};
}

/// The references are from the Hankel transforms of the half-space.
Expectations operator_table() {
  struct Row {
    double depth;
    std::array<double, 4> values;
  };
  constexpr std::array names{"volume", "K_I", "K_II", "heave"};
  Expectations all;
  for (const Row& row :
       {Row{2, {1.05269, 1.04821, 0.01094, 0.21102}}, Row{1, {1.28595, 1.22233, 0.08162, 0.66394}},
        Row{0.5, {2.26443, 1.73740, 0.36089, 2.15355}},
        Row{0.25, {6.67037, 3.08193, 1.21011, 9.22278}},
        Row{0.1, {54.780, 8.6871, 5.1431, 95.621}}}) {
    for (std::size_t i = 0; i < names.size(); ++i) {
      const auto measure = [i, depth = row.depth](const Case& c, const RunResult&) {
        return even_pressure(c, depth).at(i);
      };
      all.push_back({fmt::format("{} at H/a = {}", names.at(i), row.depth), measure,
                     row.values.at(i), row.depth < 0.25 ? 2e-2 : 5e-3});
    }
  }
  return all;
}

double difference_from_full_space(const Case& c, const RunResult& run) {
  Case full = c;
  full.ground.free_surface = false;
  const Sample other = solve_radial(full, Ranks::alone()).history.back();
  const Sample& last = run.history.back();
  return std::max({std::abs(last.radius / other.radius - 1),
                   std::abs(last.aperture / other.aperture - 1),
                   std::abs(last.ground.heave / other.ground.heave - 1)});
}

}  // namespace

void add_surface_benchmarks(std::vector<Benchmark>& all) {
  const std::size_t first = all.size();
  const std::string file = "verification/shallow-crack.yaml";
  const auto last = [](const RunResult& run) { return run.history.back(); };
  all.push_back(
      tabulated("half-space, even pressure", file, {"stop.volume=1 L"}, operator_table()));
  all.push_back(tabulated(
      "shallow crack, no viscosity", file, {},
      {final_value("radius", &Sample::radius, 10.4895, 3e-3),
       {"net pressure",
        [last](const Case& c, const RunResult& run) {
          return last(run).pressure - c.entry_pressure();
        },
        7445.1, 3e-3},
       {"heave", [last](const Case&, const RunResult& run) { return last(run).ground.heave; },
        4.2639e-3, 1e-2},
       {"heaved volume by opened", heaved_share, 1, 1e-3}}));
  all.push_back(tabulated("half-space, at great depth", file,
                          {"ground.depth=2 km", "grout.viscosity=1 Pa s"},
                          {holds("equals the full space", difference_from_full_space, 1e-4)}));
  // At an even pressure the mesh leaves too little error to show an order.
  for (std::size_t i = first; i < all.size(); ++i) all[i].with_orders = false;
}

}  // namespace groutflow::verify
