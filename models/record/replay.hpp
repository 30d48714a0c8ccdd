#pragma once

#include <span>
#include <vector>

#include "models/pump/pump.hpp"
#include "numerics/roots.hpp"

// A logged pressure or rate as the pump's schedule.
namespace groutflow {

/// At most `most` points that stand for the rows, with the same integral. Half are evenly spread,
/// and half go where the log departs furthest from a straight line, so steps and spikes stay.
std::vector<Point> condensed(std::span<const double> time, std::span<const double> values,
                             std::size_t most);

/// Stages in which one ceiling follows the points. The first value holds from time zero.
std::vector<PumpStage> stages_through(std::span<const Point> points, Ramp PumpStage::*ceiling);

/// The rows after which a log is silent for ten times as long as before and after.
std::vector<std::size_t> gaps_in(std::span<const double> time);

}  // namespace groutflow
