#pragma once

#include <array>
#include <vector>

#include "solver/radial/slots.hpp"
#include "solver/radial/stage.hpp"

// What the walls take from each cell in a Runge-Kutta stage.
//
// A cell's rate of loss is an integral over the walls' record at fixed radii, and the Runge-Kutta
// method sums it like any flow. The record itself grows by the trapezoidal rule. Where the cell
// cannot spare that much, both are cut down in proportion.
namespace groutflow::radial {

/// Leak-off needs grout in a split, and a pressure above the groundwater's in an open joint.
struct LeakOffLimit {
  LeakOffLimit(const RungeKuttaStage& stage, std::size_t point);

  double limit = 0;  ///< of the aperture in a split, or else of the pressure
  double unit = 0;   ///< the size of that quantity
  double size = 0;   ///< m3: that of the terms in the cell's balance

  /// The value at which a cell that is held at the limit loses a volume.
  [[nodiscard]] double where_it_loses(double volume) const;

  /// Zero at the limit and positive above it, as a volume.
  template <std::size_t N>
  [[nodiscard]] Dual<N> spare(const Dual<N>& quantity) const {
    return (size / unit) * (quantity - limit);
  }
};

/// The loss rises very steeply from the groundwater's pressure, under Carter's law and on a wall
/// with hardly any cake. A Newton update that would cross that pressure therefore ends just above
/// it. Otherwise the cell would alternate between losing too much and losing nothing.
double stopped_where_loss_begins(const RungeKuttaStage& stage, std::size_t point, double now,
                                 double proposed);

/// What is left at a point between walls, or cakes, that have closed.
double residual_channel(const RungeKuttaStage& stage, std::size_t point);

/// The plug flow of a face goes with its channel in a split that can drain. This is that of a
/// closed one.
double least_plug_flow(const RungeKuttaStage& stage, std::size_t face);

/// The width between the cakes at a point, if they had room to grow. Newton's updates are limited
/// by it, because it can be a very small part of the aperture.
struct Gap {
  double cake = 0;
  Dual<2> width;       ///< with derivatives as in StageLosses::Potential, under a local wall law
  double channel = 0;  ///< the width, or that of a closed channel if greater
  /// The range of the width over which the channel changes little enough for one update.
  double least = -infinity;
  double most = infinity;
};

class StageLosses {
 public:
  /// What a cell would lose, with derivatives by its pressure and by the growth of the area. Point
  /// 0 is the hole's wall, which has no volume.
  struct Potential {
    Dual<2> volume;  ///< m3, since the step began
    // These two are found only at the hole's wall, and under a cake.
    Dual<2> before;  ///< m: the mean loss, as the step began, of the walls that the cell now covers
    Dual<2> added;   ///< m: its growth since
    double area = 0;
    NodeLoss state;  ///< but for what depends on the share that the cell can spare
  };

  /// `penetration` has its derivative by the growth of the area in its second slot.
  StageLosses(const RungeKuttaStage& stage, const Solution& solution, const Dual<2>& penetration);

  [[nodiscard]] const LossLaw& law() const { return stage_.problem.loss_law; }
  [[nodiscard]] const Potential& operator[](std::size_t point) const { return points_[point]; }

  /// A channel conducts as if it were at least about this wide.
  [[nodiscard]] double least_channel() const;

  /// A value of a Potential, with the point's pressure in `slot`.
  template <std::size_t N>
  [[nodiscard]] static Dual<N> in_slots(const Dual<2>& value, Slot slot) {
    return Dual<N>::combine(value.value, value.slope[0], Dual<N>::variable(0, slot), value.slope[1],
                            Dual<N>::variable(0, area_rate));
  }

  /// The share of its growth for which the cake at a point has room.
  template <std::size_t N>
  [[nodiscard]] Dual<N> room_for_cake(std::size_t point, Slot slot, const Dual<N>& aperture) const {
    const Dual<N> room = (aperture - residual_channel(stage_, point)) / law().cake_per_loss -
                         in_slots<N>(points_[point].before, slot);
    if (room.value <= 0) return 0.0;
    return room.value >= points_[point].added.value
               ? 1.0
               : room / in_slots<N>(points_[point].added, slot);
  }

  /// Of both walls together.
  template <std::size_t N>
  [[nodiscard]] Dual<N> cake(std::size_t point, Slot slot, const Dual<N>& aperture) const {
    if (!law().forms_cake()) return 0.0;
    const Potential& own = points_[point];
    return law().cake_per_loss *
           (in_slots<N>(own.before, slot) +
            room_for_cake(point, slot, aperture) * in_slots<N>(own.added, slot));
  }

  /// Of both walls together, if it had room to grow.
  [[nodiscard]] Dual<2> full_cake(std::size_t point) const {
    return law().cake_per_loss * (points_[point].before + points_[point].added);
  }

  [[nodiscard]] Gap gap(std::size_t point, const Dual<2>& aperture) const;

  /// m3/Pa: of the grout that a cell loses, to its pressure.
  [[nodiscard]] double sensitivity(std::size_t point) const {
    return law().consumed_per_loss() * std::abs(points_[point].volume.slope[0]);
  }

  /// The state of a point that has lost the volume `lost`, and `share` of its potential growth.
  [[nodiscard]] NodeLoss outcome(std::size_t point, double share, double lost) const;

 private:
  const RungeKuttaStage& stage_;
  std::vector<Potential> points_;
};

/// Completes a state from the outcome of a solved stage.
void record_losses(const RungeKuttaStage& stage, const std::vector<NodeOutcome>& outcome,
                   State& end);

/// The difference between the two sums of a step's loss, relative to the injected volume. The one
/// is of third order and the other of second, so this estimates the error of the second.
double loss_error(const LossLaw& law, const State& end);

/// This passes 1 once a fracture is no longer thin and its cake has all but filled it. It would
/// then only grow thicker, as a bulb, for which lubrication theory does not hold.
double bulb_measure(const Problem& problem, const State& state);

/// Adds an accepted step to the walls' record.
void add_to_record(const State& from, const State& end, double duration, Problem& problem);

}  // namespace groutflow::radial
