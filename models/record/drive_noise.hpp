#pragma once

#include <span>
#include <vector>

// The errors of a logged pressure or rate that is replayed as the pump's schedule.
namespace groutflow {

/// Consecutive rows: those from `first` up to but not including `end`.
struct RowSpan {
  std::size_t first = 0;
  std::size_t end = 0;

  [[nodiscard]] std::size_t size() const { return end - first; }
};

/// At most `count` groups that cover the rows. They lengthen with time, since a spread changes
/// fastest at its start.
std::vector<RowSpan> row_groups(std::size_t rows, std::size_t count);

/// The standard deviation of a series' noise within a span, from how far each row lies off the line
/// between its neighbours. It goes by the median, so steps and spikes do not count, and it leaves
/// out rows of zero, in which the pump stands still.
double scatter_of(std::span<const double> time, std::span<const double> values, RowSpan span);

/// How far the mean before the first row may lie from that row's value. It is the difference for a
/// series that goes with the logarithm of time, as radial flow does.
double start_error(std::span<const double> time, std::span<const double> values);

}  // namespace groutflow
