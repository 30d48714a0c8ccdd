#include "solver/radial/iterate.hpp"

#include <algorithm>
#include <cmath>

#include "solver/radial/safeguard.hpp"
#include "solver/radial/walls.hpp"

namespace groutflow::radial {

Iterate::Iterate(const Ranks& ranks, const Case& c, NodeRange own)
    : dense_(std::holds_alternative<Elastic>(c.fracture.walls)), own_(own) {
  if (ranks.size() > 1) shared_ = ranks;
}

void Iterate::begin(const Stage& stage, const Solution& guess) {
  stage_ = &stage;
  scales_ = Scales(stage, guess);
  trial_.clear();
  misfit_ = {infinity, infinity};
  best_ = infinity;
  const double stride = stage.weight / stage.now().since_jump;
  const bool alike = reuse_under_ > 0 && stage.inner && std::abs(stride / stride_ - 1) < 0.2;
  reuse_under_ = alike ? 0.01 : 0;
  if (!alike) stride_ = stride;
}

// A shorter step cures a slow solve more cheaply than more iterations, except after a jump: the
// pressures and flows of a stiff fracture leap however short the step.
int Iterate::most_iterations() const { return stage_->after_jump ? 60 : 20; }

void Iterate::evaluate(bool with_jacobian) {
  has_jacobian_ = with_jacobian;
  misfit_ = assemble(*stage_, trial_, own_, with_jacobian, equations_);
  if (!shared_) return;
  shared_->greatest({&misfit_.worst, 1});
  shared_->sum({&misfit_.mass, 1});
}

void Iterate::move_to(const Solution& solution) {
  if (solution == trial_) return;
  trial_ = solution;
  const bool far = misfit_.worst * misfit_.worst > 3 * stage_->acceptable.worst;
  evaluate(far && reuse_under_ == 0);
}

// A dense factorisation costs several iterations. In the stage's own units the matrix changes
// slowly, so it is kept while it cuts the misfit fast. A step's last stage, which must converge
// furthest, renews it.
bool Iterate::renews_matrix() {
  // A closed joint takes the very iterations of a rigid one, and so gives its answer.
  const bool open = walls_interact(stage_->problem, trial_);
  const bool keep = open && misfit_.worst < reuse_under_;
  reuse_under_ = open ? 0.05 * std::min(misfit_.worst, 0.3) : 0;
  if (!keep && !has_jacobian_) evaluate(true);
  return !keep;
}

void Iterate::shorten(Solution& move) {
  const double share = dense_ ? elastic_share(*stage_, trial_, move) : 1;
  if (share < 1) reuse_under_ = 0;
  // Half moves break the circles that Newton's method can run round a corner of a law.
  stalls_ = misfit_.worst < 0.9 * best_ ? 0 : stalls_ + 1;
  best_ = std::min(best_, misfit_.worst);
  const double damping = stalls_ >= 3 && stalls_ % 3 != 2 ? 0.5 : 1;

  const Safeguard safeguard(*stage_, trial_);
  for (std::size_t node = 0; node < move.size(); ++node) {
    const Unknowns& now = trial_[node];
    const Unknowns safe = safeguard(
        node, {now.pressure - share * move[node].pressure, now.flow - share * move[node].flow});
    move[node] = {damping * (now.pressure - safe.pressure), damping * (now.flow - safe.flow)};
  }
}

}  // namespace groutflow::radial
