#pragma once

#include "models/record/drive_noise.hpp"
#include "models/record/inference.hpp"
#include "numerics/least_squares/problem.hpp"
#include "workflows/compare/comparison.hpp"

namespace groutflow {

/// Thrown out of a search when its observer ends a run.
struct FitInterrupted : std::runtime_error {
  FitInterrupted() : std::runtime_error("the fit was interrupted") {}
};

/// An observation's standard error, from its stated error and the width of its range. With neither
/// it is 5 % of the value. Throws InputError if that is zero.
double standard_error(const Observation& observation);

/// A change to the case besides that of the fitted keys.
struct CaseChange {
  std::vector<std::string> assignments{};
  std::function<void(Case&)> adjust{};
};

/// The weighted residuals of a field test, as a function of keys scaled to the unit cube.
class Objective {
 public:
  /// The residuals are those of the log's pressure and rate, but for the one that drives the pump,
  /// and those of the observations. The take stands in only for a rate that was not logged.
  /// Throws InputError if that leaves nothing.
  Objective(const FieldTest& test, std::vector<KeyRange> ranges, Observer observer);

  struct Trial {
    std::vector<double> residuals;  ///< by row, in SI
    std::vector<double> computed;
    std::vector<double> outputs;  ///< the point's coordinates, and then the figures()
  };

  /// Nothing if the case is invalid there or its run fails.
  std::optional<Trial> at(const std::vector<double>& point, const CaseChange& change = {});

  /// Runs the whole record at `point`. To save time, at() replays a long record with fewer points,
  /// and with very few before the first call of this function. After it, at() adds the difference
  /// between the whole and the reduced replay at `point` (defect correction). Throws
  /// std::runtime_error if the case cannot be run there.
  Trial anchor_at(const std::vector<double>& point);

  [[nodiscard]] std::vector<std::string> assignments(const std::vector<double>& point) const;

  /// The least-squares problem whose residuals are those of evaluation().
  [[nodiscard]] SquaresProblem problem();

  /// The weighted residuals. If the replayed series is noisy, they are averaged over groups of rows
  /// (Wald's method). A fit row by row would favour ground that responds little to that noise.
  [[nodiscard]] Evaluation evaluation(const Trial& trial) const;

  /// Expands values by group to values by row, scaled so that dot products are preserved.
  [[nodiscard]] std::vector<double> by_row(const std::vector<double>& grouped) const;

  /// Weighs each row by the noise that the trial's residuals show. Returns the series, for infer().
  std::vector<WeightedSeries> reweigh(const Trial& trial);

  /// Factors on the weighted rows that allow for model error: no series then carries more
  /// information than 30 rows with an accuracy of 1 %. No model of the ground is better than that.
  [[nodiscard]] std::vector<double> model_error_factors(const Trial& trial) const;

  [[nodiscard]] bool fits(Quantity quantity) const;

  [[nodiscard]] const std::vector<KeyRange>& ranges() const { return ranges_; }
  /// The names of the predicted figures, as in a run's JSON. The first is the radius.
  [[nodiscard]] const std::vector<std::string>& figures() const { return figures_; }
  /// The case in the middle of the bounds.
  [[nodiscard]] const CaseFile& file() const { return file_; }
  [[nodiscard]] const Record& record() const { return record_; }
  /// The values that the pump replays, by the record's rows. Empty if there are none.
  [[nodiscard]] const std::vector<double>& drive() const { return drive_; }
  /// The time of each residual; infinite for an observation.
  [[nodiscard]] const std::vector<double>& times() const { return times_; }

  [[nodiscard]] std::size_t runs() const { return runs_; }
  void count_runs_elsewhere(std::size_t runs) { runs_ += runs; }

  /// The logged quantities that the model misses by more than their noise.
  [[nodiscard]] const std::vector<Quantity>& unexplained() const { return unexplained_; }
  /// Whether the observations lie further from the model than their errors allow.
  [[nodiscard]] bool contradicted() const { return contradicted_; }

 private:
  struct Channel {
    Quantity quantity;
    std::size_t rows;
  };

  void add_channel(Quantity quantity, bool grouped);
  std::optional<Trial> run(const std::vector<double>& point, const CaseChange& change,
                           std::size_t replay_points);

  const FieldTest& test_;
  std::vector<KeyRange> ranges_;
  Observer observer_;
  CaseFile file_;
  Record record_;
  std::vector<double> drive_;
  std::vector<std::string> figures_;
  std::vector<Channel> channels_;
  std::vector<double> times_;
  std::vector<double> weights_;
  std::vector<RowSpan> groups_;
  bool anchored_ = false;
  std::optional<Trial> defect_;
  std::size_t runs_ = 0;
  std::string last_failure_;
  std::vector<Quantity> unexplained_;
  bool contradicted_ = false;
};

}  // namespace groutflow
