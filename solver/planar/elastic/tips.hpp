#pragma once

#include <span>
#include <vector>

#include "models/walls/crack_tip.hpp"
#include "solver/planar/elastic/level_set.hpp"
#include "solver/planar/time_step.hpp"

// The cells at an elastic crack's front, in one step, as in the implicit level set algorithm.
//
// Channel cells lie wholly inside the crack, and the unknowns are their openings. Those that touch
// any other cell are the ribbon, and the cells that they touch are the tip. The opening of a ribbon
// cell gives its distance to the front, by the tip's asymptote. That in turn gives the opening of
// the tip cells beside it, whose grout it holds as its own. So the front is found by the same
// Newton iteration as the flow.
namespace groutflow::planar {

/// A ribbon cell's part in a tip cell.
struct TipLink {
  std::size_t tip = 0;
  double share = 0;   ///< those of a tip cell add up to 1
  double offset = 0;  ///< how much nearer the tip cell's centre is to the outside
  CutCell cut;
  Dual<1> opening{};  ///< the tip cell's mean opening times `share`, by that of the ribbon cell
  Dual<1> covered{};  ///< the share of the tip cell that lies behind the front, likewise but whole
  double earlier_share = 0;  ///< of the grout that the tip cell held before the step
};

struct RibbonCell {
  std::size_t cell = 0;
  std::size_t place = 0;  ///< among the channel's cells
  CrackTip asymptote;
  double exponent = 0;  ///< of the distance, in the opening
  std::vector<TipLink> links{};
  double distance = 0;
};

/// For the grout in a cell.
CrackTip asymptote_in(const TimeStep& step, std::size_t k);

class Tips {
 public:
  /// The channel takes in the cells that the front is expected to pass in the step. Collective.
  explicit Tips(const TimeStep& step);

  /// Its unknowns, and then one for each hole.
  [[nodiscard]] const Numbering& channel() const { return channel_; }
  [[nodiscard]] const std::vector<RibbonCell>& ribbon() const { return ribbon_; }
  /// 1 in the owned cells of the cracks that still follow their radial starts.
  [[nodiscard]] const Field& in_radial_start() const { return in_radial_start_; }
  /// The owned cells of the channel, and then those of the tip.
  [[nodiscard]] const std::vector<std::size_t>& open_cells() const { return open_cells_; }

  /// Moves the front to where the openings of the channel's cells put it.
  void follow(std::span<const double> openings);

  /// How far the front has moved, and how far it is from where it was expected, in cells.
  /// Collective.
  [[nodiscard]] std::array<double, 2> advance_and_miss() const;

  /// Sums a value of each link over its tip cell. Collective.
  template <class Value>
  void sum_by_tip(Field& sums, const Value& value) const {
    std::ranges::fill(sums, 0);
    for (const RibbonCell& cell : ribbon_) {
      for (const TipLink& link : cell.links) sums[link.tip] += value(cell, link);
    }
    domain_.grid.accumulate(sums);
  }

  /// Gives `next` the channel, the fill, the level set and its speed. Collective.
  void store_in(State& next) const;

 private:
  [[nodiscard]] double expected(std::size_t k) const {
    return from_.distance[k] + step_ * from_.speed[k];
  }
  [[nodiscard]] std::vector<std::size_t> channel_cells() const;
  [[nodiscard]] std::vector<TipLink> links_from(std::size_t k) const;
  void share_earlier_grout();

  const Domain& domain_;
  const State& from_;
  double step_;
  Field in_radial_start_;
  Numbering channel_;
  std::vector<RibbonCell> ribbon_;
  std::vector<std::size_t> open_cells_;
};

}  // namespace groutflow::planar
