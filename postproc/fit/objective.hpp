#pragma once

#include "models/record/inference.hpp"
#include "postproc/compare/comparison.hpp"
#include "solver/fit/least_squares.hpp"

namespace groutflow {

/// Thrown out of a search when its observer ends a run.
struct FitInterrupted : std::runtime_error {
  FitInterrupted() : std::runtime_error("the fit was interrupted") {}
};

/// The one that is given, or else that which a fit assumes. Throws InputError if that is zero.
double standard_error(const Observation& observation);

/// The weighted residuals of a field test, as a function of keys scaled to the unit cube.
class Objective {
 public:
  /// The residuals are those of the log's pressure and rate, but for the one that drives the pump,
  /// and those of the observations. The take stands in only for a rate that was not logged.
  /// Throws InputError if that leaves nothing.
  Objective(const FieldTest& test, std::vector<KeyRange> ranges, Observer observer);

  struct Trial {
    std::vector<double> residuals;  ///< weighted
    std::vector<double> computed;   ///< as they are
    double radius = 0;
  };

  /// Nothing if the case is invalid there or its run fails; `trouble` then says why.
  std::optional<Trial> at(const std::vector<double>& point);
  [[nodiscard]] std::vector<std::string> assignments(const std::vector<double>& point) const;

  /// With `spread`, the logarithm of the front's radius follows the residuals.
  [[nodiscard]] SquaresProblem problem(bool spread = false);

  /// Weighs each row by the noise that the trial's residuals show. Returns the series, for infer().
  std::vector<WeightedSeries> reweigh(const Trial& trial);

  /// Factors on the weighted residuals, with which no series counts for more than 30 rows that are
  /// good to 1 %. No model of the ground is better, so what takes more than that to see is not
  /// seen.
  [[nodiscard]] std::vector<double> sober_factors(const Trial& trial) const;

  [[nodiscard]] bool fits(Quantity quantity) const;

  /// Replays a long record by fewer points, for a rough search.
  void be_rough(bool rough) { rough_ = rough; }

  [[nodiscard]] std::size_t size() const { return weights_.size(); }
  [[nodiscard]] std::size_t runs() const { return runs_; }
  [[nodiscard]] const std::string& trouble() const { return trouble_; }
  /// The logged quantities that the model misses by more than their noise.
  [[nodiscard]] const std::vector<Quantity>& unexplained() const { return unexplained_; }
  /// Whether the observations lie further from the model than their errors allow.
  [[nodiscard]] bool contradicted() const { return contradicted_; }

 private:
  struct Channel {
    Quantity quantity;
    std::size_t rows;
  };

  const FieldTest& test_;
  std::vector<KeyRange> ranges_;
  Observer observer_;
  std::vector<Channel> channels_;
  std::vector<double> weights_;
  double precision_ = 0;
  bool long_replay_ = false;
  bool rough_ = false;
  std::size_t runs_ = 0;
  std::string trouble_;
  std::vector<Quantity> unexplained_;
  bool contradicted_ = false;
};

}  // namespace groutflow
