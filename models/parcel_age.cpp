#include "models/parcel_age.hpp"

#include <algorithm>
#include <cmath>

namespace groutflow {
namespace {

using Number = InjectionLog::Number;

constexpr double greatest_skew = 1 - 1e-9;

Number clamped(const Number& x, const Number& low, const Number& high) {
  if (x.value < low.value) return low;
  return x.value > high.value ? high : x;
}

/// Mean time of entry, as a fraction of a piece's duration, between two fractions of its volume.
/// A fraction u of the duration injects (1 - skew) u + skew u^2 of the volume.
Number mean_entry(const Number& first, const Number& last, const Number& skew) {
  const Number first_rate = 1 - skew;
  const auto entry = [&](const Number& share) {
    const Number f = clamped(share, 0, 1);
    const Number rate_squared = first_rate * first_rate + 4 * skew * f;
    return 2 * f / (first_rate + sqrt(clamped(rate_squared, 1e-18, 4)));
  };
  const Number a = entry(first);
  const Number b = entry(last);
  const Number weight = first_rate + skew * (a + b);
  if (weight.value < 1e-7) return 0.5 * (a + b);
  return (0.5 * first_rate * (a + b) + (2.0 / 3) * skew * (a * a + a * b + b * b)) / weight;
}

/// Sums the properties of groups of parcels, each at its own mean age.
class Mixture {
 public:
  Mixture(const Grout& grout, double now) : grout_(grout), now_(now) {}

  /// Adds parcels, which took `duration` to enter, to the group that is open.
  void add(const Number& volume, const Number& entry_time, const Number& duration) {
    group_duration_ += duration;
    const bool alone = group_volume_.value <= 0;
    group_volume_ += volume;
    group_entry_ =
        alone ? entry_time : group_entry_ + (entry_time - group_entry_) * volume / group_volume_;
  }

  void close_group() {
    const InjectionLog::Mean group = of_open_group();
    sum_.consistency += group_volume_ * group.consistency;
    sum_.yield_stress += group_volume_ * group.yield_stress;
    sum_.clock_time += group_volume_ * group.clock_time;
    volume_ += group_volume_;
    group_volume_ = 0.0;
    group_duration_ = 0.0;
  }

  InjectionLog::Mean mean() {
    if (volume_.value <= 0) return of_open_group();
    close_group();
    return {sum_.consistency / volume_, sum_.yield_stress / volume_, sum_.clock_time / volume_};
  }

 private:
  [[nodiscard]] InjectionLog::Mean of_open_group() const {
    const Number time = clamped(now_ - group_entry_, 0, now_) + grout_.hose_time;
    const Number half = clamped(0.5 * group_duration_, 0, time);
    const std::array ends{time - half, time + half};
    const auto mean = [&ends](const TimeLaw& law) {
      return compose(mean_between(law, ends[0].value, ends[1].value), ends);
    };
    return {mean(grout_.consistency), mean(grout_.yield_stress), time};
  }

  const Grout& grout_;
  double now_;
  Number group_volume_;
  Number group_entry_;
  Number group_duration_;
  InjectionLog::Mean sum_;
  Number volume_;
};

}  // namespace

Dual<1> skew(double first_rate, double last_rate) {
  const double first = std::max(first_rate, 0.0);
  if (last_rate <= 0) return first > 0 ? -greatest_skew : 0.0;
  const Dual<1> last = Dual<1>::variable(last_rate, 0);
  return greatest_skew * (last - first) / (last + first);
}

void InjectionLog::push(const Piece& piece) {
  if (volume() + piece.volume <= volume()) return;
  const double entry = piece.start + piece.duration * (0.5 + piece.skew / 6);
  pieces_.push_back(piece);
  volumes_.push_back(volume() + piece.volume);
  moments_.push_back(moments_.back() + piece.volume * entry);
}

void InjectionLog::append(double start, double duration, double volume, double first_rate,
                          double last_rate, bool after_break) {
  if (after_break && !pieces_.empty() && (breaks_.empty() || breaks_.back() < this->volume())) {
    breaks_.push_back(this->volume());
  }
  // Two halves follow the cubic through the step's volumes and rates.
  const double half = duration / 2;
  const double early =
      std::clamp(volume / 2 + duration * (first_rate - last_rate) / 8, 0.0, std::max(volume, 0.0));
  const double middle_rate = 1.5 * volume / duration - (first_rate + last_rate) / 4;
  push({start, half, early, skew(first_rate, middle_rate).value});
  push({start + half, half, volume - early, skew(middle_rate, last_rate).value});
}

std::size_t InjectionLog::piece_at(double volume) const {
  const auto after = std::upper_bound(volumes_.begin() + 1, volumes_.end() - 1, volume);
  return static_cast<std::size_t>(after - volumes_.begin()) - 1;
}

Number InjectionLog::entry_time(const Number& first, const Number& last) const {
  const auto within = [this](std::size_t index, const Number& from, const Number& to) {
    const Piece& piece = pieces_[index];
    return piece.start + piece.duration * mean_entry((from - volumes_[index]) / piece.volume,
                                                     (to - volumes_[index]) / piece.volume,
                                                     piece.skew);
  };
  const std::size_t low = piece_at(first.value);
  const std::size_t high = piece_at(last.value);
  if (high <= low) return within(low, first, last);
  const Number moment = (volumes_[low + 1] - first) * within(low, first, volumes_[low + 1]) +
                        (moments_[high] - moments_[low + 1]) +
                        (last - volumes_[high]) * within(high, volumes_[high], last);
  return moment / (last - first);
}

// The entry time jumps at a pause. Grout on either side of one is weighed apart, because the laws
// are far from linear in the age.
InjectionLog::Mean InjectionLog::mean(const Grout& grout, const Piece& pending, bool after_break,
                                      double first, double last) const {
  const bool injecting = volume() + pending.volume > volume();
  const Number pending_volume = Number::variable(pending.volume, 2);
  const Number total = injecting ? volume() + pending_volume : Number(volume());
  Number from = clamped(Number::variable(first, 0), 0, total);
  const Number to = clamped(Number::variable(last, 1), from, total);

  Mixture mixture(grout, pending.start + pending.duration);
  const bool tabled = std::holds_alternative<TableLaw>(grout.consistency) ||
                      std::holds_alternative<TableLaw>(grout.yield_stress);
  // The halves' mean entry times lie half the duration apart, and do not feel a pause at either
  // end.
  const auto add = [&](const Number& end, const auto& entry) {
    const Number middle = 0.5 * (from + end);
    mixture.add(end - from, entry(from, end),
                tabled ? 2 * (entry(middle, end) - entry(from, middle)) : Number());
  };
  const auto add_logged = [&](const Number& end) {
    add(end, [this](const Number& a, const Number& b) { return entry_time(a, b); });
    from = end;
  };
  if (!pieces_.empty() && (from.value < volume() || !injecting)) {
    const Number end = clamped(to, 0, volume());
    for (auto cut = std::upper_bound(breaks_.begin(), breaks_.end(), from.value);
         cut != breaks_.end() && *cut < end.value; ++cut) {
      add_logged(*cut);
      mixture.close_group();
    }
    add_logged(end);
    if (after_break && injecting && to.value > volume()) mixture.close_group();
  }
  if (injecting && to.value >= volume()) {
    add(to, [&](const Number& a, const Number& b) {
      return pending.start + pending.duration * mean_entry((a - volume()) / pending_volume,
                                                           (b - volume()) / pending_volume,
                                                           Number::variable(pending.skew, 3));
    });
  }
  return mixture.mean();
}

}  // namespace groutflow
