#pragma once

#include "io/results/hdf5.hpp"
#include "models/record/jacking_signs.hpp"
#include "postproc/findings.hpp"
#include "workflows/compare/prediction.hpp"

// Compares a prediction with what was measured.
namespace groutflow {

inline constexpr std::size_t most_ranges = 6;
inline constexpr std::array logged_quantities{Quantity::pressure, Quantity::rate, Quantity::volume};

/// Statistics of the residuals of one logged quantity. A residual is the computed value minus the
/// measured one.
struct ResidualStatistics {
  Quantity quantity = Quantity::pressure;
  std::size_t rows = 0;
  double rms = 0;
  double bias = 0;
  double largest = 0;
  double largest_at = 0;         ///< s
  double size = 0;               ///< the root mean square of what was measured
  std::optional<double> within;  ///< the share of the rows inside the predicted range
};

struct Verdict {
  Observation observation;
  std::optional<double> computed;
  std::optional<std::pair<double, double>> predicted;  ///< over the ranges

  /// -1 if the prediction lies under the observation, 1 if over it, and 0 if they meet.
  [[nodiscard]] std::optional<int> side() const;
};

struct Comparison {
  Prediction prediction;
  Record lowest;  ///< over the ranges; empty if there are none
  Record highest;
  std::vector<ResidualStatistics> misfits;
  std::vector<Verdict> verdicts;
  std::vector<JackingSign> jacking;
  std::vector<std::string> warnings;
};

/// Whether a row has a value to compare. A row at time zero never counts, because the fracture is
/// then empty and the model gives no value.
bool counts(const Record& record, Quantity quantity, std::size_t row);

/// Predicts the case, and again at the middle and every corner of the `ranges`. If a run does not
/// finish, the comparison holds that prediction and nothing else.
Comparison compare(const FieldTest& test, const std::vector<std::string>& assignments,
                   const std::vector<KeyRange>& ranges, const Observer& observer);

Findings findings_of(const FieldTest& test, const Comparison& comparison);

/// One JSON object, in SI.
std::string json_comparison(const FieldTest& test, const Comparison& comparison,
                            const std::string& output);

/// Measured and computed values by row, as CSV.
std::string residual_table(const Comparison& comparison);

/// Adds the comparison to the file of its run: docs/reference/output.md.
void write_comparison(Hdf5Image& image, const Comparison& comparison);

std::string label_of(const Observation& observation);

/// Formats an SI value in field units.
std::string shown(Quantity quantity, double value);

}  // namespace groutflow
