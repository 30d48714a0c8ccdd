#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "models/design/stage_limits.hpp"
#include "models/grout/grout.hpp"
#include "models/plane.hpp"
#include "models/pump/pump.hpp"
#include "models/surface/overburden.hpp"
#include "models/walls/aperture.hpp"
#include "models/walls/wall_law.hpp"

// One grouting problem, in SI units. docs/case-keys.md describes each value.
namespace groutflow {

struct Borehole {
  double radius = 0;
  std::optional<double> stage_length;
};

struct Ground {
  std::optional<double> normal_stress;
  double water_pressure = 0;
  std::optional<double> depth;
  std::optional<double> density;
  double cone_angle = pi / 4;
  double water_density = 1000;
  double shear_stress = 0;  ///< along the fracture, for the limit of joint growth alone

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

struct Plane {
  PlaneGrid grid;
  double dip = 0;
  std::array<double, 2> water_gradient{};  ///< Pa/m, beyond that of still water
  ApertureField apertures;                 ///< empty for a uniform joint
  double checksum = 0;                     ///< of a map
  std::optional<double> correlation_length;
  std::vector<Hole> holes;  ///< one at least
  bool in_turn = false;

  /// Whether the spread is that of the radial solver, until it meets the edge.
  [[nodiscard]] bool round() const {
    return !apertures && dip == 0 && water_gradient == std::array<double, 2>{} &&
           holes.size() == 1 && !holes.front().injection;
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

  [[nodiscard]] bool splits() const { return fracture.aperture == 0; }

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
  [[nodiscard]] double breakdown_pressure() const {
    return entry_pressure() + (cracks() ? fracture.elastic_ground().breakdown(borehole.radius) : 0);
  }

  /// The pressure that stands against the grout: the water's in a joint, the ground's in a split.
  [[nodiscard]] double entry_pressure() const {
    return splits() ? ground.normal_stress.value_or(0) : ground.water_pressure;
  }

  /// The pressure at which the walls part, counted from entry_pressure().
  [[nodiscard]] double opening_threshold() const {
    return ground.normal_stress.value_or(0) - entry_pressure();
  }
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
