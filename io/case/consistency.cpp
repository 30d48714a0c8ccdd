#include <fmt/format.h>

#include <algorithm>

#include "io/case/sections.hpp"
#include "io/text/display.hpp"
#include "io/text/quantity.hpp"
#include "models/asymptotics.hpp"
#include "models/grout/mixes.hpp"
#include "models/hole_case.hpp"
#include "models/joints.hpp"
#include "models/pump/filling.hpp"

namespace groutflow::case_file {
namespace {

struct Checker {
  const Case& c;
  const YamlNode& document;
  /// If `c` describes one hole of a planar case, these are that hole and its index in plane.holes.
  const Hole* hole = nullptr;
  std::size_t hole_index = 0;
  /// Likewise, if it describes one joint of a stage.
  const StageJoint* joint = nullptr;
  std::size_t joint_index = 0;
  std::vector<PumpPeriod> periods = pump_periods(c.injection);
  std::optional<double> start = first_flow_time(periods, c.breakdown_pressure());

  [[noreturn]] void fail(std::string_view key, std::string_view problem,
                         std::string_view remedy) const {
    if (joint != nullptr) {
      const bool own =
          key == "fracture.aperture" || (key.starts_with("ground") && joint->normal_stress);
      const std::string path =
          own ? fmt::format("fracture.joints.{}.{}", joint_index,
                            key.starts_with("ground") ? "normal_stress" : "aperture")
              : std::string(key);
      throw InputError(locate(document, path), path,
                       fmt::format("{} (in joint {})", problem, joint->name), remedy);
    }
    if (hole == nullptr) throw InputError(locate(document, key), key, problem, remedy);
    const bool own = (key.starts_with("injection") && hole->injection) ||
                     (key.starts_with("stop") && key != "stop.penetration" && hole->stop);
    const std::string path =
        own ? fmt::format("plane.holes.{}.{}", hole_index, key) : std::string(key);
    throw InputError(locate(document, path), path,
                     fmt::format("{} (at hole {})", problem, hole->name), remedy);
  }

  void check_ground() const {
    const WallBehaviour walls = c.fracture.behaviour();
    if (c.splits() && !walls.valid_when_jacked) {
      fail("fracture.aperture",
           fmt::format("{} needs an aperture above zero",
                       walls.deforms ? "a joint of this model" : "a rigid joint"),
           "Give one, such as 0.1 mm, or choose a model that can split the ground.");
    }
    if (walls.deforms && !c.ground.normal_stress) {
      fail("ground.normal_stress", "this key is missing",
           "A fracture that can open needs the total stress across it, such as 100 kPa, or "
           "ground.depth and ground.density.");
    }
    if (c.ground.water_pressure > c.ground.normal_stress.value_or(infinity)) {
      fail("ground.water_pressure", "the groundwater alone would open the fracture",
           "The normal stress is the total stress, so it cannot be under the water pressure.");
    }
  }

  void check_refinement() const {
    if (c.plane && c.numerics.refinement > 1)
      fail("numerics.refinement", "this key refines only a radial run", "Give a finer plane.cell.");
  }

  void check_grains() const {
    if (!c.joints.empty()) {
      if (admitted_joints(c).empty())
        fail("grout.minimum_aperture", "every joint is narrower than this, so no joint takes grout",
             "Give a finer grout or a wider joint.");
      return;
    }
    if (c.grout.minimum_aperture <= c.fracture.aperture || (c.plane && c.plane->apertures)) return;
    fail("grout.minimum_aperture",
         "the joint is narrower than this everywhere, so no grout would enter",
         "Give a finer grout or a wider joint. For a split, remove this key.");
  }

  void check_mixes() const {
    // A record's mix column has replaced the list's changes, if there is a change at time zero.
    const bool by_record = !c.mix_changes.empty() && c.mix_changes.front().volume == 0;
    for (std::size_t mix = 1; mix <= c.mixes.size() && !by_record; ++mix) {
      if (std::ranges::find(c.mix_changes, mix, &MixChange::mix) != c.mix_changes.end()) continue;
      fail(fmt::format("grout.mixes.{}.after", mix - 1), "this key is missing",
           "Give the volume or the time after which this mix is pumped, or a record with a mix "
           "column.");
    }
  }

  void check_elastic() const {
    if (!c.fracture.non_local()) return;
    if (!c.splits() && c.ground.water_pressure == c.ground.normal_stress) {
      fail("ground.normal_stress",
           "nothing holds this joint shut, so any pressure would open it without end",
           "Give a normal stress above the water pressure.");
    }
    if (c.numerics.cells * c.numerics.refinement > 1000) {
      fail("numerics.cells",
           "every cell of an elastic fracture is coupled to every other, so this many are too slow",
           "Give 1000 at most, with any refinement.");
    }
  }

  void check_free_surface() const {
    if (!c.ground.free_surface) return;
    constexpr std::string_view key = "ground.free_surface";
    if (c.plane)
      fail(key, "a planar case cannot have a free surface: only a radial one can",
           "Remove this key, or the plane section.");
    if (!any_non_local(c))
      fail(key, "only elastic walls feel the surface",
           "Give fracture.model: elastic, or remove this key. Heave needs only a depth and a "
           "density.");
    if (!c.ground.depth)
      fail(key, "a free surface needs the depth of the fracture",
           "Give ground.depth, such as 5 m.");
    if (c.ground.depth < 5 * c.borehole.radius)
      fail("ground.depth", "under a free surface, the depth must be five radii of the hole or more",
           "Check the units of both.");
    if (const YamlNode* dip = find_path(document, "ground.dip");
        dip != nullptr && !dip->text.empty() && read_quantity(dip->text, kinds::angle) > 0)
      fail("ground.dip", "the free surface holds only for a level fracture",
           "Remove one of the two keys. To treat the fracture as level under the stress of a "
           "dipping one, give ground.normal_stress in place of the dip.");
  }

  void check_losses() const {
    if (c.filtration && any_leak_off(c))
      fail("grout.filtration", "this key conflicts with fracture.leak_off",
           "Keep filtration for a cement grout that loses its water, or leak_off for a grout that "
           "the ground takes whole.");
  }

  void check_ground_stops() const {
    for (const auto& [key, given] :
         {std::pair{"stop.uplift", c.stop.uplift}, std::pair{"stop.heave", c.stop.heave}}) {
      if (given && !c.ground.overburden()) {
        fail(key, "this stop needs to know the ground above",
             "Give ground.depth and ground.density.");
      }
    }
    if (c.stop.jacking && !jacking_pressure(c)) {
      fail("stop.jacking", "only an open joint under a known stress can begin to jack",
           "Give fracture.aperture, and ground.normal_stress or ground.dip beside a depth and a "
           "density. Or remove this stop.");
    }
  }

  void check_start() const {
    if (!start || error_decay_exponent(after_filling(c)) >= least_error_decay_exponent) return;
    if (!first_period().rate.exists()) {
      fail("injection",
           "at a set pressure, a grout whose viscosity starts from zero would spread without bound "
           "at once",
           "Give injection.rate as the pump's limit too, or give the viscosity an initial value.");
    }
    fail("grout",
         "the viscosity rises so steeply from zero that the split would be unbounded at the start",
         "Give the law an initial value, or a smaller exponent.");
  }

  [[nodiscard]] const PumpPeriod& first_period() const {
    return *std::find_if(periods.begin(), periods.end(),
                         [this](const PumpPeriod& period) { return period.end > start; });
  }

  void check_pressure_stop() const {
    if (!c.stop.pressure) return;
    if (*c.stop.pressure <= c.entry_pressure()) {
      fail("stop.pressure", "this stop is met before any grout enters",
           fmt::format("Give more than the {} that the grout must overcome.",
                       display::pressure(c.entry_pressure())));
    }
    if (start && !first_period().rate.exists() &&
        first_period().pressure.from >= *c.stop.pressure * (1 - 1e-12)) {
      fail("stop.pressure", "this stop is met at once, because the pump starts at its set pressure",
           "Choose another stop, or give injection.rate so that the pressure builds up.");
    }
  }

  [[nodiscard]] bool held_back() const {
    return std::any_of(periods.begin(), periods.end(), [](const PumpPeriod& period) {
      return period.pressure.exists() || period.gin.exists();
    });
  }

  void check_slowing_stops() const {
    if (c.stop.rate && !held_back()) {
      fail("stop.rate", "the rate can never fall, because the pump has no pressure or GIN limit",
           "Give injection.pressure or injection.gin, or remove this stop.");
    }
    if (c.stop.rate >= c.injection.ceilings.rate) {
      fail("stop.rate", "this is not under injection.rate, so it is met as soon as the pump slows",
           "Give a lower rate.");
    }
  }

  void check_penetration() const {
    if (c.stop.penetration && start && !greatest_penetration(c)) {
      if (any_losses(c))
        fail("stop.penetration",
             "this stop does not apply: with these losses, the greatest penetration is not known "
             "beforehand",
             "Use stop.radius, stop.rate or stop.time.");
      fail("stop.penetration", "this case has no greatest penetration",
           "That needs one mix with a constant yield stress, a pressure or GIN limit throughout, "
           "and ground "
           "in which the state of rest is known beforehand. Use stop.radius.");
    }
  }

  void check_end() const {
    const Stops& stop = c.stop;
    const Ceilings& pump = c.injection.ceilings;
    const auto reachable = [](std::optional<double> limit, double ceiling) {
      return limit && *limit <= ceiling * (1 + 1e-12);
    };
    const bool opens = any_deforms(c);
    const bool stops = stop.uplift || (opens && (stop.heave || stop.opening)) ||
                       (stop.jacking && reachable(jacking_pressure(c), pump.pressure)) ||
                       stop.time || stop.volume || stop.radius || stop.least_radius || stop.rate ||
                       stop.penetration || reachable(stop.pressure, pump.pressure) ||
                       reachable(stop.gin, pump.gin);
    const bool may_rest = held_back() && any_mix(c, [](const Grout& grout) {
                            return !is_zero(grout.yield_stress) || !is_constant(grout.consistency);
                          });
    const bool clogs = c.filtration && (held_back() || !opens);
    if (!start || stops || clogs || !c.injection.stages.empty()) return;
    if (any_leak_off(c) && !any_mix_changes_with_time(c))
      fail("stop", "with leak-off, this case needs a stop: the flow only fades, and never ends",
           "Give a stop that it will meet, such as stop.time, stop.volume or stop.rate.");
    if (may_rest) return;
    fail("stop",
         stop.pressure || stop.gin ? "this case can never stop: the pump's limit is under its stop"
                                   : "this case can never stop",
         "Give a stop that it will meet, such as stop.time, stop.volume or stop.radius.");
  }

  void check_pump() const {
    check_start();
    check_pressure_stop();
    check_slowing_stops();
    check_penetration();
    check_end();
  }
};

}  // namespace

void check_consistency(const Case& c, const YamlNode& document) {
  const Checker checker{c, document};
  for (std::size_t i = 0; i < joint_count(c); ++i) {
    const Case alone = joint_case(c, i);
    const Checker own{alone, document, nullptr, 0, c.joints.empty() ? nullptr : &c.joints[i], i};
    own.check_ground();
    own.check_elastic();
  }
  checker.check_free_surface();
  checker.check_losses();
  checker.check_mixes();
  checker.check_ground_stops();
  checker.check_grains();
  checker.check_refinement();
  if (!c.plane) {
    checker.check_pump();
    return;
  }
  checker.check_penetration();
  const std::vector<Hole>& holes = c.plane->holes;
  for (std::size_t i = 0; i < holes.size(); ++i) {
    const Case alone = hole_case(c, i);
    const bool named = holes.size() > 1 || holes[i].injection || holes[i].stop;
    Checker{alone, document, named ? &holes[i] : nullptr, i}.check_pump();
  }
}

}  // namespace groutflow::case_file
