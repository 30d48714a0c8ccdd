#pragma once

#include "numerics/statistics.hpp"
#include "workflows/fit/optimum.hpp"

// Finds keys that the data cannot tell apart, because the others compensate for a change in one.
namespace groutflow {

using KeyPairs = std::vector<std::pair<std::size_t, std::size_t>>;

/// An interval's width divided by its value. For a key that may be zero, the divisor is at least a
/// quarter of the distance between its bounds.
double relative_width(const KeyRange& range, const Estimate& estimate);

/// The pairs of keys that are so strongly correlated that one of them is poorly determined. It uses
/// the linearised intervals with model error, or the `profiled` ones where those are wider.
KeyPairs confounded_pairs(const std::vector<KeyRange>& ranges, const Optimum& optimum,
                          const std::vector<Estimate>& profiled = {});

/// The sets of keys that the pairs link, each in rising order.
std::vector<std::vector<std::size_t>> linked_keys(const KeyPairs& pairs, std::size_t keys);

}  // namespace groutflow
