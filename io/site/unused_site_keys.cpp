#include <fmt/format.h>

#include <algorithm>

#include "io/case/unused_keys.hpp"
#include "io/site/sections.hpp"

namespace groutflow::site_file {
namespace {

void check_water(UnusedKeys& unused, const WaterTests& water) {
  const auto has_gauge = [](const WaterTest& test) {
    return std::ranges::any_of(test.logged.steps,
                               [](const LoggedStep& step) { return !step.effective; });
  };
  if (std::ranges::any_of(water.tests, has_gauge)) return;
  for (const char* key : {"water_test.gauge_height", "water_test.line_loss"})
    unused.add(key, "no test gives the pressure at a gauge.");
}

void check_joint(UnusedKeys& unused, const JointSection& joint, const YamlNode& document) {
  for (const char* key : {"joint.half_length", "joint.youngs_modulus", "joint.grout_viscosity"}) {
    if (!joint.can_grow()) unused.add(key, "it is for the joint's growth. Give joint.toughness.");
  }
  if (!joint.drag) unused.add("joint.aperture", "it is for the drag. Give joint.grout_viscosity.");
  const bool layered =
      joint.rock.toughness.size() > 1 || find_path(document, "joint.modulus_across") != nullptr;
  if (!layered && joint.rock.elastic.layer_angle != 0) {
    unused.add("joint.layer_angle",
               "the rock has no layers. Give joint.modulus_across, or a toughness for each angle.");
  }
}

void check_stages(UnusedKeys& unused, const Site& site) {
  const bool listed = site.resolved.find("stages") != nullptr &&
                      site.resolved.find("stages")->type == YamlNode::Type::list;
  for (std::size_t i = 0; i < site.stages.size(); ++i) {
    const std::string stage = listed ? fmt::format("stages[{}].", i) : "stages.";
    for (const char* key : {"spread", "k1", "joint_class"}) {
      if (!site.uplift) unused.add(stage + key, "the site has no uplift section.");
    }
    for (const char* key : {"angle", "half_length", "jrc"}) {
      if (!site.joint) unused.add(stage + key, "the site has no joint section.");
    }
  }
}

}  // namespace

std::vector<std::string> unused_key_warnings(const Site& site) {
  UnusedKeys unused(site.resolved);
  if (site.water) check_water(unused, *site.water);
  if (site.joint) check_joint(unused, *site.joint, site.resolved);
  check_stages(unused, site);
  if (site.grout && (!site.water || !site.water->pareto))
    unused.add(
        find_path(site.resolved, "grout.density") != nullptr ? "grout.yield_stress" : "grout",
        "it is for the spread in a test's joints. Give water_test.pareto.");
  if (!site.water && site.stages.empty())
    unused.add("inclination", "the site has no stages and no water test to lie along a hole.");
  if (!site.uplift && !site.joint) {
    constexpr std::string_view reason = "the site describes no limit. Give uplift or joint.";
    if (site.caution.safety_factor != 1) unused.add("safety_factor", reason);
    for (const char* key : {"criteria", "heed"}) unused.add(key, reason);
  }
  return unused.warnings();
}

}  // namespace groutflow::site_file
