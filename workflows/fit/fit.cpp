#include "workflows/fit/fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/study/parameters.hpp"
#include "numerics/least_squares/least_squares.hpp"
#include "numerics/sampling.hpp"
#include "workflows/fit/fit_warnings.hpp"
#include "workflows/fit/intervals.hpp"
#include "workflows/fit/ridges.hpp"
#include "workflows/fit/shared_work.hpp"

namespace groutflow {
namespace {

using Vector = std::vector<double>;

/// Reads the case with one key at a value and the others in the middle of their bounds. Throws
/// InputError.
void read_with(const FieldTest& test, const std::vector<KeyRange>& ranges, const KeyRange& range,
               double value) {
  YamlNode document = test.document;
  for (const KeyRange& other : ranges)
    apply_override(document, other.assignment(other.at(0.5)), other.where);
  apply_override(document, range.assignment(value), range.where);
  read_stored_case(std::move(document));
}

void check_keys(const FieldTest& test, const std::vector<KeyRange>& ranges) {
  if (ranges.empty() || ranges.size() > most_fitted_keys) {
    throw InputError(
        fmt::format("a fit needs 1 to {} keys to vary\n  Give each as in --vary "
                    "fracture.aperture=50um..500um.",
                    most_fitted_keys));
  }
  for (auto range = ranges.begin(); range != ranges.end(); ++range) {
    const std::string& key = range->key;
    const bool gauge = key == "record.gauge_height" || key.starts_with("record.line_loss.");
    if (key.starts_with("numerics.") || key.starts_with("output.") ||
        (key.starts_with("record.") && !gauge))
      throw InputError(range->where, key,
                       "this key is no property of the ground, the grout or the pump",
                       "Set it with --set.");
    if (std::any_of(ranges.begin(), range,
                    [&key](const KeyRange& other) { return other.key == key; }))
      throw InputError(range->where, key, "this key is varied twice", "Give it once.");
    for (const double bound : {range->low, range->high}) read_with(test, ranges, *range, bound);
  }
}

/// Returns a starting point in the unit cube. The first start uses the case's own values where they
/// lie within the bounds. The others form a Latin hypercube sample.
Vector start_point(const FieldTest& test, const std::vector<KeyRange>& ranges, std::size_t index,
                   std::size_t count) {
  if (index > 0)
    return Sampling{SamplingMethod::latin, count - 1, 1}.point(index - 1, ranges.size());
  Vector point;
  for (const KeyRange& range : ranges) {
    const YamlNode* own = find_path(test.document, range.key);
    const std::optional<Measure> value = own != nullptr ? measure_of(own->text) : std::nullopt;
    const double share = value ? range.share_of(value->value / range.unit_in_si) : 0.5;
    point.push_back(share > 0 && share < 1 ? share : 0.5);
  }
  return point;
}

/// Minimises the sum of squares from each start, and returns the minima with the best first. Starts
/// that cannot be run are left out.
Matrix search(Objective& objective, const FieldTest& test, std::size_t starts, const Ranks& ranks) {
  const auto descend = [&](std::size_t start) {
    Iterate at =
        evaluate(objective.problem(), start_point(test, objective.ranges(), start, starts));
    // The noise is not known yet, so the mean squared residual serves as one unit of chi-squared.
    const double one_unit = 1 / (1 + static_cast<double>(at.value.residuals.size()));
    at = least_squares(objective.problem(), std::move(at), {1e-6, 0.2 * one_unit}).at;
    at.point.push_back(at.squares);
    return at.point;
  };
  Matrix minima = distribute_jobs(ranks, objective, starts, descend);
  std::erase_if(minima, [](const Vector& one) { return one.back() == infinity; });
  std::ranges::stable_sort(minima, {}, [](const Vector& one) { return one.back(); });
  for (Vector& one : minima) one.pop_back();
  return minima;
}

/// A likelihood profile is the lower envelope of all fits. A point from another profile is
/// therefore added if it lies clearly below the line between this curve's neighbouring points.
void insert_if_below(std::vector<Point>& curve, Point point) {
  const auto after = std::ranges::upper_bound(curve, point.x, {}, &Point::x);
  if (after == curve.begin() || after == curve.end()) return;
  const Point& before = *(after - 1);
  const double line = std::lerp(before.y, after->y, (point.x - before.x) / (after->x - before.x));
  if (point.y < line - 0.1) curve.insert(after, point);
}

void widen(Estimate& estimate, double value) {
  estimate = {estimate.value, std::min(estimate.low, value), std::max(estimate.high, value)};
}

/// Turns intervals in the unit cube into the fit's answer.
class Answer {
 public:
  Answer(const FieldTest& test, const Objective& objective, const Intervals& intervals)
      : test_(test), objective_(objective), ranges_(objective.ranges()), intervals_(intervals) {}

  [[nodiscard]] Fit fit() const {
    const Optimum& optimum = intervals_.optimum;
    Fit fit;
    std::vector<Estimate> estimates;
    estimates.reserve(ranges_.size());
    for (std::size_t i = 0; i < ranges_.size(); ++i)
      estimates.push_back(fit.keys.emplace_back(fitted_key(i)).estimate);
    for (const std::string& name : objective_.figures()) {
      const std::size_t output = ranges_.size() + fit.figures.size();
      fit.figures.push_back({name, estimate_of(output), profile_of(output)});
    }
    fit.confounded = confounded_pairs(ranges_, optimum, estimates);
    for (const std::vector<std::size_t>& keys : linked_keys(fit.confounded, ranges_.size())) {
      const std::size_t widest = std::ranges::max(
          keys, {}, [&](std::size_t i) { return relative_width(ranges_[i], estimates[i]); });
      const std::array<ProfileEnd, 2>& ends = intervals_.outputs[widest].ends;
      fit.ridges.push_back({keys, {alternative(ends[0].end), alternative(ends[1].end)}});
      // Each profile locates the ridge's ends only to a few per cent. Widen the intervals to
      // include those ends, so that the reported numbers are consistent.
      for (const Alternative& end : fit.ridges.back().ends) {
        widen(fit.figures.front().estimate, end.radius);
        for (const std::size_t key : keys) widen(fit.keys[key].estimate, end.values[key]);
      }
      for (const std::size_t key : keys) fit.keys[key].determined = false;
    }
    fit.radius = fit.figures.front().estimate;
    for (const ProfilePoint& one : intervals_.other_minima)
      fit.other_minima.push_back(alternative(one));
    fit.correlation =
        (fit.ridges.empty() ? optimum.inference : optimum.with_model_error).correlation;
    fit.coverage = optimum.inference.coverage;
    fit.converged = optimum.converged;
    fit.agreeing_starts = intervals_.agreeing_starts;
    return fit;
  }

 private:
  [[nodiscard]] const Iterate& best() const { return intervals_.optimum.at; }

  /// Returns an output's value: a key in the unit of its range, or a predicted figure in SI.
  [[nodiscard]] double value_of(std::size_t output, const Vector& outputs) const {
    return output < ranges_.size() ? ranges_[output].at(outputs[output]) : outputs[output];
  }

  [[nodiscard]] Alternative alternative(const ProfilePoint& at) const {
    Alternative one{{}, at.outputs[ranges_.size()]};
    for (std::size_t i = 0; i < ranges_.size(); ++i) one.values.push_back(value_of(i, at.outputs));
    return one;
  }

  [[nodiscard]] Estimate estimate_of(std::size_t output) const {
    const OutputInterval& interval = intervals_.outputs[output];
    const double value = value_of(output, best().value.outputs);
    const double low = value_of(output, interval.ends[0].end.outputs);
    const double high = value_of(output, interval.ends[1].end.outputs);
    if (output < ranges_.size()) return {value, low, high};
    return {value, std::max(value - std::hypot(value - low, interval.direct_margin), 0.0),
            value + std::hypot(high - value, interval.direct_margin)};
  }

  /// Whether the case is still valid just beyond a bound. A lower bound of zero on the yield
  /// stress, for example, cannot be widened.
  [[nodiscard]] bool can_be_widened(KeyBound bound) const {
    const KeyRange& range = ranges_[bound.key];
    const double value = bound.side < 0 ? range.low : range.high;
    const double size = value != 0 ? std::abs(value) : range.high - range.low;
    try {
      read_with(test_, ranges_, range, value + 0.01 * bound.side * size);
    } catch (const InputError&) {
      return false;
    }
    return true;
  }

  [[nodiscard]] std::vector<Point> curve_of(std::size_t output) const {
    const OutputInterval& own = intervals_.outputs[output];
    const auto points_of = [&](const OutputInterval& interval) {
      std::vector<Point> points;
      const auto add = [&](const ProfilePoint& one) {
        const double rise = std::max(one.squares - best().squares, 0.0) / own.threshold;
        points.push_back({value_of(output, one.outputs),
                          intervals_.optimum.inference.coverage * std::sqrt(rise)});
      };
      for (const ProfileEnd& end : interval.ends) {
        std::ranges::for_each(end.points, add);
        add(end.end);
      }
      return points;
    };
    std::vector<Point> curve = points_of(own);
    curve.push_back({value_of(output, best().value.outputs), 0});
    std::ranges::stable_sort(curve, {}, &Point::x);
    for (const OutputInterval& other : intervals_.outputs) {
      for (const Point& point : points_of(other)) insert_if_below(curve, point);
    }
    return curve;
  }

  [[nodiscard]] LikelihoodProfile profile_of(std::size_t output) const {
    LikelihoodProfile profile{curve_of(output), {}};
    for (const std::size_t side : {0U, 1U}) {
      const ProfileEnd& end = intervals_.outputs[output].ends.at(side);
      profile.complete = profile.complete && end.found;
      for (std::size_t key = 0; key < end.faces.size(); ++key) {
        const KeyBound bound{key, end.faces[key]};
        if (bound.side != 0 && can_be_widened(bound)) profile.limits.at(side).push_back(bound);
      }
    }
    return profile;
  }

  [[nodiscard]] FittedKey fitted_key(std::size_t index) const {
    const double x = best().point[index];
    FittedKey key{ranges_[index], estimate_of(index), x == 0 ? -1 : (x == 1 ? 1 : 0), true,
                  profile_of(index)};
    const auto& [value, low, high] = key.estimate;
    const bool open = key.spans_bounds() || key.profile.limited() || !key.profile.complete ||
                      intervals_.outputs[index].holds_other_minimum;
    key.determined = !open || high - low < 0.2 * std::abs(value);
    return key;
  }

  const FieldTest& test_;
  const Objective& objective_;
  const std::vector<KeyRange>& ranges_;
  const Intervals& intervals_;
};

}  // namespace

Fit fit(const FieldTest& test, const std::vector<KeyRange>& ranges, std::size_t starts,
        const Ranks& ranks, const Observer& observer) {
  check_keys(test, ranges);
  Objective objective(test, ranges, observer);
  Matrix minima = search(objective, test, starts, ranks);
  if (minima.empty()) {
    // Where nothing can be run, the middle of the bounds shows what is wrong with the case.
    minima.emplace_back(ranges.size(), 0.5);
    run_replicated(ranks, [&] { predict(test, objective.assignments(minima.front()), observer); });
  }
  const Intervals intervals = profile_intervals(objective, minima, ranks);

  Fit result = Answer(test, objective, intervals).fit();
  result.starts = starts;
  result.runs = objective.runs();
  result.comparison =
      compare(test, objective.assignments(intervals.optimum.at.point), {}, observer);
  // An observation is judged by the error that it was fitted with.
  for (Verdict& verdict : result.comparison.verdicts) {
    if (verdict.observation.low == verdict.observation.high)
      verdict.observation.error = standard_error(verdict.observation);
  }
  const std::vector<std::string> warnings = fit_warnings(objective, test, result);
  result.comparison.warnings.insert(result.comparison.warnings.begin(), warnings.begin(),
                                    warnings.end());
  return result;
}

}  // namespace groutflow
