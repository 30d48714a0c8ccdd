#include "solver/planar/newton.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "solver/planar/pumps.hpp"
#include "solver/planar/tuning.hpp"

namespace groutflow::planar {
namespace {

/// Searches along a Newton update for the minimum of the energy, by regula falsi. At the minimum
/// the residual is orthogonal to the update.
class LineSearch {
 public:
  LineSearch(StepEquations& system, const std::vector<double>& update)
      : system_(system), step_(system.step), update_(update) {}

  /// Moves `at` along the update, and returns the balance there. `least_norm` is the least residual
  /// norm of the iterations so far.
  Balance from(Pressures& at, const Balance& start, double least_norm) {
    start_ = at;
    const double first = directional_derivative(start);
    Balance balance = apply_update(at, 1);
    Point low{0, first};
    Point high{1, directional_derivative(balance)};
    stiffness_ = first < 0 && std::isfinite(high.y) ? 1 - high.y / first : 1;
    // Deformable walls have no energy to minimise, so the full update is accepted if it gives the
    // least residual norm so far.
    if (!step_.domain.rigid() && balance.residual_norm < least_norm) return balance;
    for (int trial = 0; trial < 12; ++trial) {
      const double here = length_ == high.x ? high.y : low.y;
      const bool settled = first < 0 ? here <= -0.3 * first && (high.y < 0 || here >= 0.7 * first)
                                     : balance.residual_norm < start.residual_norm;
      if (settled && std::isfinite(balance.residual_norm)) break;
      const double share =
          first < 0 && std::isfinite(high.y) ? std::clamp(low.y / (low.y - high.y), 0.1, 0.9) : 0.3;
      balance = apply_update(at, std::lerp(low.x, high.x, share));
      const double found = directional_derivative(balance);
      (found < 0 && first < 0 ? low : high) = {length_, found};
    }
    return balance;
  }

  /// The secant stiffness of the equations along the full update, divided by the stiffness that the
  /// damped Jacobian predicted.
  [[nodiscard]] double stiffness() const { return stiffness_; }

 private:
  [[nodiscard]] double directional_derivative(const Balance& balance) const {
    const auto own = std::ssize(step_.numbering.cells());
    std::array sum{
        std::inner_product(update_.begin(), update_.begin() + own, balance.residuals.begin(), 0.0)};
    step_.domain.grid.ranks().sum(sum);
    return std::inner_product(update_.begin() + own, update_.end(), balance.residuals.begin() + own,
                              sum[0]);
  }

  Balance apply_update(Pressures& at, double length) {
    const std::vector<std::size_t>& cells = step_.numbering.cells();
    const Domain& domain = step_.domain;
    length_ = length;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const std::size_t k = cells[i];
      at.cells[k] = step_.updated(k, start_.cells[k], length * update_[i]);
    }
    for (std::size_t i = 0; i < at.holes.size(); ++i) {
      if (system_.controls[i] != Control::pressure)
        at.holes[i] = updated_pressure(step_.walls.at_hole(i), domain.wells[i].aperture,
                                       start_.holes[i], length * update_[cells.size() + i]);
    }
    step_.domain.grid.update_ghosts(at.cells);
    return system_.balance(at);
  }

  StepEquations& system_;
  const Step& step_;
  const std::vector<double>& update_;
  Pressures start_;
  double length_ = 0;
  double stiffness_ = 1;
};

/// The residuals may be small one by one, and still add up over many steps. This solves the sum of
/// all the equations for a shift of all the pressures, which changes hardly any flow: a coarse-grid
/// correction with one cell. False if the sum does not converge.
bool solve_total_volume(StepEquations& system, Pressures& at, Balance& balance) {
  const Step& step = system.step;
  const std::size_t own = step.numbering.cells().size();
  std::vector<double> shifts(own + at.holes.size(), 1);
  for (std::size_t hole = 0; hole < at.holes.size(); ++hole) {
    if (system.controls[hole] == Control::pressure || !step.from.holes[hole].linked())
      shifts[own + hole] = 0;
  }
  const Openings response = system.jacking ? system.jacking->response(shifts) : Openings();
  const auto add = [](std::vector<double>& openings, double shift, const std::vector<double>& by) {
    for (std::size_t i = 0; i < by.size(); ++i)
      openings[i] = std::max(openings[i] + shift * by[i], 0.0);
  };
  for (int iteration = 0; iteration < 5; ++iteration) {
    const double before = std::abs(balance.imbalance);
    if (before <= tuning::volume_tolerance * step.volume_scale) return true;
    const double shift =
        -balance.imbalance / system.equations.imbalance_derivative(at, response, system.controls);
    Pressures shifted = at;
    for (double& pressure : shifted.cells) pressure += shift;
    for (std::size_t hole = 0; hole < at.holes.size(); ++hole)
      shifted.holes[hole] += shift * shifts[own + hole];
    add(shifted.openings.cells, shift, response.cells);
    add(shifted.openings.holes, shift, response.holes);
    for (std::size_t hole = 0; hole < response.hole_uptake.size(); ++hole)
      shifted.openings.hole_uptake[hole] += shift * response.hole_uptake[hole];
    Balance after = system.equations.balance(shifted, system.controls);
    if (!(std::abs(after.imbalance) < before)) break;
    at = std::move(shifted);
    balance = std::move(after);
  }
  return std::abs(balance.imbalance) <= tuning::rounded_volume_tolerance * step.volume_scale;
}

LinearSystem::Kind kind_of_system(const Domain& domain) {
  if (domain.elastic_joint()) return LinearSystem::Kind::partly_non_local;
  return domain.rigid() ? LinearSystem::Kind::symmetric : LinearSystem::Kind::diffusion;
}

double least_tolerance(const Domain& domain) {
  if (!domain.rigid() || domain.leaks()) return tuning::least_linear_tolerance;
  return domain.definition.grout.newtonian() ? 1e-8 : tuning::least_rigid_tolerance;
}

/// The storage, in m3/Pa, by which the preconditioner stands in for elastic walls. These store
/// 4 area/(E' k) under a wave of pressure with the wavenumber k, and a `conductance` drains that
/// wave by (k cell)^2. It is taken where the two are equal, so either is right where it dominates.
double local_storage(const Domain& domain, double area, double conductance) {
  const double cell = domain.plane.grid.cell;
  const double modulus = domain.definition.fracture.elastic_ground().plane_modulus();
  const double by_cell = 4 * std::max(area, 0.0) * cell / modulus;
  return std::max(std::cbrt(by_cell * by_cell * std::max(conductance, 0.0)), by_cell / 2);
}

/// A cell's leak-off changes only in a narrow range of pressure. Outside that, the Jacobian gets
/// the secant that would stop the cell's update in the range. It vanishes with the residuals.
void add_leak_secants(const Step& step, const Pressures& at, const Balance& balance,
                      Coefficients& matrix) {
  const std::vector<std::size_t>& cells = step.numbering.cells();
  const double mean = balance.residual_norm / step.numbering.total();
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const Leak& leak = step.leaks[cells[i]];
    const double pressure = at.cells[cells[i]];
    if (leak.volume == 0 || (pressure > leak.from && pressure < leak.to)) continue;
    const double distance = pressure - (leak.from + leak.to) / 2;
    const double towards =
        std::max(distance > 0 ? balance.residuals[i] : -balance.residuals[i], 0.0);
    matrix.cells[i][centre] += std::min(towards + mean, leak.volume) / std::abs(distance);
  }
}

}  // namespace

Balance StepEquations::balance(Pressures& at) {
  const double tolerance =
      std::clamp(tuning::contact_share * goal / step.volume_scale, 1e-13, 1e-5);
  const bool opened = !jacking || jacking->open_walls(at, tolerance);
  Balance result = equations.balance(at, controls);
  if (!opened) result.residual_norm = result.imbalance = infinity;
  return result;
}

Newton::Newton(const Domain& domain)
    : system_(domain.grid, kind_of_system(domain), !domain.definition.grout.newtonian()),
      least_tolerance_(least_tolerance(domain)) {
  if (domain.elastic_joint())
    contact_.emplace(domain.grid, domain.definition.fracture.elastic_ground().plane_modulus());
}

std::vector<double> Newton::update_for(StepEquations& system, const Pressures& at,
                                       const Balance& balance, double damping, double tolerance) {
  system.equations.linearise(at, balance, system.controls, damping, matrix_, by_opening_);
  if (!system.step.leaks.empty()) add_leak_secants(system.step, at, balance, matrix_);
  const std::vector<std::size_t>& cells = system.step.numbering.cells();
  std::vector<double> stand_ins(by_opening_.areas.size());
  for (std::size_t i = 0; i < stand_ins.size(); ++i) {
    if (at.openings.cells[cells[i]] == 0 || system.step.from.full[cells[i]] == 0) continue;
    double& diagonal = matrix_.cells[i][centre];
    stand_ins[i] = local_storage(system.step.domain, by_opening_.areas[i], diagonal / 4);
    diagonal += stand_ins[i];
  }
  for (std::size_t hole = 0; hole < at.openings.holes.size(); ++hole) {
    const bool stores = at.openings.holes[hole] > 0 && system.controls[hole] != Control::pressure;
    const double area = std::pow(system.step.domain.plane.grid.cell, 2);
    stand_ins.push_back(stores ? local_storage(system.step.domain, area, 0) : 0);
    matrix_.shared[hole] += stand_ins.back();
  }
  const auto by_walls = [&](std::span<const double> change, std::span<double> product) {
    std::ranges::fill(product, 0);
    if (!system.jacking || !system.jacking->open()) return;
    for (std::size_t i = 0; i < stand_ins.size(); ++i) product[i] = -stand_ins[i] * change[i];
    system.equations.add_response(by_opening_,
                                  system.jacking->response(change, system.response_tolerance),
                                  system.controls, product);
  };
  std::vector<double> update = balance.residuals;
  for (double& value : update) value = -value;
  system_.solve(matrix_, update, tolerance, by_walls);
  return update;
}

std::optional<Balance> Newton::converge(StepEquations& system, Pressures& at) {
  const Step& step = system.step;
  // Here numerics.tolerance bounds the residual. The steps have no error estimate for it to bound.
  // Several holes need a tighter tolerance. The pressure in one hole's resting grout decides how
  // another's grout meets it, but it moves so little volume that the residual hardly shows it.
  const double tolerance =
      step.domain.definition.numerics.tolerance * (at.holes.size() > 1 ? 0.01 : 1);
  // The relative tolerance is up to 30 times looser in a step that moves very little grout.
  const auto goal_for = [&](double moved) {
    return tolerance *
           (std::clamp(1e-3 * step.volume_scale, moved, 30 * moved) + 1e-5 * step.volume_scale);
  };
  system.goal = goal_for(step.from.step > 0 ? step.from.motion : 0);
  Balance balance = system.balance(at);
  double damping_factor = tuning::first_damping;
  double least_norm = balance.residual_norm;
  for (int iteration = 0;
       iteration < tuning::most_iterations && std::isfinite(balance.residual_norm); ++iteration) {
    const double goal = system.goal = goal_for(balance.moved);
    // In a very short step the walls' response is nearly all of the Jacobian.
    if (iteration == tuning::slow_newton)
      system.response_tolerance = tuning::fine_response_tolerance;
    if (balance.residual_norm <= goal && solve_total_volume(system, at, balance) &&
        balance.residual_norm <= goal)
      return balance;
    // In an unyielded plug the Jacobian does not show the flow that is about to start. A damping
    // mobility stands in for it, in proportion to the residual norm, so it vanishes on convergence.
    const double share = std::min(balance.residual_norm / step.volume_scale, 1.0);
    const double damping =
        step.domain.definition.grout.newtonian() ? 0 : damping_factor * share * step.unit_mobility;
    // This is an inexact Newton method: the line search judges the update, converged or not.
    const std::vector<double> update =
        update_for(system, at, balance, damping,
                   std::clamp(0.2 * goal / balance.residual_norm, least_tolerance_, 0.1));
    LineSearch search(system, update);
    balance = search.from(at, balance, least_norm);
    least_norm = std::min(least_norm, balance.residual_norm);
    if (balance.residual_norm > tuning::divergence * std::max(least_norm, step.volume_scale)) break;
    const double stiffness = search.stiffness();
    if (stiffness < 0.6) damping_factor *= std::max(stiffness / 2, 1e-3);
    if (stiffness > 5) damping_factor = std::min(4 * damping_factor, 100.0);
  }
  return std::nullopt;
}

std::optional<Solved> Newton::solve(const Step& step, const Equations& equations) {
  system_.renumber(step.numbering);
  const std::size_t holes = step.supplies.size();
  Solved solved{{step.guess, step.hole_guess}, {}, {}, std::vector<double>(holes)};
  for (std::size_t hole = 0; hole < holes; ++hole)
    solved.controls.push_back(pump_in(step, hole).first_control());
  StepEquations system{step, equations, solved.controls};
  if (contact_) system.jacking.emplace(step, *contact_);
  for (int round = 0; round < tuning::most_switches; ++round) {
    for (std::size_t hole = 0; hole < holes; ++hole) {
      if (solved.controls[hole] == Control::pressure)
        solved.pressures.holes[hole] = step.supplies[hole].pressure;
    }
    const std::optional<Balance> balance = converge(system, solved.pressures);
    if (!balance) return std::nullopt;
    std::vector<Control> needed;
    for (std::size_t hole = 0; hole < holes; ++hole) {
      const Control control = solved.controls[hole];
      const double pressure = solved.pressures.holes[hole];
      solved.volume_change[hole] =
          control == Control::pressure
              ? step.implicit_step * balance->rates[hole] +
                    step.history_coefficient * step.from.holes[hole].volume_change
              : equations.supplied(hole, control, pressure).value;
      needed.push_back(
          pump_in(step, hole).needed_control(control, pressure, solved.volume_change[hole]));
    }
    solved.rates = balance->rates;
    solved.moved = balance->moved;
    solved.compressed = balance->compressed;
    if (needed == solved.controls) return solved;
    solved.controls = needed;
    // A rate that the ground cannot take leaves huge pressures, which are a bad first guess for the
    // solve at a pressure ceiling.
    const auto excessive = [&step](double pressure) {
      return std::abs(pressure) > 10 * step.pressure_scale;
    };
    if (std::any_of(solved.pressures.holes.begin(), solved.pressures.holes.end(), excessive))
      solved.pressures = {step.guess, step.hole_guess};
  }
  return std::nullopt;
}

}  // namespace groutflow::planar
