#pragma once

#include "io/site/site.hpp"

// Turns the depths of tests and stages, which are along their holes, into true vertical depths.
namespace groutflow::site_file {

/// Sets the test's vertical depths from its depth along the hole and its hole's survey, or else its
/// `depth_problem`. A survey that the user has `stated` is believed even if it is level or rises.
void set_true_depths(WaterTest& test, bool stated);

/// Of all that had to be assumed of the tests' holes, and of the tests with a `depth_problem`.
std::vector<std::string> survey_warnings(const std::vector<WaterTest>& tests);

/// The same for a stage that the site lists. One with no inclination lies in the hole of the water
/// tests. Throws InputError if that is not one known hole, or the stage is not below the collar.
void set_true_depth(StageValues& stage, const std::optional<WaterTests>& water,
                    std::vector<std::string>& warnings);

}  // namespace groutflow::site_file
