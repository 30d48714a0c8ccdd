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
  const double stride = stage.implicit_step / stage.now().since_discontinuity;
  const bool alike = reuse_under_ > 0 && stage.inner && std::abs(stride / stride_ - 1) < 0.2;
  reuse_under_ = alike ? 0.01 : 0;
  if (!alike) stride_ = stride;
}

int Iterate::most_iterations() const {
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
  if (solution == trial_) return;
  trial_ = solution;
  // One stage is much like the last of its kind, so it is likely to need as many moves.
  const bool likely_last =
      updates_ > 0 && (updates_ == usual_updates() ||
                       residual_norm_.worst * residual_norm_.worst < stage_->acceptable.worst);
  evaluate(!likely_last && reuse_under_ == 0);
  if (met(updates_)) usual_updates() = updates_;
}

// Where next to nothing flows, any pressure in a shut cell meets the equations. A trace of storage,
// in the matrix alone, leaves it where it is and keeps it from forcing the walls apart.
void Iterate::add_storage() {
  const double share =
      stage_->damped ? 100 * converged.mass + 1e-3 * residual_norm_.mass : 0.01 * converged.mass;
  const double storage = share * stage_->from.volume() / scales_.unit(0).pressure;
  const std::size_t end = std::min(own_.last, trial_.size() - 1);
  for (std::size_t node = std::max<std::size_t>(own_.first, 1); node < end; ++node)
    equations_[node - own_.first].blocks[itself].by[0].pressure += storage;
}

// A dense factorisation costs several iterations. In the stage's own units the matrix changes
// slowly, so it is kept while it cuts the misfit fast. A step's last stage, which must converge
// furthest, renews it.
bool Iterate::renews_matrix() {
  // A closed joint takes the very iterations of a rigid one, and so gives its answer.
  const bool open = walls_interact(stage_->problem, trial_);
  // A fall that only undoes a rise says nothing for the matrix, which may be from across a corner.
  const bool keep = open && residual_norm_.worst < std::min(reuse_under_, 0.5 * best_);
  reuse_under_ = open ? 0.05 * std::min(residual_norm_.worst, 0.3) : 0;
  if (keep) return false;
  if (!has_jacobian_) evaluate(true);
  if (open && !stage_->problem.definition.splits()) add_storage();
  return true;
}

// A shut part of a joint knows nothing of its storage. A careful move opens the joint by little
// more than the volume that is at hand.
double Iterate::allowance(const Solution& update) const {
  if (!stage_->damped || stage_->problem.definition.splits()) return infinity;
  double flow = stage_->plug_flow;
  for (std::size_t node = 0; node < stage_->problem.front_node(); ++node)
    flow = std::max(
        {flow, std::abs(trial_[node].flow), std::abs(trial_[node].flow - update[node].flow)});
  return 2 * (residual_norm_.mass * stage_->from.volume() + stage_->implicit_step * flow);
}

void Iterate::shorten(Solution& update) {
  ++updates_;
  const double share = dense_ ? elastic_share(*stage_, trial_, update, allowance(update)) : 1;
  if (share < 1) reuse_under_ = 0;
  // Half moves break the circles that Newton's method can run round a corner of a law.
  stalls_ = residual_norm_.worst < 0.9 * best_ ? 0 : stalls_ + 1;
  best_ = std::min(best_, residual_norm_.worst);
  const double damping = stalls_ >= 3 && stalls_ % 3 != 2 && !stage_->damped ? 0.5 : 1;

  const Safeguard safeguard(*stage_, trial_);
  for (std::size_t node = 0; node < update.size(); ++node) {
    const Unknowns& now = trial_[node];
    const Unknowns safe = safeguard(
        node, {now.pressure - share * update[node].pressure, now.flow - share * update[node].flow});
    update[node] = {damping * (now.pressure - safe.pressure), damping * (now.flow - safe.flow)};
  }
}

}  // namespace groutflow::radial
