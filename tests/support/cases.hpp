#pragma once

#include <string>
#include <vector>

#include "models/case.hpp"
#include "models/result.hpp"

namespace groutflow::test {

using Overrides = std::vector<std::string>;

// Grounds with a grout, to which a test adds its pump and its stops.

/// A 0.2 mm joint round a 30 mm hole, with a grout of 25 mPa s.
Case rigid_case(const Overrides& overrides);
/// A constant bed of 50 MPa/m under 100 kPa round a 50 mm hole, with a grout of 50 mPa s.
Case bed_case(const Overrides& overrides);

/// Solves on this rank. Throws unless the run is completed.
RunResult solved(const Case& c);
Sample final_state(const Case& c);

/// The sample at exactly that time. Throws if there is none.
const Sample& sample_at(const RunResult& result, double time);

/// The limits that bound, in turn, such as "rate pressure gin".
std::string limits_in_turn(const RunResult& result);

}  // namespace groutflow::test
