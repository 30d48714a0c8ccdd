#pragma once

#include <filesystem>

#include "io/site/water_rows.hpp"
#include "io/text/decode.hpp"
#include "io/yaml/tree.hpp"
#include "models/design/joint.hpp"
#include "models/design/rock_mass.hpp"
#include "models/design/stage_limits.hpp"
#include "models/design/treated_ground.hpp"
#include "models/design/uplift.hpp"
#include "models/design/water_test.hpp"

// A site file: docs/guides/design.md. Functions here throw InputError.
namespace groutflow {

struct Key;

/// The radius of a hole enters its permeability only by a logarithm, so this will do if it is
/// unknown.
inline constexpr double usual_hole_radius = 0.05;  // m

/// A packer test with enough data to be evaluated.
struct WaterTest {
  LoggedTest logged;
  double length = 0;
  std::optional<double> depth;   ///< of its middle, vertically
  std::vector<WaterStep> steps;  ///< empty if the test states only a Lugeon value
  std::optional<double> depth_along_hole{};
  std::optional<double> inclination{};         ///< of the hole there, below the horizontal
  std::pair<double, double> vertical_range{};  ///< the least and greatest depth of its zone
  std::optional<double> water_table{};         ///< its vertical depth
  std::string depth_problem{};                 ///< why the vertical depths are unknown, if they are
  double given_lugeon = 0;                     ///< what its file states, if it has no steps
  bool from_permeability = false;              ///< that value follows from a stated permeability
  Bound bound = Bound::none;  ///< whether its true value lies below or above the one that it gives
  double gauge_height = 0;    ///< above the surface

  /// Names the test by its hole and its depth interval.
  [[nodiscard]] std::string name() const;
};

struct SkippedTest {
  std::string name;
  std::string reason;
};

/// How a test's transmissivity is shared among its joints: see pareto_apertures().
struct ParetoLaw {
  double shape = 0;
  int count = 1;
};

/// What decides how far a grout goes into a test's joints.
struct SiteGrout {
  double yield_stress = 0;
  double minimum_aperture = 0;
};

struct WaterTests {
  std::vector<WaterTest> tests;
  std::vector<SkippedTest> skipped;
  std::optional<double> jrc;
  int joints = 1;
  std::optional<double> water_table{};  ///< its depth, if the site states one for all its tests
  std::optional<ParetoLaw> pareto{};
};

/// What may differ from one stage to the next. The sections give what a stage does not.
struct StageValues {
  std::string name;
  std::optional<double> depth;  ///< vertical
  std::optional<double> length;
  std::optional<double> lugeon;
  std::optional<double> jrc;
  std::optional<double> aperture;
  std::optional<double> spread;
  std::optional<double> k1;
  std::optional<double> angle;
  std::optional<double> half_length;
  std::optional<double> pressure;  ///< the planned grouting pressure
  std::optional<double> gin;
  Location where;
  std::optional<double> depth_along_hole{};
  std::optional<double> inclination{};  ///< of the hole there, below the horizontal
};

struct UpliftSection {
  StageValues values;
  double density = 0;
  double cone_angle = 0;
};

struct JointSection {
  StageValues values;
  double density = 0;
  double stress_ratio = 1;
  Rock rock;
  std::optional<GroutDrag> drag;  ///< its aperture and depth are not set here
  bool has_modulus = false;

  /// Without a toughness, the section gives only the normal stress.
  [[nodiscard]] bool can_grow() const { return !rock.toughness.empty(); }
};

struct TreatedSection {
  TreatedGround ground;
  double take = 0;
  double reach = 0;              ///< from a hole to the furthest ground that is nearest to it
  std::optional<double> radius;  ///< of the spread, if a run gave the take
  double soil_modulus = 0;
  double grout_modulus = 0;
  std::optional<std::pair<double, double>> strengths;  ///< of the soil and the grout
  std::optional<double> stress_concentration;
};

struct Site {
  std::string title;
  std::optional<WaterTests> water;
  std::optional<UpliftSection> uplift;
  std::optional<JointSection> joint;
  std::optional<MassModulus> rock_mass;
  std::optional<TreatedSection> treated;
  std::optional<SiteGrout> grout;
  double grout_density = 1500;
  std::vector<StageValues> stages;
  bool stages_from_tests = false;
  Caution caution;
  YamlNode resolved;
  std::vector<std::string> warnings;
};

/// A site that holds nothing but this `water_test.file`.
Site load_water_tests(const std::filesystem::path& path, const std::vector<std::string>& overrides,
                      const FileReader& read);

/// A file that is named as a table, a workbook, AGS or XML is read by load_water_tests().
Site load_site(const std::filesystem::path& path, const std::vector<std::string>& overrides,
               const FileReader& read);

/// The advice given to the user for a test with a `depth_problem`.
inline constexpr std::string_view inclination_remedy =
    "Mend the file, or give water_test.inclination (90 deg is vertical).";

[[noreturn]] void refuse_stage_above_collar(const Location& where);

/// The keys of a site file, in Markdown.
std::string site_reference();
/// The key of the whole file.
const Key& site_file_key();

}  // namespace groutflow
