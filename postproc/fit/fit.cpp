#include "postproc/fit/fit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/study/parameters.hpp"
#include "io/text/display.hpp"
#include "models/sampling.hpp"
#include "postproc/fit/objective.hpp"

namespace groutflow {
namespace {

using Vector = std::vector<double>;

/// Past this inflation, what tells two keys apart is as small as the error of the slopes.
constexpr double unresolved_inflation = 1e5;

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
    for (const double bound : {range->low, range->high}) {
      YamlNode document = test.document;
      for (const KeyRange& other : ranges)
        apply_override(document, other.assignment(other.at(0.5)), other.where);
      apply_override(document, range->assignment(bound), range->where);
      read_stored_case(std::move(document));
    }
  }
}

/// The case's own values where they lie within the bounds, and then points spread over the cube.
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

/// Every start's minimum, the best first.
std::vector<Minimum> search(Objective& objective, const FieldTest& test,
                            const std::vector<KeyRange>& ranges, std::size_t starts,
                            const Ranks& ranks) {
  const std::size_t width = ranges.size() + 1;
  Vector table(starts * width);
  std::optional<std::string> trouble;
  objective.be_rough(true);
  try {
    for (auto start = static_cast<std::size_t>(ranks.rank()); start < starts;
         start += static_cast<std::size_t>(ranks.size())) {
      Minimum found = least_squares(objective.problem(), start_point(test, ranges, start, starts));
      found.point.push_back(found.squares);
      std::copy(found.point.begin(), found.point.end(),
                table.begin() + static_cast<std::ptrdiff_t>(start * width));
    }
  } catch (const FitInterrupted& error) {
    trouble = error.what();
  }
  objective.be_rough(false);
  if (const auto first = ranks.first(trouble)) throw std::runtime_error(*first);
  ranks.sum(table);
  std::vector<Minimum> minima;
  for (auto row = table.begin(); row != table.end(); row += static_cast<std::ptrdiff_t>(width))
    minima.push_back({{row, row + std::ssize(ranges)}, row[std::ssize(ranges)]});
  std::stable_sort(minima.begin(), minima.end(),
                   [](const Minimum& a, const Minimum& b) { return a.squares < b.squares; });
  return minima;
}

struct Optimum {
  Vector point;
  Objective::Trial trial;
  Inference inference;
  Inference sober;       ///< by Objective::sober_factors()
  Vector radius_slopes;  ///< of its logarithm

  /// Whether the step that is left is small against the intervals.
  [[nodiscard]] bool within(double share) const {
    for (std::size_t i = 0; i < point.size(); ++i) {
      if (std::abs(inference.step[i]) > share * inference.margin(i) + 1e-5 &&
          inference.inflation[i] < unresolved_inflation)
        return false;
    }
    return true;
  }
};

/// Weighs the rows by their noise at a point, and looks at the slopes there.
Optimum examine(Objective& objective, Vector point) {
  for (double& x : point) x = x < 1e-4 ? 0 : (x > 1 - 1e-4 ? 1 : x);
  const auto trial_there = [&] {
    std::optional<Objective::Trial> trial = objective.at(point);
    if (!trial)
      throw std::runtime_error("the fit found no values at which the case can be run\n  " +
                               objective.trouble());
    return std::move(*trial);
  };
  std::vector<WeightedSeries> series = objective.reweigh(trial_there());
  Optimum optimum{point, trial_there(), {}, {}, {}};
  Vector extended = optimum.trial.residuals;
  extended.push_back(std::log(optimum.trial.radius));
  Matrix slopes = slopes_at(objective.problem(true), point, extended);
  for (Vector& slope : slopes) {
    optimum.radius_slopes.push_back(slope.back());
    slope.pop_back();
  }
  optimum.inference = infer(point, optimum.trial.residuals, slopes, series);

  const Vector factors = objective.sober_factors(optimum.trial);
  for (Vector& slope : slopes)
    std::transform(slope.begin(), slope.end(), factors.begin(), slope.begin(), std::multiplies());
  for (WeightedSeries& one : series) {
    for (std::size_t i = 0; i < one.drift.size(); ++i) one.drift[i] *= factors[one.first + i];
  }
  optimum.sober = infer(point, optimum.trial.residuals, slopes, series);
  return optimum;
}

double squares_of(const Objective::Trial& trial) {
  double sum = 0;
  for (const double residual : trial.residuals) sum += residual * residual;
  return sum;
}

std::string value_text(const KeyRange& range, double value) {
  return fmt::format("{}{}{}", display::number(value), range.unit.empty() ? "" : " ", range.unit);
}

FittedKey estimate_key(const KeyRange& range, double x, const Inference& inference,
                       std::size_t index) {
  const double margin =
      inference.inflation[index] > unresolved_inflation ? 1 : inference.margin(index);
  FittedKey key{range, {range.at(x), range.at(x - margin), range.at(x + margin)}};
  key.bound = x == 0 ? -1 : (x == 1 ? 1 : 0);
  key.determined =
      margin < 0.5 || key.estimate.high - key.estimate.low < 0.2 * std::abs(key.estimate.value);
  return key;
}

/// Keys whose errors go together so closely that each is left wide open.
std::vector<std::pair<std::size_t, std::size_t>> confounded(const std::vector<KeyRange>& ranges,
                                                            const Optimum& optimum) {
  Vector widths;
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    const FittedKey key = estimate_key(ranges[i], optimum.point[i], optimum.sober, i);
    const double size = std::max(std::abs(key.estimate.value),
                                 key.range.low > 0 ? 0 : (key.range.high - key.range.low) / 4);
    widths.push_back(key.determined ? (key.estimate.high - key.estimate.low) / size : infinity);
  }
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    for (std::size_t j = i + 1; j < ranges.size(); ++j) {
      const double tie = std::abs(optimum.sober.correlation[i][j]);
      const double width = std::max(widths[i], widths[j]);
      if ((tie > 0.995 && width > 0.35) || (tie > 0.9 && width == infinity))
        pairs.emplace_back(i, j);
    }
  }
  return pairs;
}

void estimate_keys(Fit& fit, const std::vector<KeyRange>& ranges, const Optimum& optimum) {
  fit.confounded = confounded(ranges, optimum);
  const Vector& inflation = optimum.inference.inflation;
  const bool resolved =
      fit.confounded.empty() &&
      *std::max_element(inflation.begin(), inflation.end()) < unresolved_inflation;
  const Inference& inference = resolved ? optimum.inference : optimum.sober;
  fit.correlation = inference.correlation;
  // Whatever the keys are within their bounds, the radius stays within what they can do to it.
  double reach = 0;
  double unresolved = 0;
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    fit.keys.push_back(estimate_key(ranges[i], optimum.point[i], inference, i));
    reach += std::abs(optimum.radius_slopes[i]);
    if (inference.inflation[i] > unresolved_inflation)
      unresolved += std::abs(optimum.radius_slopes[i]);
  }
  const double margin =
      std::min(std::max(inference.margin(optimum.radius_slopes), unresolved), reach);
  const double radius = optimum.trial.radius;
  fit.radius = {radius, radius * std::exp(-margin), radius * std::exp(margin)};
}

/// Another start may have ended far off, and be as good. The intervals then reach out to it.
void weigh_rivals(Fit& fit, Objective& objective, const Optimum& optimum,
                  const std::vector<Minimum>& minima, std::vector<std::string>& warnings) {
  bool rivalled = false;
  for (const Minimum& other : minima) {
    bool near = true;
    for (std::size_t i = 0; i < fit.keys.size(); ++i) {
      const FittedKey& key = fit.keys[i];
      const double value = key.range.at(other.point[i]);
      near = near && (std::abs(other.point[i] - minima.front().point[i]) < 0.02 ||
                      (value >= key.estimate.low && value <= key.estimate.high));
    }
    fit.agreeing_starts += near && other.squares < infinity ? 1U : 0U;
    const auto trial = near || other.squares == infinity ? std::nullopt : objective.at(other.point);
    if (!trial ||
        squares_of(*trial) > squares_of(optimum.trial) + std::pow(optimum.inference.coverage, 2))
      continue;
    rivalled = true;
    const auto reach = [](Estimate& estimate, double value) {
      estimate = {estimate.value, std::min(estimate.low, value), std::max(estimate.high, value)};
    };
    for (std::size_t i = 0; i < fit.keys.size(); ++i)
      reach(fit.keys[i].estimate, fit.keys[i].range.at(other.point[i]));
    reach(fit.radius, trial->radius);
  }
  if (!rivalled && minima.size() > 1 && fit.agreeing_starts == 1)
    warnings.emplace_back(
        "Only one start ended at these values, so a better fit may lie elsewhere. Raise --starts.");
  if (rivalled)
    warnings.emplace_back(
        "Another start ended at other values that fit as well. The intervals are widened to hold "
        "them.");
}

void warn_of_keys(Fit& fit, std::vector<std::string>& warnings) {
  std::vector<bool> told(fit.keys.size());
  for (const auto& [i, j] : fit.confounded) {
    told[i] = told[j] = true;
    warnings.push_back(
        fmt::format("The data cannot tell {} and {} apart (correlation {:.4f}): a change in one is "
                    "made good by the other. "
                    "Fix one of them by a test of its own.",
                    fit.keys[i].range.key, fit.keys[j].range.key, fit.correlation[i][j]));
  }
  for (std::size_t i = 0; i < fit.keys.size(); ++i) {
    FittedKey& key = fit.keys[i];
    if (!key.determined && !told[i] && key.bound == 0) {
      warnings.push_back(fmt::format(
          "The data do not determine {}: its interval is as wide as its bounds.", key.range.key));
    } else if (key.bound != 0 && key.estimate.value != 0) {
      warnings.push_back(
          fmt::format("{} sits on its {} bound of {}. The best fit may lie beyond it, and the "
                      "intervals do not hold: widen the "
                      "bounds, or doubt the model.",
                      key.range.key, key.bound < 0 ? "lower" : "upper",
                      value_text(key.range, key.estimate.value)));
    }
    key.determined = key.determined && !told[i];
  }
}

void warn_of_misfit(const Objective& objective, const FieldTest& test, const Fit& fit,
                    std::vector<std::string>& warnings) {
  if (!fit.converged)
    warnings.emplace_back(
        "The fit has not converged: these are the best values that it reached. Try narrower bounds "
        "or fewer keys.");
  for (const Quantity quantity : objective.unexplained()) {
    warnings.push_back(fmt::format(
        "The model does not explain the recorded {}: the residuals run in long waves, not as "
        "noise. The intervals are wider for that, but hold only if the model is right.{}",
        name(quantity),
        fit.comparison.prediction.file.record.drive
            ? ""
            : " If the pump did not run just as the case says, replay it with --drive."));
  }
  for (const Misfit& misfit : fit.comparison.misfits) {
    if (!objective.fits(misfit.quantity) || misfit.rms <= 0.01 * misfit.size) continue;
    const double share =
        std::pow(misfit.largest / misfit.rms, 2) / static_cast<double>(misfit.rows);
    const std::vector<Quantity>& told = objective.unexplained();
    if (misfit.rows >= 20 && share > 0.5) {
      warnings.push_back(fmt::format(
          "One row, at {}, makes {} of the misfit in the {}, and has pulled the fit. If that "
          "reading is faulty, empty its cell.",
          display::duration(misfit.largest_at), display::percent(share), name(misfit.quantity)));
    } else if (misfit.rms > 0.2 * misfit.size &&
               std::find(told.begin(), told.end(), misfit.quantity) == told.end()) {
      warnings.push_back(
          fmt::format("The fit misses the recorded {} by {}. Look for faulty readings in its "
                      "report before you trust it.",
                      name(misfit.quantity), display::percent(misfit.rms / misfit.size)));
    }
  }
  if (objective.contradicted())
    warnings.emplace_back(
        "No values meet all the observations within their errors. The intervals are widened in "
        "proportion.");
  for (const KeyRange& range : test.ranges) {
    const auto fitted = [&range](const FittedKey& key) { return key.range.key == range.key; };
    if (std::any_of(fit.keys.begin(), fit.keys.end(), fitted)) continue;
    warnings.push_back(fmt::format(
        "The observations give a range for {}, but the fit holds it at the case's value.",
        printable(range.key)));
  }
}

}  // namespace

std::string interval_text(const FittedKey& key) {
  return fmt::format("{} to {}", display::number(key.estimate.low),
                     value_text(key.range, key.estimate.high));
}

std::string value_text(const FittedKey& key) { return value_text(key.range, key.estimate.value); }

Fit fit(const FieldTest& test, const std::vector<KeyRange>& ranges, std::size_t starts,
        const Ranks& ranks, const Observer& observer) {
  check_keys(test, ranges);
  Objective objective(test, ranges, observer);
  const std::vector<Minimum> minima = search(objective, test, ranges, starts, ranks);
  Vector runs{static_cast<double>(objective.runs())};
  ranks.sum(runs);
  const std::size_t own_runs = objective.runs();
  // Where nothing can be run, the middle of the bounds shows what is wrong with the case.
  if (minima.front().squares == infinity)
    predict(test, objective.assignments(Vector(ranges.size(), 0.5)), observer);

  // The weights follow from the residuals, and the residuals from the weights.
  Optimum optimum = examine(objective, minima.front().point);
  for (int round = 0; round < 4 && !optimum.within(0.05); ++round) {
    const Vector next = least_squares(objective.problem(), optimum.point).point;
    if (next == optimum.point) break;
    optimum = examine(objective, next);
  }

  Fit result;
  std::vector<std::string> warnings;
  result.converged = optimum.within(0.5);
  result.starts = starts;
  estimate_keys(result, ranges, optimum);
  result.comparison = compare(test, objective.assignments(optimum.point), {}, observer);
  // An observation is judged by the error that it was fitted with.
  for (Verdict& verdict : result.comparison.verdicts) {
    if (verdict.observation.low == verdict.observation.high)
      verdict.observation.error = standard_error(verdict.observation);
  }
  warn_of_misfit(objective, test, result, warnings);
  weigh_rivals(result, objective, optimum, minima, warnings);
  warn_of_keys(result, warnings);
  result.runs = static_cast<std::size_t>(runs.front()) + objective.runs() - own_runs;
  result.comparison.warnings.insert(result.comparison.warnings.begin(), warnings.begin(),
                                    warnings.end());
  return result;
}

}  // namespace groutflow
