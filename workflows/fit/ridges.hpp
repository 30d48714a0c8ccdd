#pragma once

#include "numerics/statistics.hpp"
#include "workflows/fit/optimum.hpp"

// Keys that the data cannot tell apart: a change in one is made good by the others.
namespace groutflow {

using KeyPairs = std::vector<std::pair<std::size_t, std::size_t>>;

/// An interval's width against its value. For a key that may be zero, a quarter of its bounds is
/// the least that it is measured against.
double relative_width(const KeyRange& range, const Estimate& estimate);

/// Pairs whose errors go together so closely that one of them is left wide open. The intervals are
/// those of first order with the model's error, or the `profiled` ones where they are wider.
KeyPairs confounded_pairs(const std::vector<KeyRange>& ranges, const Optimum& optimum,
                          const std::vector<Estimate>& profiled = {});

/// The sets of keys that the pairs link, each in rising order.
std::vector<std::vector<std::size_t>> linked_keys(const KeyPairs& pairs, std::size_t keys);

}  // namespace groutflow
