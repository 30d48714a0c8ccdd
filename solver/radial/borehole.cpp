#include "solver/radial/borehole.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>

#include <utility>
#include "solver/radial/linear_solver.hpp"
#include "solver/radial/tuning.hpp"

namespace groutflow::radial {
namespace {

double entry_pressure(const JointSystem& system) {
  return system.stage.problem.definition.entry_pressure();
}

/// The volume that all joints of an entry have taken since the step began, if each ends on `rate`.
double gain(const JointSystem& system, double rate) {
  const RungeKuttaStage& stage = system.stage;
  return stage.problem.count * (stage.explicit_part.front() + stage.implicit_step * rate);
}

/// By how much the hole's pressure may pass that of a closed joint.
double opening_margin(const JointSystem& system, double pressure) {
  return converged.worst * std::abs(pressure - entry_pressure(system)) +
         8 * std::numeric_limits<double>::epsilon() * std::abs(pressure);
}

/// Newton's method in one joint.
struct Member {
  explicit Member(const Case& c)
      : iterate(Ranks::alone(), c, {0, static_cast<std::size_t>(c.numerics.cells) + 2}) {}

  Iterate iterate;
  LinearSolver linear;
  JointSystem* system = nullptr;
  int updates = 0;
  Control guessed = Control::pressure;  ///< as the solve began
  std::optional<Control> factored{};    ///< what a Jacobian that may be reused was made for
  bool linearised = false;              ///< the rest is for the present trial solution
  Solution update;
  Solution sensitivity;
  bool open = false;  ///< in the linear solve

  [[nodiscard]] const Unknowns& mouth() const { return iterate.trial().front(); }
  [[nodiscard]] bool closed() const { return system->stage.control == Control::closed; }
  [[nodiscard]] bool met() const { return iterate.met(updates); }

  /// After linearise(): dQ/dp at the mouth.
  [[nodiscard]] double conductance() const {
    return sensitivity.front().flow / sensitivity.front().pressure;
  }
  /// After linearise(): by how much a pressure in the hole is above the updated one at the mouth.
  [[nodiscard]] double excess(double pressure) const {
    return (pressure - entry_pressure(*system)) - (mouth().pressure - update.front().pressure);
  }
  /// After linearise(): the rate under a pressure in the hole, if the joint is open.
  [[nodiscard]] double rate(double pressure) const {
    return (mouth().flow - update.front().flow) + conductance() * excess(pressure);
  }

  /// Whether the joint is rightly open or closed under the hole's pressure.
  [[nodiscard]] bool consistent(double pressure) const {
    if (!system->shares) return true;
    if (!closed()) return mouth().flow >= 0;
    return pressure - entry_pressure(*system) <=
           mouth().pressure + opening_margin(*system, pressure);
  }

  bool linearise() {
    if (linearised) return true;
    if (std::exchange(factored, system->stage.control) != system->stage.control)
      iterate.discard_jacobian();
    linearised = linear.find_update(iterate, update) &&
                 (!system->shares || linear.find_sensitivity(iterate, sensitivity));
    return linearised;
  }

  /// Takes the update that ends on the hole's pressure, or on a rate of zero if it is not `open`.
  /// That pressure is the sum of the two arguments, which keeps the digits of a small `change`.
  void advance(double pressure, double change) {
    RungeKuttaStage& stage = system->stage;
    if (system->shares) {
      const Unknowns& by_target = sensitivity.front();
      const double shift = open ? (excess(pressure) + change) / by_target.pressure
                                : (update.front().flow - mouth().flow) / by_target.flow;
      for (std::size_t node = 0; node < update.size(); ++node) {
        update[node].pressure -= shift * sensitivity[node].pressure;
        update[node].flow -= shift * sensitivity[node].flow;
      }
      if (!open) update.front().flow = mouth().flow;
      if (open == closed()) iterate.discard_jacobian();
      stage.control = open ? Control::pressure : Control::closed;
      stage.target = open ? pressure + change : 0;
    }
    iterate.apply(update);
    ++updates;
    linearised = false;
  }
};

}  // namespace

class BoreholeNewton::Coupled {
 public:
  explicit Coupled(const std::vector<Case>& joint_cases) {
    for (const Case& c : joint_cases) members_.emplace_back(c);
  }

  std::optional<double> solve(std::span<JointSystem> systems, const PumpCondition& pump) {
    const LogScope logged(LogEvent::radial_newton);
    begin(systems, pump);
    int most = 0;
    for (const Member* member : active_) most = std::max(most, member->iterate.most_iterations());
    for (int count = 0; !met(); ++count, ++iterations_) {
      if (count == most + tuning::iterations_for_closing) return fail("DIVERGED_MAX_IT", count);
      if (!iterate()) return fail("DIVERGED_LINEAR_SOLVE", count);
    }
    return finish();
  }

  [[nodiscard]] const std::string& failure() const { return failure_; }
  [[nodiscard]] int iterations() const { return iterations_; }

 private:
  void begin(std::span<JointSystem> systems, const PumpCondition& pump) {
    pump_ = pump;
    active_.clear();
    sharing_.clear();
    old_volume_ = 0;
    double greatest_rate = -infinity;
    for (JointSystem& system : systems) {
      Member& member = members_[system.joint];
      member.system = &system;
      active_.push_back(&member);
      old_volume_ += system.stage.problem.count * system.stage.from.volume();
      if (!system.shares) continue;
      sharing_.push_back(&member);
      if (system.solution.front().flow <= greatest_rate) continue;
      greatest_rate = system.solution.front().flow;
      pressure_ = entry_pressure(system) + system.solution.front().pressure;
    }
    if (pump.control == Control::pressure) pressure_ = pump.target;
    for (Member* member : active_) {
      RungeKuttaStage& stage = member->system->stage;
      if (member->system->shares) stage.target = member->closed() ? 0 : pressure_;
      member->guessed = stage.control;
      member->updates = 0;
      member->linearised = false;
      member->iterate.begin(stage, member->system->solution);
      member->iterate.evaluate_at(member->system->solution);
    }
  }

  /// Of all joints, since the step began.
  [[nodiscard]] double gained() const {
    double sum = 0;
    for (const Member* member : active_) sum += gain(*member->system, member->mouth().flow);
    return sum;
  }

  /// As for a single joint, the pump's ceiling is met a hundred times more closely than the rest.
  [[nodiscard]] bool pump_met() const {
    if (sharing_.empty() || pump_.control == Control::pressure) return true;
    const double tolerance = sharing_.front()->system->stage.acceptable.worst / 100;
    if (pump_.control == Control::gin)
      return std::abs(pressure_ * (old_volume_ + gained()) / pump_.target - 1) <= tolerance;
    return std::abs(gained() - pump_.target) <= tolerance * pump_.target;
  }

  [[nodiscard]] bool met() const {
    return pump_met() && std::ranges::all_of(active_, [this](const Member* member) {
             return member->met() && member->consistent(pressure_);
           });
  }

  /// One iteration of Newton's method. Returns false if a linear system is singular.
  bool iterate() {
    const bool known = pump_.control == Control::pressure;
    const auto settled = [&](const Member* member) {
      return (known || !member->system->shares) && member->met() && member->consistent(pressure_);
    };
    for (Member* member : active_) {
      if (!settled(member) && !member->linearise()) return false;
    }
    if (pump_.control == Control::gin) pressure_ = pump_.target / (old_volume_ + gained());
    const double change = known || sharing_.empty() ? 0 : balance_pump();
    if (!std::isfinite(change)) return false;
    for (Member* member : active_) {
      if (settled(member)) continue;
      if (known && member->system->shares) member->open = stays_open(*member, !member->closed(), 0);
      // A closed joint does not feel the hole.
      const bool apart = member->system->shares && member->closed() && !member->open;
      if (!apart || !member->met()) member->advance(pressure_, change);
    }
    pressure_ += change;
    return true;
  }

  /// Whether the linear equations leave a joint open after a `change` in the hole's pressure.
  [[nodiscard]] bool stays_open(const Member& member, bool open, double change) const {
    const double rate = member.rate(pressure_) + member.conductance() * change;
    if (open) return rate >= 0;
    // The hole's pressure, over that at which the joint would take nothing.
    return rate / member.conductance() > opening_margin(*member.system, pressure_ + change) / 2;
  }

  /// The change in the hole's pressure with which the open joints meet the pump's condition.
  [[nodiscard]] double pressure_change() const {
    double volume = 0;
    double by_pressure = 0;
    for (const Member* member : active_) {
      const JointSystem& system = *member->system;
      if (!system.shares) {
        volume += gain(system, system.stage.target);
      } else if (member->open) {
        volume += gain(system, member->rate(pressure_));
        by_pressure +=
            system.stage.problem.count * system.stage.implicit_step * member->conductance();
      } else {
        volume += gain(system, 0);
      }
    }
    if (pump_.control == Control::rate) return (pump_.target - volume) / by_pressure;
    const double take = pump_.target / pressure_;
    return (pump_.target - pressure_ * (old_volume_ + volume)) / (take + pressure_ * by_pressure);
  }

  /// Solves the linear equations of the pump and all joints, and finds which joints are open in
  /// them. Returns the change in the hole's pressure.
  double balance_pump() {
    for (Member* member : sharing_) member->open = !member->closed();
    double change = 0;
    // While more pressure gives more flow, a few passes settle it. A crack that gets easier to feed
    // as it grows can make them cycle. Newton's method then fails, and a shorter step cures that.
    constexpr int most_passes = 12;
    for (int pass = 1;; ++pass) {
      if (pump_.control == Control::rate && std::ranges::none_of(sharing_, &Member::open)) {
        const auto shut_in = [this](const Member* one) {
          return -one->rate(pressure_) / one->conductance();
        };
        std::ranges::min(sharing_, {}, shut_in)->open = true;
      }
      change = pressure_change();
      if (pass == most_passes) break;
      bool changed = false;
      for (Member* member : sharing_) {
        const bool open = stays_open(*member, member->open, change);
        changed = std::exchange(member->open, open) != open || changed;
      }
      if (!changed) break;
    }
    return change;
  }

  double finish() {
    double lowest = infinity;
    for (Member* member : active_) {
      JointSystem& system = *member->system;
      system.solution = member->iterate.trial();
      system.outcome.clear();
      for (const NodeEquations& node : member->iterate.equations())
        system.outcome.push_back(node.outcome);
      // The scales of the equations were chosen for the guess.
      if (member->updates > 0 && member->factored != member->guessed) member->factored.reset();
      lowest = std::min(lowest, entry_pressure(system) + member->mouth().pressure);
    }
    return sharing_.empty() ? lowest : pressure_;
  }

  std::nullopt_t fail(std::string_view reason, int count) {
    const Member& worst = *std::ranges::max(
        active_, {}, [](const Member* one) { return one->iterate.residual_norm().worst; });
    failure_ = fmt::format(
        "Newton's method ended with {} after {} iterations, at a relative residual of {:.1e} in "
        "joint {}",
        reason, count, worst.iterate.residual_norm().worst, worst.system->joint + 1);
    for (Member* member : active_) {
      member->iterate.discard_jacobian();
      member->system->stage.control = member->guessed;
    }
    return std::nullopt;
  }

  std::deque<Member> members_;  ///< by joint
  std::vector<Member*> active_;
  std::vector<Member*> sharing_;
  PumpCondition pump_;
  double old_volume_ = 0;  ///< in all joints, as the step began
  double pressure_ = 0;    ///< in the hole
  std::string failure_;
  int iterations_ = 0;
};

BoreholeNewton::BoreholeNewton(const Ranks& ranks, const std::vector<Case>& joint_cases) {
  if (joint_cases.size() == 1) {
    single_ = std::make_unique<Newton>(ranks, joint_cases.front());
  } else {
    coupled_ = std::make_unique<Coupled>(joint_cases);
  }
}

BoreholeNewton::~BoreholeNewton() = default;

std::optional<double> BoreholeNewton::solve(std::span<JointSystem> systems,
                                            const PumpCondition& pump) {
  if (coupled_) return coupled_->solve(systems, pump);
  JointSystem& only = systems.front();
  if (!single_->solve(only.stage, only.solution, only.outcome)) return std::nullopt;
  return entry_pressure(only) + only.solution.front().pressure;
}

std::string BoreholeNewton::failure() const {
  return coupled_ ? coupled_->failure() : single_->failure();
}

int BoreholeNewton::iterations() const {
  return coupled_ ? coupled_->iterations() : single_->iterations();
}

}  // namespace groutflow::radial
