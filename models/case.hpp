#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "models/design/stage_limits.hpp"
#include "models/grout/grout.hpp"
#include "models/losses/filtration.hpp"
#include "models/plane.hpp"
#include "models/pump/pump.hpp"
#include "models/surface/overburden.hpp"
#include "models/walls/aperture.hpp"
#include "models/walls/wall_law.hpp"

// One grouting problem, in SI units. docs/reference/case-keys.md describes each value.
namespace groutflow {

struct Borehole {
  double radius = 0;
  std::optional<double> stage_length;
  double dead_volume = 0;  ///< of the hose and the hole, filled before grout reaches a joint
  double prefilled = 0;    ///< the part of that which is full as the run begins
};

struct Ground {
  std::optional<double> normal_stress;
  double water_pressure = 0;
  std::optional<double> depth;
  std::optional<double> density;
  double cone_angle = pi / 4;
  double water_density = 1000;
  double shear_stress = 0;  ///< along the fracture, for the limit of joint growth alone
  /// Where the displaced water is back at `water_pressure`. Without it, that water does not resist.
  std::optional<double> influence_radius{};
  double water_viscosity = 1e-3;
  bool free_surface = false;  ///< elastic ground is a half-space, whose surface is `depth` above

  /// The depth that elastic walls feel. Nothing in a full space.
  [[nodiscard]] std::optional<double> depth_under_free_surface() const {
    return free_surface ? depth : std::nullopt;
  }

  [[nodiscard]] std::optional<Overburden> overburden() const {
    if (!depth || !density) return std::nullopt;
    return Overburden{*depth, *density, cone_angle};
  }

  /// The normal stress, or where only the ground above is known, the stress on a level joint.
  [[nodiscard]] std::optional<double> stress_across() const {
    const std::optional<Overburden> above = overburden();
    return normal_stress || !above ? normal_stress : above->vertical_stress();
  }
  [[nodiscard]] const char* name_of_stress() const {
    return normal_stress ? "normal stress" : "overburden";
  }
};

struct Fracture {
  double aperture = 0;  ///< before grouting; zero splits the ground
  WallLaw walls;
  double leak_off = 0;  ///< m/s^0.5: Carter's coefficient of one wall

  [[nodiscard]] WallBehaviour behaviour() const {
    return std::visit([]<class Law>(const Law&) { return Law::behaviour; }, walls);
  }
  [[nodiscard]] bool deforms() const { return behaviour().deforms; }
  /// Whether the pressure at one place opens the walls at others.
  [[nodiscard]] bool non_local() const { return elastic_ground_if_any() != nullptr; }
  /// The ground whose response makes the law non-local. Null for a local law.
  [[nodiscard]] const Elastic* elastic_ground_if_any() const {
    return std::get_if<Elastic>(&walls);
  }
  /// The same, for a law that is known to be non-local.
  [[nodiscard]] const Elastic& elastic_ground() const { return std::get<Elastic>(walls); }
};

/// One of several joints that a stage of the hole crosses, or `count` equal ones.
struct StageJoint {
  std::string name;
  int count = 1;
  Fracture fracture;
  std::optional<double> normal_stress;  ///< in place of the ground's
};

/// A grout that may follow the first. It has the first one's clock, hose time and minimum aperture.
struct Mix {
  std::string name;
  Grout grout;
};

/// When the pump changes to a mix: after a volume pumped, or else at a time.
struct MixChange {
  std::size_t mix = 0;  ///< as in Case::grout_of()
  std::optional<double> volume;
  double time = 0;
};

struct Stops {
  std::optional<double> time;
  std::optional<double> pressure;
  std::optional<double> volume;
  std::optional<double> radius;
  std::optional<double> gin;
  std::optional<double> rate;
  double rate_duration = 0;
  std::optional<double> penetration;  ///< a fraction of greatest_penetration()
  std::optional<double> uplift;       ///< a fraction of the weight of the cone above
  std::optional<double> heave;
  std::optional<double> opening;
  bool jacking = false;
  std::optional<double> least_radius{};

  bool operator==(const Stops&) const = default;
};

struct Output {
  std::vector<double> probes;
  std::vector<double> times;  ///< rising
  int snapshots = 20;
  std::vector<double> sampled{};  ///< rising times that the history must hold, with no profile
  bool every_step = false;        ///< a radial run keeps the profile of each sample
};

struct Numerics {
  int cells = 64;
  double tolerance = 1e-4;
  /// Replaces error control by steps of this fraction of the time so far, to measure the order.
  std::optional<double> step_fraction;
  bool adapt = false;         ///< a radial run may be repeated with more cells where it needs them
  int refinement = 1;         ///< divides the cells and the steps of the last run
  bool petsc_options = true;  ///< whether PETSc's options apply to a radial run
  bool snes = false;          ///< a radial run uses PETSc's SNES even without an option for it
  bool estimate_error =
      true;  ///< a radial run is repeated on a coarser mesh, to estimate its error
};

struct Hole {
  std::string name;
  double x = 0;
  double y = 0;
  double delay = 0;
  std::optional<Injection> injection;  ///< in place of the case's
  std::optional<Stops> stop;
};

/// A band of the plane with a normal stress of its own.
struct Layer {
  std::size_t axis = 0;  ///< 0 if `from` and `to` are values of x, and 1 if of y
  double from = 0;
  double to = 0;
  double normal_stress = 0;
};

struct Plane {
  PlaneGrid grid;
  double dip = 0;
  std::array<double, 2> water_gradient{};  ///< Pa/m, beyond that of still water
  ApertureField apertures;                 ///< empty for a uniform joint
  double checksum = 0;                     ///< of a map
  std::optional<double> correlation_length;
  std::vector<Hole> holes;  ///< one at least
  bool in_turn = false;
  std::vector<Layer> layers{};  ///< along one axis, and apart

  /// Whether the spread is that of the radial solver, until it meets the edge.
  [[nodiscard]] bool round() const {
    return !apertures && dip == 0 && water_gradient == std::array<double, 2>{} &&
           holes.size() == 1 && !holes.front().injection && layers.empty();
  }
};

struct DesignLimits {
  Caution caution;
  double k1 = 1;
  std::optional<double> spread;
  std::optional<double> half_length;
  double toughness = 0;
};

/// A value that the case file gave by way of others.
struct Derived {
  std::string key;
  double value = 0;
  std::string account;
};

struct Case {
  std::string title;
  Borehole borehole;
  Ground ground;
  Fracture fracture;
  Grout grout;
  Injection injection;
  Stops stop;
  Output output;
  Numerics numerics;
  std::optional<DesignLimits> limits{};
  std::vector<Derived> derived{};
  std::optional<Plane> plane{};
  /// If there are any, they take the place of `fracture`. What is said of "the fracture" below must
  /// then be asked of each joint_case(), in models/joints.hpp.
  std::vector<StageJoint> joints{};
  std::string grout_name{};  ///< of the first mix
  std::vector<Mix> mixes{};
  std::vector<MixChange> mix_changes{};  ///< in their order
  /// The time on a record's own clock at which the run begins. Messages and plots add it.
  double time_origin = 0;
  std::optional<Filtration> filtration{};  ///< of every mix

  /// Mix 0 is `grout`, and the others are `mixes` in turn.
  [[nodiscard]] const Grout& grout_of(std::size_t mix) const {
    return mix == 0 ? grout : mixes[mix - 1].grout;
  }

  /// Whether grout can enter a joint. A split has no aperture before grouting to be too narrow.
  [[nodiscard]] bool admits(const StageJoint& joint) const {
    return joint.fracture.aperture == 0 || joint.fracture.aperture >= grout.minimum_aperture;
  }

  [[nodiscard]] bool splits() const { return fracture.aperture == 0; }

  /// Whether the walls take grout, or its water.
  [[nodiscard]] bool has_losses() const { return fracture.leak_off > 0 || filtration; }

  /// Whether the front is the tip of an elastic crack.
  [[nodiscard]] bool cracks() const { return splits() && fracture.non_local(); }

  /// Whether a pressure in the fracture moves its walls.
  [[nodiscard]] bool opened_by(double pressure) const {
    const WallBehaviour walls = fracture.behaviour();
    return walls.deforms &&
           pressure > (walls.opens_before_jacking ? entry_pressure() : ground.normal_stress);
  }

  /// Whether the walls cannot move under the pump's ceilings.
  [[nodiscard]] bool stays_shut() const {
    return !splits() && !opened_by(highest_pressure(pump_periods(injection)));
  }

  /// What the pump must pass for grout to enter: the entry pressure, and any strength of the rock.
  /// Of several joints, the lowest.
  [[nodiscard]] double breakdown_pressure() const {
    if (!joints.empty()) return lowest_of_joints(true);
    return entry_pressure() + (cracks() ? fracture.elastic_ground().breakdown(borehole.radius) : 0);
  }

  /// The pressure that stands against the grout: the water's in a joint, the ground's in a split.
  /// Of several joints, the lowest.
  [[nodiscard]] double entry_pressure() const {
    if (!joints.empty()) return lowest_of_joints(false);
    return splits() ? ground.normal_stress.value_or(0) : ground.water_pressure;
  }

  /// The pressure at which the walls part, counted from entry_pressure().
  [[nodiscard]] double opening_threshold() const {
    return ground.normal_stress.value_or(0) - entry_pressure();
  }

  /// The lowest entry pressure, or breakdown pressure, of the `joints` that admit grout.
  [[nodiscard]] double lowest_of_joints(bool with_strength) const;
};

/// The same ground, grout and pump, with nothing to stop or store.
inline Case bare(Case c) {
  c.stop = {};
  c.output = {{}, {}, 0};
  return c;
}

/// The local part of the case's aperture law at a front radius, for pressures counted from
/// entry_pressure().
template <std::size_t N>
LocalAperture<N> local_aperture(const Case& c, const Dual<N>& front_radius) {
  return std::visit(
      [&](const auto& law) {
        return law.local_aperture(c.fracture.aperture, c.opening_threshold(), front_radius);
      },
      c.fracture.walls);
}

}  // namespace groutflow
