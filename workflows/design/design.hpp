#pragma once

#include "io/site/site.hpp"
#include "postproc/report/report.hpp"

// The design calculations for a site file. See docs/guides/design.md.
namespace groutflow {

/// What a Lugeon value says of a stage's joints.
struct JointSize {
  double transmissivity = 0;
  double hydraulic_aperture = 0;
  std::optional<double> physical_aperture;
  std::optional<double> half_length;
};

/// A test's joints by the Pareto law, and how far the allowed pressure drives the grout into them.
struct JointSet {
  std::vector<double> apertures;  ///< from the widest down
  std::size_t grouted = 0;        ///< how many are wide enough for the grout
  double lugeon_left = 0;
  std::optional<double> allowed_pressure{};
  /// From the wall of the hole, when the grout has come to rest.
  std::optional<double> widest_spread{};
  std::optional<double> narrowest_spread{};  ///< of those that are grouted
};

struct WaterResult {
  WaterTest test;
  StepReading reading;
  JointSize size;
  std::optional<double> permeability;
  bool doubtful = false;  ///< its flows contradict each other, or a result that the file states
  std::optional<JointSet> joints{};
};

struct UpliftResult {
  Uplift uplift;
  std::optional<double> aperture;
  std::optional<double> pressure;  ///< the planned pressure
};

struct JointResult {
  double depth = 0;
  Joint joint;
  double max_pressure = 0;
  double either_way = 0;  ///< the lower max_pressure of the two directions of grout flow
  Growth growth;          ///< at max_pressure
  std::optional<double> pressure;
};

struct StageResult {
  StageValues values;
  std::optional<UpliftResult> uplift;
  std::optional<JointResult> joint;
  StageLimits limits;
  /// What a gauge on the surface shows at the allowed pressure, with no friction in the line.
  std::optional<double> gauge_pressure{};
};

struct Design {
  Site site;
  std::vector<WaterResult> water;
  std::optional<UpliftResult> uplift;  ///< at the section's own depth, if it has one
  std::optional<JointResult> joint;
  std::vector<StageResult> stages;
  std::vector<std::string> warnings;
};

/// Throws InputError for a value that neither a section, a stage nor a water test gives.
Design design(Site site);

/// Whether the vertical depth of any test or stage is not its depth along the hole.
bool has_inclined_holes(const Design& design);

/// "closed", "stable" or "grows".
std::string_view verdict(const Growth& growth);

/// The settlement against that of untreated ground, with flat veins and with columns.
std::pair<double, double> settlement_ratios(const TreatedSection& treated);

Findings findings_of(const Design& design);
std::string json_design(const Design& design);
/// The stages, or else the water tests, in SI. Throws InputError if there are neither.
std::string design_table(const Design& design);
Report design_report(const Design& design);

}  // namespace groutflow
