#include "workflows/design/design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/text/display.hpp"
#include "postproc/planned_limits.hpp"
#include "workflows/design/doubtful_tests.hpp"

namespace groutflow {
namespace {

using Value = std::optional<double>;

/// A stage that took no water may still have joints too fine for the test to see.
constexpr double finest_lugeon = 0.1;

JointSize size_of(const Site& site, double lugeon, double length, Value jrc) {
  JointSize size{transmissivity(lugeon, length),
                 hydraulic_aperture(lugeon, length, site.water ? site.water->joints : 1),
                 {},
                 {}};
  if (jrc) size.physical_aperture = physical_aperture(size.hydraulic_aperture, *jrc);
  if (size.physical_aperture && site.joint && site.joint->has_modulus)
    size.half_length = site.joint->rock.critical_half_length(*size.physical_aperture);
  return size;
}

void warn_of_stated_values(const WaterTests& water, std::vector<std::string>& warnings) {
  for (const WaterTest& test : water.tests) {
    if (test.bound == Bound::above)
      warnings.push_back(fmt::format(
          "{}: the file gives only a lower bound, which stands for the test. The joints may be "
          "wider, and their limit of growth lower.",
          test.name()));
  }
  const auto converted = std::ranges::count_if(water.tests, &WaterTest::from_permeability);
  if (converted > 0)
    warnings.push_back(fmt::format(
        "In {} of the water tests the Lugeon value follows from the stated permeability alone, by "
        "the formula for a packer test. Where no radius is given, it is taken as {}.",
        converted, display::millimetres(usual_hole_radius)));
}

void work_out_water(Design& design, const WaterTests& water) {
  std::size_t smooth = 0;
  for (const WaterTest& test : water.tests) {
    WaterResult result{test, {{}, FlowPattern::unclassified, test.given_lugeon}, {}, {}};
    if (!test.steps.empty()) result.reading = read_steps(test.steps, test.length);
    check_against_file(result, design.warnings);
    result.size = size_of(design.site, result.reading.lugeon, test.length, water.jrc);
    if (test.logged.radius)
      result.permeability =
          packer_permeability(result.reading.lugeon, test.length, *test.logged.radius);
    const std::vector<double>& values = result.reading.lugeons;
    if (!result.doubtful && result.reading.pattern == FlowPattern::unclassified &&
        values.size() > 1 &&
        *std::max_element(values.begin(), values.end()) >
            3 * *std::min_element(values.begin(), values.end()))
      design.warnings.push_back(
          fmt::format("{}: the steps differ over threefold in no known pattern, so their mean says "
                      "little. Are they one test?",
                      test.name()));
    smooth +=
        result.size.physical_aperture.value_or(infinity) < result.size.hydraulic_aperture ? 1U : 0U;
    design.water.push_back(std::move(result));
  }
  warn_of_stated_values(water, design.warnings);
  if (smooth > 0) {
    design.warnings.push_back(
        fmt::format("In {} of the water tests Barton's relation gives a physical aperture under "
                    "the hydraulic one, so it does not hold "
                    "there. The true aperture and half-length are larger.",
                    smooth));
  }
}

/// Whether a test's zone contains a vertical depth. A test with no depth applies at every depth,
/// but only if it is the only test.
bool holds_depth(const Design& design, const WaterResult& one, Value depth) {
  constexpr double rounding = 1e-9;  // m
  const auto [top, base] = one.test.vertical_range;
  return one.test.depth_along_hole
             ? one.test.depth && depth >= top - rounding && depth <= base + rounding
             : design.water.size() == 1;
}

/// The test with the highest Lugeon value among those that hold the depth.
const WaterResult* test_at(const Design& design, Value depth) {
  const WaterResult* found = nullptr;
  for (const WaterResult& one : design.water) {
    if (holds_depth(design, one, depth) &&
        (found == nullptr || one.reading.lugeon > found->reading.lugeon))
      found = &one;
  }
  return found;
}

/// Looks up a value in the stage first, then in the site file's section, and last in the water test
/// at that depth.
class Sources {
 public:
  Sources(const Design& design, const StageValues& stage, const StageValues& section,
          std::string_view name)
      : stage_(stage), section_(section), name_(name) {
    const WaterResult* test = test_at(design, stage.depth ? stage.depth : section.depth);
    const Value lugeon = stage.lugeon || test == nullptr ? stage.lugeon : test->reading.lugeon;
    const Value length =
        test == nullptr || (stage.lugeon && stage.length) ? stage.length : test->test.length;
    if (lugeon && !length)
      throw InputError(stage.where, "stages.length", "a Lugeon value needs the stage's length",
                       "Give length, or top and base.");
    const Value jrc = stage.jrc || !design.site.water ? stage.jrc : design.site.water->jrc;
    if (lugeon)
      size_ = size_of(design.site, *lugeon > 0 ? *lugeon : finest_lugeon, length.value_or(0), jrc);
  }

  [[nodiscard]] const std::optional<JointSize>& size() const { return size_; }

  [[nodiscard]] Value find(Value StageValues::*key, Value tested = {}) const {
    if (stage_.*key) return stage_.*key;
    return section_.*key ? section_.*key : tested;
  }

  [[nodiscard]] double need(Value StageValues::*key, std::string_view word, Value tested = {},
                            std::string_view otherwise = "") const {
    if (const Value value = find(key, tested)) return *value;
    throw InputError(section_.where, fmt::format("{}.{}", name_, word),
                     stage_.name.empty()
                         ? "this key is missing"
                         : fmt::format("this key is missing for the stage at {}", stage_.name),
                     fmt::format("Give it here, or in each stage.{}", otherwise));
  }

 private:
  const StageValues& stage_;
  const StageValues& section_;
  std::string_view name_;
  std::optional<JointSize> size_;
};

UpliftResult uplift_at(const Design& design, const UpliftSection& section,
                       const StageValues& stage) {
  const Sources from(design, stage, section.values, "uplift");
  const Overburden ground{from.need(&StageValues::depth, "depth"), section.density,
                          section.cone_angle};
  return {
      {ground, from.need(&StageValues::spread, "spread"), from.find(&StageValues::k1).value_or(1)},
      from.find(&StageValues::aperture,
                from.size() ? Value(from.size()->hydraulic_aperture) : Value()),
      from.find(&StageValues::pressure)};
}

/// The joint under its stresses, without its size.
Joint stressed_joint(const Sources& from, const JointSection& section) {
  const double vertical =
      Overburden{from.need(&StageValues::depth, "depth"), section.density}.vertical_stress();
  const double angle = from.need(&StageValues::angle, "angle");
  return {normal_stress(vertical, section.stress_ratio, angle),
          shear_stress(vertical, section.stress_ratio, angle), 0, section.rock, section.drag};
}

JointResult joint_at(const Design& design, const JointSection& section, const StageValues& stage) {
  const Sources from(design, stage, section.values, "joint");
  const JointSize size = from.size().value_or(JointSize());
  const double depth = from.need(&StageValues::depth, "depth");
  Joint joint = stressed_joint(from, section);
  if (joint.drag) joint.drag->depth = depth;
  joint.half_length =
      from.need(&StageValues::half_length, "half_length", size.half_length,
                " A water test at that depth gives it, with jrc and joint.youngs_modulus.");
  if (joint.drag)
    joint.drag->aperture = from.need(&StageValues::aperture, "aperture", size.physical_aperture,
                                     " A water test gives it with jrc.");
  const double most = joint.max_pressure();
  Joint other_wing = joint;
  other_wing.shear_stress = -joint.shear_stress;
  return {depth,
          joint,
          most,
          joint.drag ? std::min(most, other_wing.max_pressure()) : most,
          joint.growth(most),
          from.find(&StageValues::pressure)};
}

/// The gauge stands as it did in the test at that depth. With no test there, it stands as high as
/// in any, which is the safe side. It is never below the surface.
double gauge_height_for(const Design& design, Value depth) {
  const WaterResult* own = test_at(design, depth);
  double height = 0;
  for (const WaterResult& one : design.water) {
    if (own == nullptr || own == &one) height = std::max(height, one.test.gauge_height);
  }
  return height;
}

StageResult stage_result(const Design& design, StageValues stage) {
  const Site& site = design.site;
  StageResult result{{}, {}, {}, {{}, {}, site.caution}};
  if (site.uplift) {
    const UpliftResult& uplift = result.uplift.emplace(uplift_at(design, *site.uplift, stage));
    result.limits[Hazard::uplift] = uplift.uplift.max_pressure();
    if (uplift.aperture) result.limits.gin = uplift.uplift.max_gin(*uplift.aperture);
    // The uplift limit alone could allow many times the overburden stress. That stress is the
    // normal stress on a horizontal joint, so it is a limit too.
    result.limits[Hazard::normal_stress] = uplift.uplift.ground.vertical_stress();
    if (!stage.gin) stage.gin = site.uplift->values.gin;
  }
  Value planned = result.uplift ? result.uplift->pressure : Value();
  if (site.joint) {
    const Sources from(design, stage, site.joint->values, "joint");
    result.limits[Hazard::normal_stress] = stressed_joint(from, *site.joint).normal_stress;
    planned = std::max(planned, from.find(&StageValues::pressure));
    if (site.joint->can_grow())
      result.limits[Hazard::joint_growth] =
          result.joint.emplace(joint_at(design, *site.joint, stage)).either_way;
  }
  stage.pressure = planned;
  if (const Value allowed = result.limits.allowed_pressure(); allowed && stage.depth) {
    const double column = *stage.depth + gauge_height_for(design, stage.depth);
    result.gauge_pressure = *allowed - site.grout_density * gravity * column;
  }
  result.values = std::move(stage);
  return result;
}

/// Throws InputError unless the test can be a stage.
void require_depth(const WaterTest& test) {
  if (!(test.depth_along_hole > 0))
    throw InputError(test.logged.where, "", "this test has no depth, so it cannot be a stage",
                     "Give its top and base, or water_test.depth.");
  if (!test.depth)
    throw InputError(test.logged.where, "",
                     "the vertical depth of this test is not known: " + test.depth_problem,
                     inclination_remedy);
  if (test.depth <= 0) refuse_stage_above_collar(test.logged.where);
}

/// The stages that the site lists or that its water tests define. If there are none, each depth
/// that the uplift and joint sections give becomes a stage.
std::vector<StageValues> stages_of(const Design& design) {
  const Site& site = design.site;
  std::vector<StageValues> stages = site.stages;
  const auto add = [&stages](std::string name, double depth) -> StageValues& {
    stages.emplace_back().name = std::move(name);
    stages.back().depth = depth;
    return stages.back();
  };
  for (const WaterResult& result :
       site.stages_from_tests ? design.water : std::vector<WaterResult>()) {
    require_depth(result.test);
    StageValues& stage = add(result.test.name(), result.test.depth.value_or(0));
    stage.depth_along_hole = result.test.depth_along_hole;
    stage.inclination = result.test.inclination;
    stage.length = result.test.length;
    stage.lugeon = result.reading.lugeon;
  }
  if (!stages.empty()) return stages;
  for (const StageValues* section :
       {site.uplift ? &site.uplift->values : nullptr, site.joint ? &site.joint->values : nullptr}) {
    if (section == nullptr || !section->depth ||
        (!stages.empty() && stages.front().depth == section->depth))
      continue;
    add(display::metres(*section->depth), *section->depth);
  }
  return stages;
}

Value water_pressure_at(const Design& design, Value depth) {
  if (!design.site.water || !depth) return std::nullopt;
  const WaterResult* test = test_at(design, depth);
  const double table = design.site.water->water_table.value_or(
      test == nullptr ? infinity : test->test.water_table.value_or(infinity));
  if (table >= *depth) return std::nullopt;
  return water_density * gravity * (*depth - table);
}

bool lies_in(const Design& design, const WaterResult& test, const StageResult& stage) {
  return design.site.stages_from_tests ? stage.values.name == test.test.name()
                                       : holds_depth(design, test, stage.values.depth);
}

/// The lowest pressure in the stage, above atmospheric, past which one of its tests dilated.
Value dilation_pressure(const Design& design, const StageResult& stage) {
  Value lowest;
  for (const WaterResult& one : design.water) {
    if (one.reading.pattern != FlowPattern::dilation || !lies_in(design, one, stage)) continue;
    lowest = std::min(lowest.value_or(infinity),
                      pressure_before_dilation(one.test.steps, one.reading) +
                          water_pressure_at(design, stage.values.depth).value_or(0));
  }
  return lowest;
}

void check_stage(const StageResult& stage, const Design& design,
                 std::vector<std::string>& warnings) {
  const Site& site = design.site;
  const auto warn = [&](std::string_view what) {
    warnings.push_back(fmt::format("{}: {}", stage.values.name, what));
  };
  const Value allowed = stage.limits.allowed_pressure();
  if (!allowed) warn("None of the criteria is described, so no pressure is known to be safe.");
  if (const Value water = water_pressure_at(design, stage.values.depth);
      allowed && water >= allowed) {
    warn(fmt::format(
        "The allowed pressure does not overcome the groundwater's {}, so no grout would enter.",
        display::pressure(water.value_or(0))));
  }
  if (const Value opens = dilation_pressure(design, stage); opens && allowed > opens)
    warn(fmt::format(
        "The water test shows dilation above {} at the joint, which is less than the allowed {}. "
        "The limits do not use that evidence: stay under the lower pressure.",
        display::pressure(*opens), display::pressure(allowed.value_or(0))));
  if (stage.values.lugeon == 0)
    warn(fmt::format("The stage took no water. Its limits are those for {} Lu.", finest_lugeon));
  if (stage.values.gin && !stage.limits.gin)
    warn(
        "The planned GIN is not checked: that needs the uplift, with an aperture or a water test.");
  const double weight = stage.values.depth && site.joint
                            ? Overburden{*stage.values.depth, site.joint->density}.vertical_stress()
                            : infinity;
  if (stage.limits.heeds(Hazard::normal_stress) && allowed > weight * (1 + 1e-9))
    warn(fmt::format("The allowed pressure is for this joint alone. A level one would open at {}.",
                     display::pressure(weight)));
}

/// The lowest allowed pressure of the stages that lie in a test's zone.
Value allowed_at(const Design& design, const WaterResult& test) {
  Value lowest;
  for (const StageResult& stage : design.stages) {
    const Value allowed = stage.limits.allowed_pressure();
    if (lies_in(design, test, stage) && allowed && allowed < lowest.value_or(infinity))
      lowest = allowed;
  }
  return lowest;
}

JointSet joint_set(const Design& design, const WaterResult& test, const ParetoLaw& law) {
  const std::optional<SiteGrout>& grout = design.site.grout;
  const double lugeon = test.reading.lugeon;
  JointSet set{pareto_apertures(lugeon, test.test.length, law.shape, law.count)};
  const double whole = hydraulic_aperture(lugeon, test.test.length);
  for (const double aperture : set.apertures) {
    if (grout && aperture < grout->minimum_aperture) {
      set.lugeon_left += lugeon * std::pow(aperture / whole, 3);
    } else {
      ++set.grouted;
    }
  }
  set.allowed_pressure = allowed_at(design, test);
  if (!grout || !set.allowed_pressure || set.grouted == 0) return set;
  const Value depth = test.test.depth ? test.test.depth : design.stages.front().values.depth;
  const double drive =
      std::max(*set.allowed_pressure - water_pressure_at(design, depth).value_or(0), 0.0);
  set.widest_spread = drive * set.apertures.front() / (2 * grout->yield_stress);
  set.narrowest_spread = drive * set.apertures[set.grouted - 1] / (2 * grout->yield_stress);
  return set;
}

void check_treated(const TreatedSection& treated, std::vector<std::string>& warnings) {
  if (treated.radius.value_or(infinity) >= treated.reach) return;
  warnings.push_back(
      fmt::format("The grout reaches {}, and the middle between the holes is {} away. The ground "
                  "there is not treated, "
                  "though the estimates spread the take evenly.",
                  display::metres(treated.radius.value_or(0)), display::metres(treated.reach)));
}

}  // namespace

Design design(Site site) {
  Design result{std::move(site), {}, {}, {}, {}, {}};
  const Site& given = result.site;
  result.warnings = given.warnings;
  if (given.water) work_out_water(result, *given.water);
  const bool staged = !given.stages.empty() || given.stages_from_tests;
  if (given.uplift && !staged) result.uplift = uplift_at(result, *given.uplift, {});
  if (given.joint && given.joint->can_grow() && !staged)
    result.joint = joint_at(result, *given.joint, {});
  for (StageValues& values : stages_of(result)) {
    const StageResult& stage = result.stages.emplace_back(stage_result(result, std::move(values)));
    for (const std::string& warning :
         passed_limits(stage.limits, stage.values.pressure, stage.values.gin))
      result.warnings.push_back(fmt::format("{}: {}", stage.values.name, warning));
    check_stage(stage, result, result.warnings);
  }
  // When there are stages, a section may leave values to them. It then gets a result of its own
  // only if it gives every value itself.
  try {
    if (given.uplift && staged) result.uplift = uplift_at(result, *given.uplift, {});
  } catch (const InputError&) {
  }
  try {
    if (given.joint && given.joint->can_grow() && staged)
      result.joint = joint_at(result, *given.joint, {});
  } catch (const InputError&) {
  }
  for (WaterResult& test : result.water) {
    if (given.water && given.water->pareto && test.reading.lugeon > 0)
      test.joints = joint_set(result, test, *given.water->pareto);
  }
  if (given.treated) check_treated(*given.treated, result.warnings);
  return result;
}

bool has_inclined_holes(const Design& design) {
  const auto differ = [](const auto& one) {
    return one.depth_along_hole && std::abs(one.depth.value_or(0) - *one.depth_along_hole) > 1e-6;
  };
  return std::ranges::any_of(design.water, differ, &WaterResult::test) ||
         std::ranges::any_of(design.stages, differ, &StageResult::values);
}

std::string_view verdict(const Growth& growth) {
  if (growth.closed()) return "closed";
  return growth.grows() ? "grows" : "stable";
}

std::pair<double, double> settlement_ratios(const TreatedSection& treated) {
  return {
      treated.soil_modulus / treated.ground.in_series(treated.soil_modulus, treated.grout_modulus),
      treated.ground.settlement_ratio(
          treated.stress_concentration.value_or(treated.grout_modulus / treated.soil_modulus))};
}

}  // namespace groutflow
