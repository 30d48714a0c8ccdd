#pragma once

#include <algorithm>
#include <array>

#include "models/record/inference.hpp"
#include "numerics/statistics.hpp"
#include "workflows/compare/comparison.hpp"

// Calibrates case keys to a field test: docs/guides/fitting.md.
namespace groutflow {

inline constexpr std::size_t most_fitted_keys = 12;

/// One bound of a varied key.
struct KeyBound {
  std::size_t key = 0;
  int side = 0;  ///< -1 for the lower one, 1 for the upper

  bool operator==(const KeyBound&) const = default;
};

/// The profile likelihood from which a confidence interval is read.
struct LikelihoodProfile {
  /// Rising values (x), and how many standard errors each lies from the best fit (y).
  std::vector<Point> points;
  /// The bounds that cut the lower and the upper end short. Those beyond which the key has no valid
  /// value are left out.
  std::array<std::vector<KeyBound>, 2> limits;
  bool complete = true;  ///< false if the profile could not be followed to an end

  [[nodiscard]] bool limited() const { return !limits[0].empty() || !limits[1].empty(); }
  [[nodiscard]] bool limited_by(KeyBound bound) const {
    return std::ranges::count(limits[0], bound) + std::ranges::count(limits[1], bound) > 0;
  }
};

struct FittedKey {
  KeyRange range;
  Estimate estimate;  ///< in the range's unit
  int bound = 0;      ///< -1 on the lower one, 1 on the upper
  bool determined = true;
  LikelihoodProfile profile{};

  [[nodiscard]] bool spans_bounds() const {
    return range.share_of(estimate.high) - range.share_of(estimate.low) > 0.99;
  }
};

struct PredictedFigure {
  std::string name;  ///< as in a run's JSON
  Estimate estimate;
  LikelihoodProfile profile;
};

/// Values of all the keys that fit about as well as the best.
struct Alternative {
  std::vector<double> values;  ///< each in its range's unit
  double radius = 0;
};

/// Keys that the data cannot tell apart, and how far they can move together.
struct Ridge {
  std::vector<std::size_t> keys;
  std::array<Alternative, 2> ends;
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
  Comparison comparison;                 ///< at the fitted values, with the fit's warnings first
  std::vector<PredictedFigure> figures;  ///< the radius first
  std::vector<Ridge> ridges;
  std::vector<Alternative> other_minima;
  double coverage = 0;  ///< standard errors from the best fit to the end of a profile
};

/// Collective: the starts and the profiles are shared out, and every rank returns the same. Throws
/// InputError for bad keys or bounds, and std::runtime_error if it is interrupted or no start can
/// be run.
Fit fit(const FieldTest& test, const std::vector<KeyRange>& ranges, std::size_t starts,
        const Ranks& ranks, const Observer& observer);

/// In the unit of the key's bounds.
std::string value_text(const KeyRange& range, double value);
std::string interval_text(const FittedKey& key);

Findings findings_of(const FieldTest& test, const Fit& fit);

/// One JSON object, in SI, with the fields of the comparison too.
std::string json_fit(const FieldTest& test, const Fit& fit, const std::string& output,
                     const std::string& case_path);

/// Adds the profiles to the file of the fit's run: docs/reference/output.md.
void write_profiles(Hdf5Image& image, const Fit& fit);

inline constexpr std::string_view fitted_case_heading = "# Fitted by groutflow fit";

/// The case with the fitted values, for a file in `folder`. Without a folder, the record's path is
/// absolute.
std::string fitted_case(const FieldTest& test, const Fit& fit,
                        const std::optional<std::filesystem::path>& folder);

}  // namespace groutflow
