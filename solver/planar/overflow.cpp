#include "solver/planar/overflow.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "solver/planar/bodies.hpp"
#include "solver/planar/front.hpp"
#include "solver/planar/radial_mapping.hpp"
#include "solver/planar/tuning.hpp"

namespace groutflow::planar {
namespace {

using Shares = std::array<double, 4>;

/// Grout that a cell has to give up.
struct Parcel {
  std::size_t cell = 0;
  double volume = 0;
  double volume_change = 0;
};

class Redistribution {
 public:
  Redistribution(const Step& step, const Flows& flows, State& next)
      : step_(step), domain_(step.domain), grid_(domain_.grid), flows_(flows), next_(next) {}

  bool run() {
    pass_from_front();
    const Field in_radial_start = radial_cells(domain_, step_.from);
    for (int round = 0; round < tuning::most_rounds && pass_from_overfilled(in_radial_start);
         ++round) {
    }
    clear_residues(in_radial_start);
    return redistribute_trapped();
  }

 private:
  [[nodiscard]] double aperture(std::size_t k) const {
    return domain_.aperture[k] + next_.elastic_opening(k);
  }

  [[nodiscard]] double capacity(std::size_t k) const {
    return next_.available_area[k] * aperture(k);
  }

  /// Each neighbour's share of a cell's overflow. It favours the direction in which grout flowed
  /// into the cell, and falls with the cube of the aperture for a narrower neighbour.
  [[nodiscard]] Shares onward_shares(std::size_t k) const {
    const std::array<double, 4> out = outflows(grid_, flows_.edges, k);
    Shares shares{};
    double inflow = 0;
    for (const double flow : out) inflow += std::max(-flow, 0.0);
    for (std::size_t side = 0; side < 4; ++side) {
      const std::size_t other = grid_.neighbours(k)[side];
      if (next_.full[other] > 0 || next_.available_area[other] == 0 || domain_.is_barrier(other, k))
        continue;
      const double ease =
          aperture(other) >= aperture(k) ? 1 : std::pow(aperture(other) / aperture(k), 3);
      shares[side] = ease * (1e-6 + (inflow > 0 ? std::max(-out[side ^ 1U], 0.0) / inflow : 0));
    }
    return shares;
  }

  [[nodiscard]] Shares full_neighbours(std::size_t k) const {
    Shares shares{};
    for (std::size_t side = 0; side < 4; ++side)
      shares[side] = next_.full[grid_.neighbours(k)[side]];
    return shares;
  }

  /// False if no neighbour has a share.
  bool send(const Parcel& parcel, const Shares& shares) {
    const double sum = std::reduce(shares.begin(), shares.end());
    if (sum == 0) return false;
    pending_volume_[parcel.cell] -= parcel.volume;
    pending_change_[parcel.cell] -= parcel.volume_change;
    for (std::size_t side = 0; side < 4; ++side) {
      const std::size_t other = grid_.neighbours(parcel.cell)[side];
      pending_volume_[other] += parcel.volume * shares[side] / sum;
      pending_change_[other] += parcel.volume_change * shares[side] / sum;
    }
    return true;
  }

  void deliver() {
    grid_.accumulate(pending_volume_);
    grid_.accumulate(pending_change_);
    grid_.for_owned([&](std::size_t k) {
      next_.volume[k] += pending_volume_[k];
      next_.volume_change[k] += pending_change_[k];
      if (pending_volume_[k] < 0 && next_.volume[k] < capacity(k) * (1 - 1e-9)) next_.full[k] = 0;
    });
    std::ranges::fill(pending_volume_, 0);
    std::ranges::fill(pending_change_, 0);
    grid_.update_ghosts(next_.full);
    grid_.update_ghosts(next_.volume);
  }

  void pass_from_front() {
    for (const FrontCell& cell : step_.front) {
      const std::size_t k = cell.cell;
      if (next_.full[k] > 0) {
        const double widening = step_.widening(k, next_.elastic_opening(k));
        const double holds = cell.capacity + widening;
        const double surplus = std::min(next_.volume[k], cell.max_fill * holds) - holds;
        const Parcel parcel{k, (1 - tuning::kept_by_walls * cell.opened) * surplus,
                            (1 - cell.opened) * (next_.volume_change[k] - widening)};
        if (!send(parcel, onward_shares(k)) && cell.opened < 1)
          trapped_.push_back({k, cell.opened > 0 ? 0 : parcel.volume, parcel.volume_change});
      } else if (next_.volume[k] < -tuning::greatest_deficit * cell.capacity) {
        send({k, next_.volume[k], next_.volume_change[k]}, full_neighbours(k));
      }
    }
    deliver();
  }

  /// Passes on the overflow of cells that were not at the front, or that have received more than
  /// they hold. Returns false if there is no such cell.
  bool pass_from_overfilled(const Field& in_radial_start) {
    if (domain_.definition.splits()) return false;
    std::vector<std::size_t> cells;
    grid_.for_owned([&](std::size_t k) {
      const double full_volume = capacity(k) * (step_.slid_in(k) > 0 ? 1 - nearly_full : 1);
      if (next_.full[k] == 0 && next_.volume[k] > full_volume && in_radial_start[k] == 0 &&
          (!domain_.local_walls() ||
           (!step_.numbering.has(k) && opening_behind(domain_, next_, k) == 0)))
        cells.push_back(k);
    });
    if (!grid_.ranks().any(!cells.empty())) return false;
    for (const std::size_t k : cells) {
      next_.full[k] = 1;
      next_.pressure[k] = std::max(next_.pressure[k], 0.0);
    }
    grid_.update_ghosts(next_.full);
    for (const std::size_t k : cells) {
      const Parcel parcel{k, std::max(next_.volume[k] - capacity(k), 0.0), next_.volume_change[k]};
      if (!send(parcel, onward_shares(k))) trapped_.push_back(parcel);
    }
    deliver();
    return true;
  }

  /// What is left in a cell that touches no full one goes to its fullest neighbours.
  void clear_residues(const Field& in_radial_start) {
    bool sent = false;
    grid_.for_owned([&](std::size_t k) {
      if ((next_.volume[k] == 0 && next_.volume_change[k] == 0) || next_.full[k] > 0 ||
          in_radial_start[k] > 0 || next_.volume[k] > tuning::residue * capacity(k) ||
          full_neighbours(k) != Shares{})
        return;
      Shares shares{};
      for (std::size_t side = 0; side < 4; ++side) {
        const std::size_t other = grid_.neighbours(k)[side];
        shares[side] =
            next_.volume[other] > tuning::residue * capacity(other) ? next_.volume[other] : 0;
      }
      sent = send({k, next_.volume[k], next_.volume_change[k]}, shares) || sent;
    });
    if (grid_.ranks().any(sent)) deliver();
  }

  /// Moves one quantity of the trapped parcels to the cells of the same body that are not full, in
  /// proportion to `weight_of`. If those values sum to less than the parcels, nothing moves.
  template <class Weight>
  void share_out(const BodyLabels& labels, double Parcel::*quantity, Field& field,
                 const Weight& weight_of) {
    std::vector<double> sums(2 * labels.count);  // by body: its parcels, and its weights
    const auto weight = [&](std::size_t k) {
      return next_.full[k] > 0 ? 0 : std::max(weight_of(k), 0.0);
    };
    for (const Parcel& parcel : trapped_) sums[2 * labels.of_cell[parcel.cell]] += parcel.*quantity;
    for (const std::size_t k : labels.grouted) sums[2 * labels.of_cell[k] + 1] += weight(k);
    grid_.ranks().sum(sums);
    const auto taken = [&](std::size_t body) {
      return sums[2 * body + 1] > std::abs(sums[2 * body]);
    };
    for (const std::size_t k : labels.grouted) {
      const std::size_t body = labels.of_cell[k];
      if (taken(body)) field[k] += sums[2 * body] * weight(k) / sums[2 * body + 1];
    }
    for (Parcel& parcel : trapped_) {
      if (taken(labels.of_cell[parcel.cell]))
        field[parcel.cell] -= std::exchange(parcel.*quantity, 0);
    }
  }

  /// Overflow that is trapped in a dead end goes to the moving front of the same body, or else to
  /// any of its cells with spare capacity. Returns false if the step has overfilled a closed
  /// pocket.
  bool redistribute_trapped() {
    if (!grid_.ranks().any(!trapped_.empty())) return true;
    const BodyLabels labels = label_bodies(domain_, next_);
    const auto gain = [this](std::size_t k) { return next_.volume_change[k]; };
    share_out(labels, &Parcel::volume, next_.volume, gain);
    share_out(labels, &Parcel::volume, next_.volume,
              [this](std::size_t k) { return capacity(k) - next_.volume[k]; });
    share_out(labels, &Parcel::volume_change, next_.volume_change, gain);
    grid_.update_ghosts(next_.volume);
    next_.restart_bdf2 = grid_.ranks().any(
        std::ranges::any_of(trapped_, [](const Parcel& one) { return one.volume_change != 0; }));
    // A shorter step cures only a surplus that this one has made.
    const auto overfills = [this](const Parcel& one) {
      return !domain_.local_walls() && next_.elastic_opening(one.cell) == 0 &&
             one.volume > 1e-6 * capacity(one.cell) && one.volume < next_.motion;
    };
    return !grid_.ranks().any(std::ranges::any_of(trapped_, overfills));
  }

  const Step& step_;
  const Domain& domain_;
  const Grid& grid_;
  const Flows& flows_;
  State& next_;
  Field pending_volume_ = grid_.field();  ///< the transfers that deliver() has yet to apply
  Field pending_change_ = grid_.field();
  std::vector<Parcel> trapped_;
};

}  // namespace

bool redistribute_overflow(const Step& step, const Flows& flows, State& next) {
  return Redistribution(step, flows, next).run();
}

}  // namespace groutflow::planar
