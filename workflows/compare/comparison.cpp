#include "workflows/compare/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text/display.hpp"
#include "postproc/warnings.hpp"

namespace groutflow {
namespace {

/// The solver's relative accuracy. A prediction this close to a measurement counts as agreeing.
constexpr double accuracy = 1e-3;

ResidualStatistics misfit_of(const Comparison& comparison, Quantity quantity) {
  const Record& record = comparison.prediction.measured;
  const std::vector<double>& measured = column(record, quantity);
  ResidualStatistics misfit;
  misfit.quantity = quantity;
  double inside = 0;
  for (std::size_t row = 0; row < measured.size(); ++row) {
    if (!counts(record, quantity, row)) continue;
    const double residual = column(comparison.prediction.computed, quantity)[row] - measured[row];
    ++misfit.rows;
    misfit.rms += residual * residual;
    misfit.bias += residual;
    misfit.size += measured[row] * measured[row];
    if (std::abs(residual) > std::abs(misfit.largest)) {
      misfit.largest = residual;
      misfit.largest_at = record.time[row];
    }
    const double slack = accuracy * std::abs(measured[row]);
    if (!comparison.lowest.time.empty() &&
        measured[row] >= column(comparison.lowest, quantity)[row] - slack &&
        measured[row] <= column(comparison.highest, quantity)[row] + slack)
      ++inside;
  }
  const auto rows = static_cast<double>(std::max<std::size_t>(misfit.rows, 1));
  misfit.rms = std::sqrt(misfit.rms / rows);
  misfit.size = std::sqrt(misfit.size / rows);
  misfit.bias /= rows;
  if (!comparison.lowest.time.empty()) misfit.within = inside / rows;
  return misfit;
}

void widen(Comparison& comparison, const Prediction& other) {
  if (comparison.lowest.time.empty()) comparison.lowest = comparison.highest = other.computed;
  for (const auto values : {&Record::pressure, &Record::rate, &Record::volume}) {
    for (std::size_t row = 0; row < other.computed.time.size(); ++row) {
      const double value = (other.computed.*values)[row];
      (comparison.lowest.*values)[row] = std::min((comparison.lowest.*values)[row], value);
      (comparison.highest.*values)[row] = std::max((comparison.highest.*values)[row], value);
    }
  }
  for (std::size_t i = 0; i < comparison.verdicts.size(); ++i) {
    const std::optional<double> value = other.observed[i];
    if (!value) continue;
    const auto [low, high] = comparison.verdicts[i].predicted.value_or(std::pair(*value, *value));
    comparison.verdicts[i].predicted = {std::min(low, *value), std::max(high, *value)};
  }
}

void check_ranges(const std::vector<KeyRange>& ranges) {
  for (const KeyRange& range : ranges) {
    if (ranges.size() > most_ranges)
      throw InputError(range.where, "", fmt::format("more than {} keys have ranges", most_ranges),
                       "Use a study for more.");
    if (range.key.starts_with("record."))
      throw InputError(range.where, range.key, "this key changes the record, not the prediction",
                       "Give it one value.");
  }
}

}  // namespace

std::optional<int> Verdict::side() const {
  if (!predicted) return std::nullopt;
  const double slack = std::max(2 * observation.error.value_or(0), accuracy * observation.high);
  if (predicted->first > observation.high + slack) return 1;
  return predicted->second < observation.low - slack ? -1 : 0;
}

bool counts(const Record& record, Quantity quantity, std::size_t row) {
  return record.time[row] > 0 && !std::isnan(column(record, quantity)[row]);
}

Comparison compare(const FieldTest& test, const std::vector<std::string>& assignments,
                   const std::vector<KeyRange>& ranges, const Observer& observer) {
  check_ranges(ranges);
  Comparison comparison;
  const Prediction& prediction = comparison.prediction = predict(test, assignments, observer);
  if (!completed(prediction.run.stop_reason)) return comparison;
  for (std::size_t i = 0; i < test.observations.size(); ++i) {
    Verdict& verdict =
        comparison.verdicts.emplace_back(Verdict{test.observations[i], prediction.observed[i], {}});
    if (ranges.empty() && verdict.computed)
      verdict.predicted = {*verdict.computed, *verdict.computed};
  }
  const std::size_t corners = std::size_t{1} << ranges.size();
  for (std::size_t corner = 0; corner <= corners && !ranges.empty(); ++corner) {
    std::vector<std::string> more = assignments;
    for (std::size_t i = 0; i < ranges.size(); ++i)
      more.push_back(ranges[i].assignment(
          ranges[i].at(corner == corners ? 0.5 : static_cast<double>(corner >> i & 1U))));
    Prediction other = predict(test, more, observer);
    if (!completed(other.run.stop_reason)) return {std::move(other), {}, {}, {}, {}, {}, {}};
    widen(comparison, other);
  }
  for (const Quantity quantity : logged_quantities) {
    const ResidualStatistics misfit = misfit_of(comparison, quantity);
    if (misfit.rows > 0) comparison.misfits.push_back(misfit);
  }
  comparison.jacking = jacking_signs(prediction.measured, prediction.file.definition.ground);

  std::vector<std::string>& warnings = comparison.warnings = test.warnings;
  const std::vector<std::string> of_run = warnings_of(prediction.file.definition, prediction.run);
  warnings.insert(warnings.end(), prediction.file.warnings.begin(), prediction.file.warnings.end());
  warnings.insert(warnings.end(), of_run.begin(), of_run.end());
  const double end = prediction.run.history.back().time;
  if (test.log && end < prediction.measured.time.back() * (1 - 1e-6)) {
    warnings.push_back(fmt::format(
        "The run ended at {}, before the record. Its last values stand for the later rows.",
        display::duration(prediction.measured.origin + end)));
  }
  return comparison;
}

}  // namespace groutflow
