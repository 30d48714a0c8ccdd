#include "solver/radial/iterate.hpp"

#include <algorithm>
#include <cmath>

#include "solver/petsc/log.hpp"
#include "solver/radial/safeguard.hpp"
#include "solver/radial/tuning.hpp"
#include "solver/radial/walls.hpp"

namespace groutflow::radial {

Iterate::Iterate(const Ranks& ranks, const Case& c, NodeRange own)
    : dense_(c.fracture.non_local()), own_(own) {
  if (ranks.size() > 1) shared_ = ranks;
}

void Iterate::begin(const RungeKuttaStage& stage, const Solution& guess) {
  stage_ = &stage;
  scales_ = Scales(stage, guess);
  trial_.clear();
  residual_norm_ = {infinity, infinity};
  best_ = infinity;
  updates_ = 0;
  const double relative_step = stage.implicit_step / stage.now().since_discontinuity;
  const bool alike =
      reuse_under_ > 0 && stage.inner && std::abs(relative_step / relative_step_ - 1) < 0.2;
  reuse_under_ = alike ? 0.01 : 0;
  if (!alike) relative_step_ = relative_step;
}

int Iterate::most_iterations() const {
  // The first step has only a rough guess of where the rim of a jacked part stands, and an update
  // moves that rim by about one cell. So it does the edge of cells that are refilled after they had
  // nothing left to lose.
  if (stage_->from.volume() == 0 ||
      (stage_->loses() && (stage_->after_discontinuity || stage_->damped)))
    return tuning::most_iterations_after_discontinuity +
           static_cast<int>(stage_->problem.mesh.cells());
  return stage_->after_discontinuity || stage_->damped ? tuning::most_iterations_after_discontinuity
                                                       : tuning::most_iterations;
}

void Iterate::evaluate(bool with_jacobian) {
  const LogScope logged(LogEvent::radial_assembly);
  has_jacobian_ = with_jacobian;
  residual_norm_ = assemble(*stage_, trial_, own_, with_jacobian, equations_);
  if (!shared_) return;
  shared_->greatest({&residual_norm_.worst, 1});
  shared_->sum({&residual_norm_.mass, 1});
}

void Iterate::evaluate_at(const Solution& solution) {
  if (solution == trial_ && held_ == std::pair(stage_->control, stage_->target)) return;
  trial_ = solution;
  held_ = {stage_->control, stage_->target};
  // A Runge-Kutta stage usually needs as many updates as the previous one of its kind (inner or
  // last). Skip the Jacobian if this evaluation is likely to converge, or if the old one may be
  // reused.
  const bool likely_last =
      updates_ > 0 && (updates_ == usual_updates() ||
                       residual_norm_.worst * residual_norm_.worst < stage_->acceptable.worst);
  evaluate(!likely_last && reuse_under_ == 0);
  if (met(updates_)) usual_updates() = updates_;
}

// Where almost nothing flows, the pressure in a closed cell is undetermined. A small artificial
// compressibility, added to the Jacobian but not to the residual, keeps that pressure from drifting
// and forcing the walls apart.
void Iterate::add_storage() {
  const double fraction =
      stage_->damped ? 100 * converged.mass + 1e-3 * residual_norm_.mass : 0.01 * converged.mass;
  // After a pause in which the joint has drained, the guess has no pressure to give a scale.
  const double pressure = std::max(scales_.unit(0).pressure, std::abs(trial_.front().pressure));
  const double storage = fraction * stage_->from.volume() / pressure;
  const std::size_t end = std::min(own_.last, trial_.size() - 1);
  for (std::size_t node = std::max<std::size_t>(own_.first, 1); node < end; ++node)
    equations_[node - own_.first].blocks[itself].by[0].pressure += storage;
}

// A dense factorisation costs as much as several iterations, and the scaled Jacobian changes
// slowly. It is therefore reused while the residual norm falls fast (modified Newton). The last
// Runge-Kutta stage of a step has the tightest tolerance, so it starts with a new Jacobian.
bool Iterate::renews_jacobian() {
  // A closed joint never reuses the Jacobian, so its iterations and its result are exactly those of
  // a rigid joint.
  const bool open = walls_interact(stage_->problem, trial_);
  // Reuse the Jacobian only while the residual norm is well below its best value so far. A norm
  // that only recovers from a rise may hide a Jacobian from the other side of a kink in a law.
  const bool keep = open && residual_norm_.worst < std::min(reuse_under_, 0.5 * best_);
  reuse_under_ = open ? 0.05 * std::min(residual_norm_.worst, 0.3) : 0;
  if (keep) return false;
  if (!has_jacobian_) evaluate(true);
  if (open && !stage_->problem.definition.splits()) add_storage();
  return true;
}

// The Jacobian has no storage term for the closed part of a joint, so an update can open it far too
// much. In a damped solve, the volume that one update opens is limited to twice the sum of the mass
// residual and the volume that the greatest flow carries in the implicit step.
double Iterate::volume_limit(const Solution& update) const {
  if (!stage_->damped || stage_->problem.definition.splits()) return infinity;
  double flow = stage_->plug_flow;
  for (std::size_t node = 0; node < stage_->problem.front_node(); ++node)
    flow = std::max(
        {flow, std::abs(trial_[node].flow), std::abs(trial_[node].flow - update[node].flow)});
  return 2 * (residual_norm_.mass * stage_->from.volume() + stage_->implicit_step * flow);
}

void Iterate::limit_update(Solution& update) {
  ++updates_;
  const bool has_cake = stage_->loses() && stage_->problem.loss_law.forms_cake();
  // Every rank must find the same fraction.
  const std::span<const NodeEquations> with_cake(equations_.data(),
                                                 has_cake && !shared_ ? equations_.size() : 0);
  const double fraction =
      dense_ ? elastic_update_fraction(*stage_, trial_, update, volume_limit(update), with_cake)
             : 1;
  if (fraction < 1) reuse_under_ = 0;
  // Newton's method can cycle round a kink in a law. Once the residual norm has stagnated for three
  // iterations, two updates in every three are halved to break the cycle.
  stagnant_iterations_ = residual_norm_.worst < 0.9 * best_ ? 0 : stagnant_iterations_ + 1;
  best_ = std::min(best_, residual_norm_.worst);
  const double damping =
      stagnant_iterations_ >= 3 && stagnant_iterations_ % 3 != 2 && !stage_->damped ? 0.5 : 1;

  const Safeguard safeguard(*stage_, trial_);
  next_.resize(update.size());
  for (std::size_t node = 0; node < update.size(); ++node) {
    const Unknowns& now = trial_[node];
    next_[node] = safeguard(node, {now.pressure - fraction * update[node].pressure,
                                   now.flow - fraction * update[node].flow});
  }
  if (has_cake) safeguard.limit_by_cakes(equations_, own_, update, next_);
  for (std::size_t node = 0; node < update.size(); ++node) {
    const Unknowns& now = trial_[node];
    update[node] = {damping * (now.pressure - next_[node].pressure),
                    damping * (now.flow - next_[node].flow)};
  }
}

void Iterate::apply(Solution& update) {
  limit_update(update);
  for (std::size_t node = 0; node < update.size(); ++node) {
    const Unknowns& now = trial_[node];
    update[node] = {now.pressure - update[node].pressure, now.flow - update[node].flow};
  }
  evaluate_at(update);
}

}  // namespace groutflow::radial
