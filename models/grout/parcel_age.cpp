#include "models/grout/parcel_age.hpp"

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

/// The fraction u of a piece's duration that injects (1 - skew) u + skew u^2 of its volume.
struct Entry {
  Entry(double share, double skew) {
    const double f = std::clamp(share, 0.0, 1.0);
    const double rate = std::sqrt(std::max((1 - skew) * (1 - skew) + 4 * skew * f, 1e-18));
    const double slope = 1 / rate;
    u = 2 * f / (1 - skew + rate);
    by_share = f == share ? slope : 0;
    by_skew = u * (1 - u) * slope;
  }

  double u;
  double by_share;
  double by_skew;
};

/// Mean time of entry, as a fraction of a piece's duration, between two fractions of its volume.
/// The derivatives are by the three arguments.
Dual<3> mean_entry(double first, double last, double skew) {
  const Entry a(first, skew);
  const Entry b(last, skew);
  const double rate = 1 - skew + skew * (a.u + b.u);
  const double tilt = rate < 1e-7 ? 0 : (b.u - a.u) / rate;
  const double spread = tilt * (b.u - a.u) / 6;
  const double flattening = skew * tilt * tilt / 6;
  const double by_a = 0.5 - skew * (tilt / 3 + flattening);
  const double by_b = 0.5 + skew * (tilt / 3 - flattening);
  Dual<3> mean(0.5 * (a.u + b.u) + skew * spread);
  mean.slope = {by_a * a.by_share, by_b * b.by_share,
                by_a * a.by_skew + by_b * b.by_skew + spread - flattening * (a.u + b.u - 1)};
  return mean;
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
    const auto mean = [&](const TimeLaw& law) {
      if (half.value == 0 || is_constant(law))
        return compose(evaluate(law, time.value), std::array{time});
      const std::array ends{time - half, time + half};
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

Dual<2> InjectionLog::entry_time(double first, double last) const {
  const auto within = [this](std::size_t index, double from, double to) {
    const Piece& piece = pieces_[index];
    const double inverse = 1 / piece.volume;
    const Dual<3> mean = mean_entry((from - volumes_[index]) * inverse,
                                    (to - volumes_[index]) * inverse, piece.skew);
    Dual<2> time(piece.start + piece.duration * mean.value);
    time.slope = {piece.duration * inverse * mean.slope[0],
                  piece.duration * inverse * mean.slope[1]};
    return time;
  };
  const std::size_t low = piece_at(first);
  if (low + 1 == pieces_.size() || last < volumes_[low + 1]) return within(low, first, last);
  const std::size_t high = piece_at(last);
  Dual<2> early = within(low, first, volumes_[low + 1]);
  Dual<2> late = within(high, volumes_[high], last);
  early.slope[1] = late.slope[0] = 0;
  const auto from = Dual<2>::variable(first, 0);
  const auto to = Dual<2>::variable(last, 1);
  return ((volumes_[low + 1] - from) * early + (moments_[high] - moments_[low + 1]) +
          (to - volumes_[high]) * late) /
         (to - from);
}

// The entry time is discontinuous at a pause. Grout on either side of one is averaged separately,
// because the laws are far from linear in the age.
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
    if (!tabled) return mixture.add(end - from, entry(from, end), 0.0);
    const Number middle = 0.5 * (from + end);
    const Number early = entry(from, middle);
    const Number late = entry(middle, end);
    mixture.add(end - from, 0.5 * (early + late), 2 * (late - early));
  };
  const auto add_logged = [&](const Number& end) {
    add(end, [this](const Number& a, const Number& b) {
      return compose(entry_time(a.value, b.value), std::array{a, b});
    });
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
      const std::array arguments{(a - volume()) / pending_volume, (b - volume()) / pending_volume,
                                 Number::variable(pending.skew, 3)};
      return pending.start +
             pending.duration *
                 compose(mean_entry(arguments[0].value, arguments[1].value, pending.skew),
                         arguments);
    });
  }
  return mixture.mean();
}

}  // namespace groutflow
