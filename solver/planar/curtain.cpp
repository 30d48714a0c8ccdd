#include <algorithm>
#include <cmath>

#include "solver/planar/diagnostics.hpp"

// Water flows from one edge of the plane to the other, within the strip between the outermost
// holes, as if the row went on alike beyond them.
namespace groutflow::planar {
namespace {

/// The transmissivity of grout and of contacts, relative to the typical joint's. It keeps the
/// matrix from being singular.
constexpr double sealed = 1e-9;

struct Strip {
  std::size_t along = 0;  ///< the axis of the row
  double low = 0;
  double high = 0;
};

/// The flow of water under a unit pressure drop. It is computed as the dissipated power, whose
/// error is of second order in that of the linear solve.
std::optional<double> water_flow(const Domain& domain, const Strip& strip, const Field& fill) {
  const Grid& grid = domain.grid;
  const double cell = grid.shape().cell;
  const int last = (strip.along == 0 ? grid.shape().rows : grid.shape().columns) - 1;
  const auto level = [&](std::size_t k) { return strip.along == 0 ? grid.row(k) : grid.column(k); };
  // The share of a cell's width that lies in the strip.
  const auto width = [&](std::size_t k) {
    const double at = strip.along == 0 ? grid.x(k) : grid.y(k);
    return std::clamp(std::min(at - strip.low, strip.high - at) / cell + 0.5, 0.0, 1.0);
  };
  const auto open = [&](std::size_t k) {
    return std::pow(domain.aperture[k] / domain.definition.fracture.aperture, 3) * (1 - fill[k]) +
           sealed;
  };
  std::vector<std::size_t> cells;
  grid.for_owned([&](std::size_t k) {
    if (width(k) > 1e-6) cells.push_back(k);
  });
  const Numbering numbering(grid, cells, 0);
  Coefficients matrix{std::vector<Stencil>(cells.size()), {}, {}};
  std::vector<double> values(cells.size());
  const auto to_edge = [&](std::size_t k) {
    return level(k) == 0 || level(k) == last ? 2 * open(k) * width(k) : 0;
  };
  for (std::size_t place = 0; place < cells.size(); ++place) {
    const std::size_t k = cells[place];
    for (std::size_t side = 0; side < 4; ++side) {
      const std::size_t other = grid.neighbours(k)[side];
      const double conductance = numbering.has(other) ? (side / 2 == strip.along ? 1 : width(k)) *
                                                            2 / (1 / open(k) + 1 / open(other))
                                                      : 0;
      matrix.cells[place][beside[side]] = -conductance;
      matrix.cells[place][centre] += conductance;
    }
    matrix.cells[place][centre] += to_edge(k);
    values[place] = level(k) == 0 ? to_edge(k) : 0;
  }
  LinearSystem system(grid, LinearSystem::Kind::symmetric, false);
  system.renumber(numbering);
  if (!system.solve(matrix, values, 1e-10)) return std::nullopt;

  Field pressure = grid.field();
  for (std::size_t place = 0; place < cells.size(); ++place) pressure[cells[place]] = values[place];
  grid.update_ghosts(pressure);
  std::array energy{0.0};
  for (std::size_t place = 0; place < cells.size(); ++place) {
    const std::size_t k = cells[place];
    energy[0] += to_edge(k) * std::pow(pressure[k] - (level(k) == 0 ? 1 : 0), 2);
    for (const std::size_t side : {0U, 2U})
      energy[0] -= matrix.cells[place][beside[side]] *
                   std::pow(pressure[k] - pressure[grid.neighbours(k)[side]], 2);
  }
  grid.ranks().sum(energy);
  return energy[0];
}

}  // namespace

bool is_curtain(const Case& c) { return c.plane.value().holes.size() > 1 && !c.splits(); }

std::optional<double> remaining_flow(const Domain& domain, const State& state) {
  std::array<Strip, 2> strips{{{0, infinity, -infinity}, {1, infinity, -infinity}}};
  for (Strip& strip : strips) {
    for (const Hole& hole : domain.plane.holes) {
      strip.low = std::min(strip.low, strip.along == 0 ? hole.x : hole.y);
      strip.high = std::max(strip.high, strip.along == 0 ? hole.x : hole.y);
    }
  }
  const Strip& strip =
      strips[strips[0].high - strips[0].low >= strips[1].high - strips[1].low ? 0 : 1];
  const std::optional<double> before = water_flow(domain, strip, domain.grid.field());
  const std::optional<double> after = water_flow(domain, strip, covered(domain, state));
  if (!before || !after || *before < 1e5 * sealed) return std::nullopt;
  return *after / *before;
}

}  // namespace groutflow::planar
