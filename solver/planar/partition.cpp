#include "solver/planar/partition.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace groutflow::planar {
namespace {

/// Cuts a line of weights into parts in proportion to `shares`. Returns where each part begins, and
/// then the line's length.
std::vector<int> cuts_of(std::span<const double> weights, const std::vector<int>& shares) {
  const double per_share = std::accumulate(weights.begin(), weights.end(), 0.0) /
                           std::accumulate(shares.begin(), shares.end(), 0);
  std::vector<int> cuts{0};
  std::size_t at = 0;
  double surplus = 0;
  for (const int share : shares) {
    surplus -= share * per_share;
    for (; at < weights.size() && surplus + weights[at] / 2 < 0; ++at) surplus += weights[at];
    cuts.push_back(static_cast<int>(at));
  }
  cuts.back() = static_cast<int>(weights.size());
  return cuts;
}

/// How many ranks each strip gets, for blocks that are about square. In doubt they are wider than
/// high, as whole rows are quicker to write.
std::vector<int> ranks_of_strips(const Window& extent, int ranks) {
  const double square = std::sqrt(1.0 * ranks * extent.height / extent.width);
  const int strips = std::clamp(static_cast<int>(std::lround(square + 0.25)), 1, ranks);
  std::vector<int> counts(static_cast<std::size_t>(strips), ranks / strips);
  std::fill_n(counts.begin(), ranks % strips, ranks / strips + 1);
  return counts;
}

}  // namespace

int Partition::owner(int column, int row, int likely) const {
  const auto holds = [&](const Window& block) { return block.contains(column, row); };
  if (holds(blocks[static_cast<std::size_t>(likely)])) return likely;
  return static_cast<int>(std::ranges::find_if(blocks, holds) - blocks.begin());
}

Partition balanced_partition(const Window& extent, const Ranks& ranks,
                             std::span<const CellIndex> wet, double dry_weight) {
  const auto width = static_cast<std::size_t>(extent.width);
  std::vector<double> by_row(static_cast<std::size_t>(extent.height));
  for (const CellIndex& cell : wet) ++by_row[static_cast<std::size_t>(cell.row - extent.y)];
  ranks.sum(by_row);
  for (double& weight : by_row) weight += dry_weight * extent.width;
  const std::vector<int> counts = ranks_of_strips(extent, ranks.size());
  const std::vector<int> rows = cuts_of(by_row, counts);

  std::vector<double> by_column(counts.size() * width);  // in each strip
  for (const CellIndex& cell : wet) {
    const auto strip = std::ranges::upper_bound(rows, cell.row - extent.y) - rows.begin() - 1;
    ++by_column[static_cast<std::size_t>(strip * extent.width + cell.column - extent.x)];
  }
  ranks.sum(by_column);
  Partition partition{extent, {}};
  for (std::size_t strip = 0; strip < counts.size(); ++strip) {
    const int height = rows[strip + 1] - rows[strip];
    const std::span weights = std::span(by_column).subspan(strip * width, width);
    for (double& weight : weights) weight += dry_weight * height;
    const std::vector<int> columns =
        cuts_of(weights, std::vector(static_cast<std::size_t>(counts[strip]), 1));
    for (std::size_t i = 0; i + 1 < columns.size(); ++i) {
      const Window block{extent.x + columns[i], extent.y + rows[strip], columns[i + 1] - columns[i],
                         height};
      partition.blocks.push_back(block.cells() > 0 ? block : Window{extent.x, extent.y, 0, 0});
    }
  }
  return partition;
}

}  // namespace groutflow::planar
