#include "solver/planar/elastic/step.hpp"

#include <algorithm>
#include <cmath>

#include "solver/petsc/log.hpp"
#include "solver/planar/leak_off.hpp"
#include "solver/planar/pumps.hpp"
#include "solver/planar/stops.hpp"
#include "solver/planar/tuning.hpp"

namespace groutflow::planar {
namespace {

/// The openings go on as in the last step. At the front they are those of the tip's asymptote,
/// where the front is expected.
std::vector<double> first_guess(const TimeStep& time, const Tips& tips) {
  const State& from = time.from;
  const double size = time.size;
  std::vector<double> unknowns;
  unknowns.reserve(tips.channel().cells().size() + from.holes.size());
  for (const std::size_t k : tips.channel().cells()) {
    const double change = from.step > 0 ? from.volume_change[k] * size / from.step : 0;
    double opening = std::max(from.volume[k] + change, from.volume[k] / 2) / from.available_area[k];
    if (from.full[k] == 0)
      opening = std::max(opening, asymptote_in(time, k).opening(
                                      from.distance[k] + size * from.speed[k], from.speed[k]));
    unknowns.push_back(opening);
  }
  for (const HoleState& hole : from.holes) unknowns.push_back(hole.linked() ? hole.rate : 0);
  return unknowns;
}

/// The mean opening, or a small share of what it would be without leak-off.
double typical_opening(const Domain& domain, const State& state) {
  std::array stored{0.0};
  domain.grid.for_owned([&](std::size_t k) { stored[0] += state.volume[k]; });
  domain.grid.ranks().sum(stored);
  return std::max(stored[0], 0.01 * state.injected()) / state.area;
}

/// The grout's pressures in the channel. The front may overshoot into a layer of higher stress by
/// part of a cell, which is then pressed shut. If the load on such a cell is more than any hole can
/// supply, it is the walls' contact. Its grout then has the pressure of the open cells beside it.
Field grout_pressures(const Domain& domain, const State& from, const Tips& tips,
                      const CrackEquations& equations) {
  Field pressures = equations.pressures();
  if (domain.added_stress.empty()) return pressures;
  const auto supplied = [&](std::size_t k) {
    double most = -infinity;
    for (std::size_t i = 0; i < from.holes.size(); ++i) {
      const Hole& hole = domain.wells[i].hole;
      if (from.holes[i].linked())
        most = std::max(most, equations.hole_pressure(i) +
                                  domain.body_force[0] * (domain.grid.x(k) - hole.x) +
                                  domain.body_force[1] * (domain.grid.y(k) - hole.y));
    }
    return most;
  };
  const auto pressed_shut = [&](std::size_t k) {
    return domain.added_stress[k] > 0 && pressures[k] > supplied(k);
  };
  Field in_open_cells(pressures.size(), -infinity);
  for (const std::size_t k : tips.channel().cells()) {
    if (!pressed_shut(k)) in_open_cells[k] = pressures[k];
  }
  domain.grid.update_ghosts(in_open_cells);
  for (const std::size_t k : tips.channel().cells()) {
    if (!pressed_shut(k)) continue;
    double beside = -infinity;
    for (std::size_t place = 0; place < 9; ++place)
      beside = std::max(beside, in_open_cells[domain.grid.around(k, place)]);
    pressures[k] = std::min(pressures[k], beside > -infinity ? beside : supplied(k));
  }
  return pressures;
}

/// The state after a solved step, but for its holes.
State state_after(const TimeStep& time, const Tips& tips, const CrackEquations& equations) {
  const Domain& domain = time.domain;
  const State& from = time.from;
  const LogScope logged(LogEvent::planar_front);
  const Grid& grid = domain.grid;
  State next = from;
  next.time += time.size;
  next.step = time.size;
  next.restart_bdf2 = false;
  tips.store_in(next);
  const Field pressures = grout_pressures(domain, from, tips, equations);
  Field at_tips = grid.field();
  tips.sum_by_tip(at_tips, [&](const RibbonCell& cell, const TipLink& link) {
    return link.share * pressures[cell.cell];
  });
  if (domain.leaks()) {
    next.leaked_change = equations.losses();
    record_losses(time, next);
  }
  std::array moved{0.0};
  for (const std::size_t k : tips.open_cells()) {
    next.volume[k] = from.available_area[k] * equations.openings()[k];
    next.volume_change[k] = next.volume[k] - from.volume[k];
    next.pressure[k] = next.full[k] > 0 ? pressures[k] : at_tips[k];
    moved[0] += std::abs(next.volume_change[k] + (domain.leaks() ? next.leaked_change[k] : 0));
  }
  grid.ranks().sum(moved);
  next.motion = moved[0];
  for (Field* field : {&next.volume, &next.volume_change, &next.pressure})
    grid.update_ghosts(*field);
  return next;
}

}  // namespace

CrackSolver::CrackSolver(const Domain& domain)
    : domain_(domain),
      convolution_(domain.grid, domain.definition.fracture.elastic_ground().plane_modulus()),
      system_(domain.grid, LinearSystem::Kind::non_local, !domain.definition.grout.newtonian()) {}

// A thin grout turns a minute error in the openings into a huge flow, so the residuals say little.
// The iteration is judged by the size of its updates, and GMRES by its preconditioned residual.
bool CrackSolver::converge(const TimeStep& time, CrackEquations& equations,
                           const std::vector<Control>& controls, std::vector<double>& unknowns) {
  const State& from = time.from;
  const std::size_t cells = unknowns.size() - controls.size();
  const double volume = from.injected();
  const double mean_opening = typical_opening(domain_, from);
  const double unit_mobility =
      volume / (time.implicit_step * from.pressure_scale * std::pow(mean_opening, 3));
  // The front never retreats, so errors that outweigh a step's own change would drive it on past
  // its rest. The tolerance therefore falls with the activity.
  const Case& c = domain_.definition;
  const double pace = c.grout.newtonian() ? 1 : std::min(activity(from), 1.0);
  const double tolerance = std::max(c.numerics.tolerance * pace, tuning::least_crack_tolerance);
  const auto jacobian = [&equations](std::span<const double> change, std::span<double> product) {
    equations.multiply(change, product);
  };
  double last = 1e-2 * pace;
  for (int iteration = 0; iteration < tuning::most_crack_iterations; ++iteration) {
    equations.evaluate(unknowns, controls, (tuning::plug_compliance + 1e-2 * last) * unit_mobility);
    if (equations.drainage_number() > tuning::greatest_multigrid_drainage) system_.factorise();
    std::vector<double> update = equations.residuals();
    const bool solved =
        system_.solve(equations.preconditioner(), update, tuning::crack_linear_tolerance, jacobian);
    const std::vector<double> before = unknowns;
    std::array size{0.0};
    for (std::size_t i = 0; i < cells; ++i) {
      const double share = std::abs(update[i]) / (unknowns[i] + mean_opening);
      size[0] = std::isfinite(share) ? std::max(size[0], share) : infinity;
      unknowns[i] = std::clamp(unknowns[i] - update[i], unknowns[i] / 3, 3 * unknowns[i]);
    }
    for (std::size_t hole = 0; hole < controls.size(); ++hole) {
      double& rate = unknowns[cells + hole];
      rate -= update[cells + hole];
      // GMRES meets a set volume only as closely as its other equations.
      if (controls[hole] == Control::rate || controls[hole] == Control::closed) {
        const double wanted = controls[hole] == Control::rate ? equations.supply(hole).volume : 0;
        rate += (wanted - equations.take(hole, rate)) / time.implicit_step;
      }
    }
    domain_.grid.ranks().greatest(size);
    if (size[0] == infinity) return false;
    last = std::min(size[0], 1.0);
    // GMRES leaves errors that add up. A factor on all the openings meets the sum of the linear
    // equations exactly: a coarse-grid correction with one cell.
    const Dual<1> sum = equations.linearised_imbalance(before, unknowns);
    const double factor = std::clamp(1 - sum.value / sum.slope[0], 1 - last, 1 + last);
    for (double& opening : std::span(unknowns).first(size[0] < 0.1 ? cells : 0)) opening *= factor;
    if (solved && size[0] < tolerance &&
        std::abs(equations.imbalance(unknowns)) <= tuning::crack_volume_tolerance * volume)
      return true;
  }
  return false;
}

std::optional<CrackStep> CrackSolver::step(const TimeStep& time, Ages& ages) {
  const State& from = time.from;
  Tips tips(time);
  CrackEquations equations(time, tips, convolution_);
  system_.renumber(tips.channel());
  std::vector<double> unknowns = first_guess(time, tips);
  const std::span<const double> rates = std::span(unknowns).last(from.holes.size());

  std::vector<PumpInStep> pumps;
  std::vector<Control> controls;
  for (std::size_t hole = 0; hole < rates.size(); ++hole) {
    pumps.push_back({domain_.wells[hole], from.holes[hole], equations.supply(hole), time.size,
                     from.pressure_scale, from.injected()});
    controls.push_back(pumps.back().first_control());
  }
  for (int round = 0;; ++round) {
    if (round == tuning::most_switches || !converge(time, equations, controls, unknowns))
      return std::nullopt;
    equations.set(unknowns);
    const std::vector<Control> held = controls;
    for (std::size_t hole = 0; hole < rates.size(); ++hole)
      controls[hole] = pumps[hole].needed_control(held[hole], equations.hole_pressure(hole),
                                                  equations.take(hole, rates[hole]));
    if (controls == held) break;
  }

  const auto [advance, miss] = tips.advance_and_miss();
  CrackStep done{state_after(time, tips, equations), equations.flows(rates), advance, miss};
  for (std::size_t index = 0; index < rates.size(); ++index) {
    if (!from.holes[index].linked()) continue;
    const double pressure = controls[index] == Control::closed ? equations.shut_in_pressure(index)
                                                               : equations.hole_pressure(index);
    pumps[index].record(controls[index], pressure, rates[index],
                        equations.take(index, rates[index]), done.state.time,
                        done.state.holes[index]);
    done.state.pressure_scale = std::max(done.state.pressure_scale, pressure);
  }
  if (!ages.carry(time, tips.channel(), done.flows, std::nullopt, done.state)) return std::nullopt;
  return done;
}

}  // namespace groutflow::planar
