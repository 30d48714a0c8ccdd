#pragma once

#include "models/record/inference.hpp"
#include "models/statistics.hpp"
#include "postproc/compare/comparison.hpp"

// Calibrates case keys to a field test: docs/fitting.md.
namespace groutflow {

inline constexpr std::size_t most_fitted_keys = 12;

struct FittedKey {
  KeyRange range;
  Estimate estimate;  ///< in the range's unit
  int bound = 0;      ///< -1 on the lower one, 1 on the upper
  bool determined = true;
};

struct Fit {
  std::vector<FittedKey> keys;
  Matrix correlation;
  std::vector<std::pair<std::size_t, std::size_t>> confounded;  ///< keys that mimic each other
  Estimate radius;                                              ///< of the front at the end
  bool converged = false;
  std::size_t starts = 0;
  std::size_t agreeing_starts = 0;
  std::size_t runs = 0;
  Comparison comparison;  ///< at the fitted values, with the fit's warnings first
};

/// Collective: the starts are shared out, and every rank returns the same. Throws InputError for
/// bad keys or bounds, and std::runtime_error if it is interrupted or no start can be run.
Fit fit(const FieldTest& test, const std::vector<KeyRange>& ranges, std::size_t starts,
        const Ranks& ranks, const Observer& observer);

/// In the unit of the key's bounds.
std::string value_text(const FittedKey& key);
std::string interval_text(const FittedKey& key);

Findings findings_of(const FieldTest& test, const Fit& fit);

/// One JSON object, in SI, with the fields of the comparison too.
std::string json_fit(const FieldTest& test, const Fit& fit, const std::string& output,
                     const std::string& case_path);

/// The case with the fitted values, as a file in `folder`.
std::string fitted_case(const FieldTest& test, const Fit& fit, const std::filesystem::path& folder);

}  // namespace groutflow
