#pragma once

#include "io/site/site.hpp"

// Turns the depths of tests and stages, which are along their holes, into true vertical depths.
namespace groutflow::site_file {

/// Sets the test's vertical depths from its depth along the hole and its hole's survey, or else its
/// `depth_problem`. A survey that the user has `stated` is believed even if it is level or rises.
void set_true_depths(WaterTest& test, bool stated);

/// Returns warnings about what was assumed of the tests' holes, and about each `depth_problem`.
std::vector<std::string> survey_warnings(const std::vector<WaterTest>& tests);

/// Sets the vertical depth of a stage that the site lists. A stage with no inclination lies in the
/// hole of the water tests. Throws InputError if the path of that hole is unknown or ambiguous, or
/// if the stage is not below the collar.
void set_true_depth(StageValues& stage, const std::optional<WaterTests>& water,
                    std::vector<std::string>& warnings);

}  // namespace groutflow::site_file
