#include "solver/radial/loss_rings.hpp"

#include <cmath>

#include "numerics/constants.hpp"
#include "solver/radial/tuning.hpp"

namespace groutflow::radial {
namespace {

using Ring = LossRings::Ring;

/// The loss at one edge of a piece of a ring, as the step began and at its end.
template <class Number>
struct Edge {
  Number place;
  Number before;
  Number after;
  Number gain;  ///< their difference, with its digits kept
};

/// The greater of the two, smoothly.
template <class Number>
Number at_least(const Number& value, double least) {
  return least > 0 ? sqrt(value * value + least * least) : value;
}

/// Makes an Edge for LossRings::for_pieces().
struct WholeEdge {
  double least_resistance = 0;

  template <class Number>
  Edge<Number> operator()(const Number& place, const Number& square, const Number& growth) const {
    const Number before = sqrt(square);
    if (growth.value <= 0) return {place, before, before, 0.0};
    const Number gain = growth / at_least(sqrt(square + growth) + before, 2 * least_resistance);
    return {place, before, before + gain, gain};
  }
};

/// The mean of a loss whose square is linear between two values.
template <class Number>
Number mean_loss(const Number& a, const Number& b) {
  const Number sum = a + b;
  return (2.0 / 3) * (sum - a * b / sum);
}

/// The mean of `after` less that of `before`, in a form that keeps the digits of a small gain.
template <class Number>
Number mean_gain(const Edge<Number>& a, const Edge<Number>& b) {
  return (2.0 / 3) * (a.gain + b.gain -
                      (a.gain * b.before * b.after + b.gain * a.before * a.after) /
                          ((a.before + b.before) * (a.after + b.after)));
}

/// With the same shape, and the given mean.
Ring scaled(Ring ring, double mean) {
  const double factor = mean / mean_loss(ring.inner_loss, ring.outer_loss);
  ring.inner_loss *= factor;
  ring.outer_loss *= factor;
  return ring;
}

double volume_of(const Ring& ring) {
  return (ring.outer - ring.inner) * mean_loss(ring.inner_loss, ring.outer_loss);
}

double integral_of_square(const Ring& ring) {
  return (ring.outer - ring.inner) *
         (ring.inner_loss * ring.inner_loss + ring.outer_loss * ring.outer_loss) / 2;
}

Ring merged(const Ring& a, const Ring& b) {
  return scaled({a.inner, b.outer, a.inner_loss, b.outer_loss},
                (volume_of(a) + volume_of(b)) / (b.outer - a.inner));
}

/// Merges neighbours from `first` on, until few are left. The pair that changes the integral of the
/// squared loss least goes first, so a jump in the loss, where the front once stood still, stays.
void thin(std::vector<Ring>& rings, std::size_t first) {
  while (rings.size() > first + tuning::loss_rings_in_cell) {
    std::size_t best = first;
    double least = infinity;
    for (std::size_t i = first; i + 1 < rings.size(); ++i) {
      const double change =
          std::abs(integral_of_square(merged(rings[i], rings[i + 1])) -
                   integral_of_square(rings[i]) - integral_of_square(rings[i + 1]));
      if (change >= least) continue;
      least = change;
      best = i;
    }
    rings[best] = merged(rings[best], rings[best + 1]);
    rings.erase(rings.begin() + static_cast<std::ptrdiff_t>(best) + 1);
  }
}

}  // namespace

/// Calls `use` with the two edges of each part of a ring that lies in the cell. `make_edge` makes
/// them from a place, the square of its loss as the step began, and the growth of that square.
template <class Number, class MakeEdge, class Use>
void LossRings::for_pieces(const Exposure<Number>& cell, const MakeEdge& make_edge,
                           const Use& use) const {
  const bool all_new = cell.inner.value >= cell.old_front;
  const Number start = all_new ? cell.inner : cell.old_front;
  const Number start_time = all_new ? cell.inner_time : cell.duration;
  const Number whole_growth = cell.growth * cell.duration;
  const auto edge = [&](const Number& place, const Number& square) {
    if (place.value <= cell.old_front) return make_edge(place, square, whole_growth);
    // In this form the time is exactly zero at the front, where its root would magnify a rounding.
    const Number time = cell.outer_time + (start_time - cell.outer_time) * (cell.outer - place) /
                                              (cell.outer - start);
    return make_edge(place, square, cell.growth * time);
  };
  const auto within = [](const Ring& ring, const Number& place) {
    const double inner = ring.inner_loss * ring.inner_loss;
    const double outer = ring.outer_loss * ring.outer_loss;
    return (inner * (ring.outer - place) + outer * (place - ring.inner)) /
           (ring.outer - ring.inner);
  };

  Number from = cell.inner;
  for (auto ring = std::ranges::upper_bound(rings_, from.value, {}, &Ring::outer);
       ring != rings_.end(); ++ring) {
    const auto inner =
        edge(from, from.value == cell.inner.value ? within(*ring, from)
                                                  : ring->inner_loss * ring->inner_loss);
    if (ring->outer >= cell.outer.value)
      return use(inner, edge(cell.outer, within(*ring, cell.outer)));
    from = ring->outer;
    use(inner, edge(from, ring->outer_loss * ring->outer_loss));
  }
  use(edge(from, least_loss * least_loss), edge(cell.outer, least_loss * least_loss));
}

[[gnu::flatten]] LossRings::Integrals LossRings::over(const Exposure<Dual<2>>& cell) const {
  Integrals sums;
  for_pieces(cell, WholeEdge{cell.least_resistance},
             [&](const Edge<Dual<2>>& a, const Edge<Dual<2>>& b) {
               const Dual<2> area = b.place - a.place;
               sums.before += area * mean_loss(a.before, b.before);
               sums.added += area * mean_gain(a, b);
               sums.inverse += 2 * area / at_least(a.after + b.after, 2 * cell.least_resistance);
             });
  return sums;
}

[[gnu::flatten]] Dual<2> LossRings::inverse_over(const Exposure<Dual<2>>& cell) const {
  struct End {
    Dual<2> place;
    Dual<2> loss;
  };
  const auto end = [](const Dual<2>& place, const Dual<2>& square, const Dual<2>& growth) {
    return End{place, sqrt(growth.value > 0 ? square + growth : square)};
  };
  Dual<2> sum;
  for_pieces(cell, end, [&sum](const End& a, const End& b) {
    sum += (b.place - a.place) / (a.loss + b.loss);
  });
  return 2 * sum;
}

void LossRings::add(std::span<const Exposure<Dual<0>>> cells, std::span<const double> shares) {
  std::vector<Ring> next;
  next.reserve((tuning::loss_rings_in_cell + 1) * cells.size());
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    const std::size_t first = next.size();
    const double share = shares[cell];
    for_pieces(
        cells[cell], WholeEdge{cells[cell].least_resistance},
        [&](const Edge<Dual<0>>& a, const Edge<Dual<0>>& b) {
          if (b.place.value <= a.place.value) return;
          next.push_back(scaled({a.place.value, b.place.value, (a.before + share * a.gain).value,
                                 (b.before + share * b.gain).value},
                                (mean_loss(a.before, b.before) + share * mean_gain(a, b)).value));
        });
    thin(next, first);
  }
  // A front that has drawn back leaves rings beyond it.
  const std::size_t first_beyond = next.size();
  const Dual<0> front = cells.back().outer;
  if (!rings_.empty() && rings_.back().outer > front.value) {
    for_pieces(Exposure<Dual<0>>{front, rings_.back().outer, {}, {}, infinity, 0, {}}, WholeEdge{},
               [&next](const Edge<Dual<0>>& a, const Edge<Dual<0>>& b) {
                 next.push_back({a.place.value, b.place.value, a.before.value, b.before.value});
               });
  }
  thin(next, first_beyond);
  rings_ = std::move(next);
}

}  // namespace groutflow::radial
