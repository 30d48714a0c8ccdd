#include "workflows/fit/fit_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text/display.hpp"
#include "io/text/strings.hpp"
#include "postproc/headlines.hpp"

namespace groutflow {
namespace {

constexpr std::size_t most_minima_told = 3;

std::string joined(const std::vector<std::string>& words) {
  return listed({words.begin(), words.end()}, "and");
}

/// The keys and the figures whose profiles meet a condition.
template <class Condition>
std::vector<std::string> names_where(const Fit& fit, const Condition& condition) {
  std::vector<std::string> names;
  for (const FittedKey& key : fit.keys) {
    if (condition(key.profile)) names.push_back(key.range.key);
  }
  for (const PredictedFigure& figure : fit.figures) {
    if (condition(figure.profile))
      names.push_back("the " + lower_case(headline(figure.name).label));
  }
  return names;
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
  for (const ResidualStatistics& misfit : fit.comparison.misfits) {
    if (!objective.fits(misfit.quantity) || misfit.rms <= 0.01 * misfit.size) continue;
    const double share =
        std::pow(misfit.largest / misfit.rms, 2) / static_cast<double>(misfit.rows);
    const std::vector<Quantity>& told = objective.unexplained();
    if (misfit.rows >= 20 && share > 0.5) {
      warnings.push_back(fmt::format(
          "One row, at {}, makes {} of the misfit in the {}, and has pulled the fit. If that "
          "reading is faulty, empty its cell.",
          display::duration(fit.comparison.prediction.measured.origin + misfit.largest_at),
          display::percent(share), name(misfit.quantity)));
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

void warn_of_ridges(const Fit& fit, std::vector<std::string>& warnings) {
  for (const Ridge& ridge : fit.ridges) {
    std::vector<std::string> names;
    std::array<std::vector<std::string>, 2> values;
    for (const std::size_t i : ridge.keys) {
      const KeyRange& range = fit.keys[i].range;
      names.push_back(range.key);
      for (const std::size_t end : {0U, 1U})
        values.at(end).push_back(value_text(range, ridge.ends.at(end).values[i]));
    }
    warnings.push_back(fmt::format(
        "The data cannot tell {} apart: they leave a ridge, along which a change in one is made "
        "good "
        "by {}. It runs from {} (a spread of {}) to {} ({}). Fix one of them by a test of its own.",
        joined(names), names.size() == 2 ? "the other" : "the others", joined(values[0]),
        display::metres(ridge.ends[0].radius), joined(values[1]),
        display::metres(ridge.ends[1].radius)));
  }
}

void warn_of_other_minima(const Fit& fit, std::vector<std::string>& warnings) {
  for (std::size_t i = 0; i < std::min(fit.other_minima.size(), most_minima_told); ++i) {
    const Alternative& other = fit.other_minima[i];
    std::vector<std::string> values;
    values.reserve(fit.keys.size());
    for (const FittedKey& key : fit.keys)
      values.push_back(key.range.key + " " + value_text(key.range, other.values[values.size()]));
    warnings.push_back(fmt::format(
        "Another start ended at other values that fit as well: {}, with a spread of {}. "
        "The intervals are widened to hold them.",
        joined(values), display::metres(other.radius)));
  }
  if (fit.other_minima.empty() && fit.starts > 1 && fit.agreeing_starts <= 1)
    warnings.emplace_back(
        "Only one start ended at these values, so a better fit may lie elsewhere. Raise --starts.");
}

/// Warns of the intervals that one bound cuts short, unless the key's own warning covers that.
void warn_of_bound(const Fit& fit, KeyBound bound, bool key_is_told,
                   std::vector<std::string>& warnings) {
  const KeyRange& range = fit.keys[bound.key].range;
  const std::vector<std::string> names =
      names_where(fit, [bound](const LikelihoodProfile& one) { return one.limited_by(bound); });
  if (names.empty() || (key_is_told && names == std::vector{range.key})) return;
  warnings.push_back(fmt::format(
      "The {} bound of {}, {}, cuts short the {} of {}: values beyond it fit as well. Widen it, "
      "unless it is known to hold.",
      bound.side < 0 ? "lower" : "upper", range.key,
      value_text(range, bound.side < 0 ? range.low : range.high),
      names.size() == 1 ? "interval" : "intervals", joined(names)));
}

void warn_of_key(const Fit& fit, std::size_t index, std::vector<std::string>& warnings) {
  const FittedKey& key = fit.keys[index];
  const bool on_ridge = std::ranges::any_of(
      fit.ridges, [index](const Ridge& one) { return std::ranges::count(one.keys, index) > 0; });
  const bool undetermined = !key.determined && !on_ridge && key.spans_bounds();
  if (undetermined) {
    warnings.push_back(fmt::format(
        "The data do not determine {}: its interval is as wide as its bounds.", key.range.key));
  }
  for (const int side : {-1, 1}) {
    if (side != key.bound) warn_of_bound(fit, {index, side}, undetermined, warnings);
  }
  if (key.bound != 0 && (key.estimate.value != 0 || key.profile.limited_by({index, key.bound}))) {
    warnings.push_back(fmt::format(
        "{} sits on its {} bound of {}. The best fit may lie beyond it, and the intervals hold "
        "only within it: widen the bounds, or doubt the model.",
        key.range.key, key.bound < 0 ? "lower" : "upper",
        value_text(key.range, key.estimate.value)));
  }
}

}  // namespace

std::vector<std::string> fit_warnings(const Objective& objective, const FieldTest& test,
                                      const Fit& fit) {
  std::vector<std::string> warnings;
  warn_of_misfit(objective, test, fit, warnings);
  warn_of_ridges(fit, warnings);
  warn_of_other_minima(fit, warnings);
  const std::vector<std::string> unfinished =
      names_where(fit, [](const LikelihoodProfile& one) { return !one.complete; });
  if (!unfinished.empty()) {
    warnings.push_back(fmt::format(
        "The interval may be wider than is given for {}: the runs fail further out, or the search "
        "makes no headway there.",
        joined(unfinished)));
  }
  for (std::size_t index = 0; index < fit.keys.size(); ++index) warn_of_key(fit, index, warnings);
  return warnings;
}

}  // namespace groutflow
