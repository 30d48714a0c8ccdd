#pragma once

#include "models/case.hpp"
#include "models/result.hpp"

// One hole of a plane, seen as a case and a run of its own, so that what is written for one hole
// can be asked of each.
namespace groutflow {

/// 1 for a radial case.
std::size_t hole_count(const Case& c);

/// The case with that hole alone, at the origin: its own pump and stops, those of the whole run,
/// and the depth, water pressure and stress at its place. A radial case is its own.
Case hole_case(const Case& c, std::size_t hole);

/// What that hole showed from its start to its end, on the run's clock. The history is empty if
/// its turn never came. Each sample's `holes` has that one reading.
RunResult hole_run(const RunResult& run, std::size_t hole);

}  // namespace groutflow
