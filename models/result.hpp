#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/pump/pump.hpp"
#include "models/surface/overburden.hpp"
#include "numerics/roots.hpp"

// What a run yields, in SI units.
namespace groutflow {

struct ProbeReading {
  double radius = 0;
  double pressure = 0;
  double aperture = 0;
};

struct HoleReading {
  double pressure = 0;
  double rate = 0;
  double volume = 0;
  double radius = 0;  ///< of a disc with this hole's share of the grouted area
  double aperture = 0;
  double reynolds = 0;
  double body_radius = 0;  ///< of a disc with the area of the body of grout that the hole lies in
  double oldest_age = 0;   ///< of the grout in that body, on the grout's clock
  int holes_in_body = 0;   ///< this one included

  [[nodiscard]] double gin() const { return pressure * volume; }
};

/// Heave and uplift are zero unless the case has an overburden. Places are on the surface, measured
/// horizontally from the origin. In a radial run, x is the distance from the hole.
struct GroundResponse {
  double opening =
      0;  ///< at the borehole wall, beyond the initial aperture; the greatest of any hole
  double opened_volume = 0;  ///< ahead of the grout too
  double heave = 0;          ///< the greatest anywhere on the surface
  double uplift_force = 0;   ///< N, of the grout that has the worst uplift
  double uplift = 0;         ///< that force against the weight of the cone above
  double heave_x = 0;
  double heave_y = 0;
  double heave_at_hole = 0;  ///< over the first hole
  /// The greatest pressure in any full cell of a plane, over the entry pressure there. It is kept
  /// only where a dip or a water gradient can raise it above that of every hole.
  double overpressure = 0;
  double drained_heave = 0;  ///< over the hole, if the grout were left to drain where it stands
};

/// The state of a run at one time. Pressure, rate and aperture are those at the borehole wall.
struct Sample {
  double time = 0;
  double radius = 0;  ///< of the front
  double pressure = 0;
  double rate = 0;
  double aperture = 0;
  double volume = 0;  ///< injected
  double jacked_radius = 0;
  double stress_intensity = 0;  ///< at the edge of an elastic opening
  GroundResponse ground;
  double mass_error = 0;  ///< volume in the cells against that injected, relative
  double reynolds = 0;
  Limit limit = Limit::rate;
  std::vector<ProbeReading> probes;
  std::vector<HoleReading> holes{};  ///< of a planar run
  double leaked_volume = 0;          ///< the part of `volume` that the walls have taken
  double cake = 0;                   ///< the thickness of the filter cake on one wall
  double drained_aperture = 0;       ///< if the grout were left to drain where it stands

  /// The share of the injected volume that is still between the walls.
  [[nodiscard]] double stored_share() const { return volume > 0 ? 1 - leaked_volume / volume : 1; }

  /// Pressure times take. Of several holes, the greatest that any has of its own.
  [[nodiscard]] double gin() const;
  /// The radius of the front. Of several holes, the greatest that any has of its own.
  [[nodiscard]] double greatest_spread() const;
};

/// Fields at the borehole wall, in each cell, and at the front: two more values than cells.
struct Profile {
  double time = 0;
  std::vector<double> radius;
  std::vector<double> area;  ///< of each cell; zero at the wall and the front
  std::vector<double> pressure;
  std::vector<double> aperture;
  std::vector<double> flux;       ///< per unit width
  std::vector<double> viscosity;  ///< the consistency, if the flow index is not 1
  std::vector<double> yield_stress;
  std::vector<double> age;  ///< since the grout entered, with any time in the hose
  std::vector<OpenedRing> opened;
  std::vector<double> mix{};   ///< counted from 1, which is the case's `grout`
  std::vector<double> loss{};  ///< the volume that both walls have taken, per unit area
  std::vector<double> cake{};  ///< its thickness on one wall
  std::vector<double> drained_aperture{};
};

enum class StopReason {
  running,
  time,
  pressure,
  volume,
  radius,
  gin,
  rate,
  penetration,
  uplift,
  heave,
  opening,
  jacking,
  schedule,
  refusal,
  runaway,  ///< the fracture opens ever faster under the set pressure
  interrupted,
  endless,  ///< no stop can be reached
  failed,
  least_radius,
  clogged  ///< the filter cakes of the two walls have met, and stop the flow
};

std::string_view name(StopReason reason);

/// Whether a run that ended so has answered its case.
bool completed(StopReason reason);

/// Why a run ends.
struct Termination {
  StopReason reason = StopReason::running;
  std::string remark;  ///< for the user, where the reason does not say all
};

/// While a fracture is narrower than its hole, it can need far more pressure than at any later
/// time. The theory does not hold there, so the peak pressure of a longer run leaves this time out.
inline constexpr double first_instants = 1;  // s

/// Grout is at rest if its present rate of growth, kept up for as long again as the run so far,
/// would add less than this fraction.
inline constexpr double resting_activity = 1e-4;

/// The highest pressure but for that of the first instants, unless the history ends in them.
double settled_peak_pressure(const std::vector<Sample>& history);
/// The same for one hole of a planar run, whose pumping ended at `end`.
double settled_peak_pressure(const std::vector<Sample>& history, std::size_t hole, double end);

struct Extent {
  double x_min = 0;
  double x_max = 0;
  double y_min = 0;
  double y_max = 0;
};

/// The end of a planar run.
struct PlaneResult {
  struct Hole {
    double start = 0;  ///< infinite if its turn never came
    double end = 0;
    StopReason reason = StopReason::running;  ///< that is, if the run ended first
    bool kept_round = false;  ///< it followed the radial solution, where real grout may finger
    bool obstructed = false;  ///< the joint is shut somewhere within about two cells of it
  };

  double area = 0;  ///< that is grouted
  Extent extent;
  std::vector<Point> front;
  std::vector<Hole> holes;
  std::optional<double> edge_time;       ///< when the grout reached the plane's edge
  std::optional<double> remaining_flow;  ///< of water across the row of holes, against that before
  double linear_iterations = 0;          ///< for each solve of the pressure
  /// The root mean square of the change in the aperture's logarithm from one grouted cell to the
  /// next.
  double aperture_variation = 0;
  double rivulet_share = 0;  ///< of the grout: what slides in tongues that fill no cell

  /// Whether no way across the row is left.
  [[nodiscard]] bool closed() const { return remaining_flow.value_or(1) < 1e-5; }
};

/// The relative errors that the mesh and the steps leave at the end of a radial run, as estimated
/// by Richardson extrapolation.
struct DiscretisationError {
  double radius = 0;
  double volume = 0;  ///< of the take
  double time = 0;    ///< at which a stop is met; zero for grout that comes to rest

  /// Of the radius and the take.
  [[nodiscard]] double greatest() const { return radius > volume ? radius : volume; }
};

/// A mix reaches the joints.
struct MixArrival {
  std::size_t mix = 0;  ///< as in Case::grout_of()
  double time = 0;
  double volume = 0;  ///< the take until then
};

struct RunResult {
  std::vector<Sample> history;    ///< one for each step
  std::vector<Profile> profiles;  ///< by time; the last is that of the last sample
  StopReason stop_reason = StopReason::running;
  std::string remark;  ///< why the run failed or ended as it did, where the reason does not say
  double peak_pressure = 0;
  std::optional<double>
      jacking_time;  ///< when the pressure in an open joint first passed the normal stress
  std::optional<double> extra_take;  ///< over that of a rigid joint in the same time
  /// Whether the fracture would open without end under its last ceilings, where that is known.
  std::optional<bool> never_refuses;
  int steps = 0;
  int rejected_steps = 0;
  int newton_iterations = 0;
  double solve_seconds = 0;
  std::optional<PlaneResult> plane{};
  int radial_cells = 0;        ///< that were used
  bool mesh_in_doubt = false;  ///< the discretisation error is over 1 %, or could not be estimated
  std::optional<DiscretisationError> discretisation_error{};
  std::map<std::string, int> fallbacks{};  ///< how often the solver needed each, by name
  /// For a case with `joints`: the history, profiles and peak pressure of one joint of each entry.
  /// The run's own history then has their sums and greatest values, and its own profiles are those
  /// of the joint with the widest spread.
  std::vector<RunResult> joints{};
  std::vector<MixArrival> mix_arrivals{};
  double filled_at = 0;  ///< when the dead volume of the only hole was full, if it was filled

  [[nodiscard]] double peak(double GroundResponse::*value) const;
  /// The ground at the time of the greatest heave.
  [[nodiscard]] const GroundResponse& at_peak_heave() const;
  [[nodiscard]] double peak_jacked_radius() const;
  /// At the end. Of several holes, the greatest with which any ended.
  [[nodiscard]] double final_gin() const;
  /// The worst of all steps.
  [[nodiscard]] double mass_error() const;
};

/// A copy to save as a partial result while further solves, which may be killed, are under way.
RunResult marked_as_running(RunResult result);

/// A word that name() never returns is read as a failed run.
StopReason stop_reason_named(std::string_view word);

/// What a hole of a planar run showed as its pumping ended.
const HoleReading& reading_at_end(const RunResult& run, std::size_t hole);
/// Why it ended: by its own stop, or with the run.
StopReason reason_at_end(const RunResult& run, std::size_t hole);

}  // namespace groutflow
