#include "workflows/fit/objective.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/study/row.hpp"
#include "models/joints.hpp"

namespace groutflow {
namespace {

using Vector = std::vector<double>;

/// The number of points to which a long record is reduced, during the first search and after it.
constexpr std::size_t rough_points = 100;
constexpr std::size_t fine_points = 300;

/// The finite-difference step, relative to a key's value. It is far above the solver's noise, yet
/// small enough for the response to be nearly linear.
constexpr double relative_step = 0.01;

double middle(const Observation& one) { return (one.low + one.high) / 2; }

/// Names the figures that the fit predicts. The time is left out if a log fixes it. The peak
/// pressure is left out in a replay, where it would only reflect the record's noise.
std::vector<std::string> predicted_figures(const FieldTest& test, const CaseFile& file) {
  std::vector<std::string> names{"radius", "volume"};
  if (!test.log) names.emplace_back("time");
  if (!file.record.drive) names.emplace_back("peak_pressure");
  const bool rigid = !any_deforms(file.definition);
  if (!rigid) names.emplace_back("aperture");
  if (file.definition.ground.overburden()) {
    if (!rigid) names.emplace_back("peak_heave");
    names.emplace_back("peak_uplift");
  }
  return names;
}

/// Whether the scatter of a series exceeds 0.1 % of its root mean square.
bool is_noisy(const Vector& time, const Vector& values) {
  const double size = std::sqrt(dot(values, values) / static_cast<double>(values.size()));
  return scatter_of(time, values, {0, values.size()}) > 1e-3 * size;
}

/// The number of groups that the rows are averaged into. The bias from noise in the replayed series
/// grows with that number, so it is kept near the square root of the number of rows, which keeps
/// the bias in proportion to the standard error.
std::size_t group_count(std::size_t rows, std::size_t keys) {
  const auto by_rows = static_cast<std::size_t>(1.5 * std::sqrt(static_cast<double>(rows)));
  return std::max(std::min(by_rows, fine_points / 3), 8 + 3 * keys);
}

void add_to(Objective::Trial& sum, double factor, const Objective::Trial& part) {
  using Trial = Objective::Trial;
  for (const auto values : {&Trial::residuals, &Trial::computed, &Trial::outputs})
    add_multiple(sum.*values, factor, part.*values);
}

}  // namespace

double standard_error(const Observation& observation) {
  const double over_range = (observation.high - observation.low) / std::sqrt(12.0);
  if (observation.error || over_range > 0)
    return std::hypot(observation.error.value_or(0), over_range);
  if (observation.high != 0) return 0.05 * std::abs(observation.high);
  throw InputError(
      fmt::format("{}: an observation of zero needs its error\n  Give error, with its unit.",
                  label_of(observation)));
}

Objective::Objective(const FieldTest& test, std::vector<KeyRange> ranges, Observer observer)
    : test_(test), ranges_(std::move(ranges)), observer_(std::move(observer)) {
  YamlNode document = test.document;
  for (const std::string& one : assignments(Vector(ranges_.size(), 0.5)))
    apply_override(document, one);
  file_ = read_stored_case(std::move(document));
  figures_ = predicted_figures(test, file_);
  std::vector<std::string> told_later;
  if (test.log) record_ = record_of(*test.log, file_.record, file_.definition, told_later);
  const std::optional<Quantity> drive = file_.record.drive;
  if (drive)
    drive_ = drive == Quantity::rate ? rate_of(record_) : bridged(record_.time, record_.pressure);
  const bool grouped = !drive_.empty() && is_noisy(record_.time, drive_);
  for (const Quantity quantity : logged_quantities) {
    // The take is the sum of the rates, and would count them twice.
    const bool derived =
        quantity == Quantity::volume && (drive == Quantity::rate || !record_.rate.empty());
    if (quantity != drive && !derived) add_channel(quantity, grouped);
  }
  for (const Observation& one : test.observations) {
    groups_.push_back({weights_.size(), weights_.size() + 1});
    weights_.push_back(1 / standard_error(one));
    times_.push_back(infinity);
  }
  if (weights_.empty()) {
    throw InputError(
        "the record holds nothing to fit but what drives the pump\n  Leave out --drive, or name "
        "its other columns with --column.");
  }
}

void Objective::add_channel(Quantity quantity, bool grouped) {
  Vector times;
  double squares = 0;
  for (std::size_t row = 0; row < column(record_, quantity).size(); ++row) {
    if (!counts(record_, quantity, row)) continue;
    times.push_back(record_.time[row]);
    squares += std::pow(column(record_, quantity)[row], 2);
  }
  if (squares == 0) return;
  const std::size_t rows = times.size();
  const std::size_t first = weights_.size();
  channels_.push_back({quantity, rows});
  times_.insert(times_.end(), times.begin(), times.end());
  for (const RowSpan& group : row_groups(rows, grouped ? group_count(rows, ranges_.size()) : rows))
    groups_.push_back({first + group.first, first + group.end});
  // Until there are residuals to go by, the noise is taken as a twentieth of the values.
  weights_.resize(first + rows, 20 / std::sqrt(squares / static_cast<double>(rows)));
}

std::vector<std::string> Objective::assignments(const std::vector<double>& point) const {
  std::vector<std::string> all;
  all.reserve(ranges_.size());
  for (std::size_t i = 0; i < ranges_.size(); ++i)
    all.push_back(ranges_[i].assignment(ranges_[i].at(point[i])));
  return all;
}

std::optional<Objective::Trial> Objective::run(const Vector& point, const CaseChange& change,
                                               std::size_t replay_points) {
  std::vector<std::string> changes = assignments(point);
  changes.insert(changes.end(), change.assignments.begin(), change.assignments.end());
  changes.emplace_back("output={snapshots: 0}");
  if (replay_points < std::min(drive_.size(), file_.record.points))
    changes.push_back(fmt::format("record.points={}", replay_points));
  ++runs_;
  Prediction prediction;
  try {
    prediction = predict(test_, changes, observer_, change.adjust);
  } catch (const InputError& error) {
    last_failure_ = error.what();
    return std::nullopt;
  }
  if (prediction.run.stop_reason == StopReason::interrupted) throw FitInterrupted();
  if (!completed(prediction.run.stop_reason)) {
    last_failure_ = "the run did not finish: " + prediction.run.remark;
    return std::nullopt;
  }
  Trial trial{{}, {}, point};
  const std::vector<Figure> all = result_figures(prediction.file.definition, prediction.run);
  for (const std::string& name : figures_) {
    const auto figure =
        std::ranges::find_if(all, [&name](const Figure& one) { return one.first.name == name; });
    trial.outputs.push_back(figure == all.end() || std::isnan(figure->second) ? 0 : figure->second);
  }
  const auto add = [&](double computed, double measured) {
    trial.residuals.push_back(computed - measured);
    trial.computed.push_back(computed);
  };
  for (const Channel& channel : channels_) {
    const std::vector<double>& measured = column(prediction.measured, channel.quantity);
    for (std::size_t row = 0; row < measured.size(); ++row) {
      if (counts(prediction.measured, channel.quantity, row))
        add(column(prediction.computed, channel.quantity)[row], measured[row]);
    }
  }
  for (std::size_t i = 0; i < test_.observations.size(); ++i) {
    const std::optional<double> value = prediction.observed[i];
    if (!value) {
      last_failure_ =
          fmt::format("the moment of \"{}\" is never reached", label_of(test_.observations[i]));
      return std::nullopt;
    }
    add(*value, middle(test_.observations[i]));
  }
  return trial;
}

std::optional<Objective::Trial> Objective::at(const Vector& point, const CaseChange& change) {
  std::optional<Trial> trial = run(point, change, anchored_ ? fine_points : rough_points);
  if (trial && defect_) add_to(*trial, 1, *defect_);
  return trial;
}

Objective::Trial Objective::anchor_at(const Vector& point) {
  const auto replayed_by = [&](std::size_t replay_points) {
    std::optional<Trial> trial = run(point, {}, replay_points);
    if (!trial)
      throw std::runtime_error("the fit found no values at which the case can be run\n  " +
                               last_failure_);
    return std::move(*trial);
  };
  anchored_ = true;
  Trial whole = replayed_by(drive_.size());
  if (fine_points < std::min(drive_.size(), file_.record.points))
    add_to(defect_.emplace(whole), -1, replayed_by(fine_points));
  return whole;
}

Evaluation Objective::evaluation(const Trial& trial) const {
  Evaluation value{{}, trial.outputs};
  for (const RowSpan& group : groups_) {
    double sum = 0;
    for (std::size_t row = group.first; row < group.end; ++row)
      sum += weights_[row] * trial.residuals[row];
    value.residuals.push_back(sum / std::sqrt(static_cast<double>(group.size())));
  }
  return value;
}

Vector Objective::by_row(const Vector& grouped) const {
  Vector rows;
  for (std::size_t i = 0; i < groups_.size(); ++i)
    rows.resize(groups_[i].end, grouped[i] / std::sqrt(static_cast<double>(groups_[i].size())));
  return rows;
}

SquaresProblem Objective::problem() {
  const auto evaluate = [this](const Vector& point) -> std::optional<Evaluation> {
    const std::optional<Trial> trial = at(point);
    return trial ? std::optional(evaluation(*trial)) : std::nullopt;
  };
  const auto step = [this](std::size_t axis, double coordinate) {
    const KeyRange& range = ranges_[axis];
    const double value = range.at(coordinate);
    const double share =
        range.share_of(value + relative_step * std::abs(value)) - range.share_of(value);
    return std::clamp(share, 5e-4, 0.25);
  };
  return {evaluate, step};
}

std::vector<WeightedSeries> Objective::reweigh(const Trial& trial) {
  const double precision = file_.definition.numerics.tolerance;
  // A weight that followed the noise of the drive from row to row would bias the fit.
  Vector levels;
  for (const RowSpan& group : groups_) {
    const auto rows = std::span(trial.computed).subspan(group.first, group.size());
    levels.resize(group.end,
                  std::reduce(rows.begin(), rows.end()) / static_cast<double>(rows.size()));
  }
  std::vector<WeightedSeries> all;
  unexplained_.clear();
  std::size_t first = 0;
  for (const Channel& channel : channels_) {
    const std::span<const double> own(trial.residuals.data() + first, channel.rows);
    const std::span<const double> computed(levels.data() + first, channel.rows);
    const Noise noise = noise_of(own, computed, precision);
    double squares = 0;
    double size = 0;
    for (const double value : computed) {
      squares += std::pow(noise.at(value), 2);
      size += value * value;
    }
    if (noise.systematic() && squares > 1e-4 * size) unexplained_.push_back(channel.quantity);
    // Where the model misses the record systematically and by much, all rows get equal weight.
    const bool far_out = noise.systematic() && squares > 1e-2 * size;
    const double even = std::sqrt(squares / static_cast<double>(channel.rows));
    WeightedSeries& series = all.emplace_back(WeightedSeries{first, {}, {}, noise.correlation});
    for (const double value : computed) {
      const double weight = weights_[first++] = 1 / (far_out ? even : noise.at(value));
      series.deviations.push_back(weight * noise.at(value));
      series.drift.push_back(weight * precision * value);
    }
    // A quantity that the pump holds comes out exact, whatever the solver's error.
    if (std::all_of(computed.begin(), computed.end(),
                    [&](double value) { return value == computed[0]; }))
      std::fill(series.drift.begin(), series.drift.end(), 0);
  }
  const std::size_t count = test_.observations.size();
  double squares = 0;
  for (std::size_t i = first; i < first + count; ++i)
    squares += std::pow(weights_[i] * trial.residuals[i], 2);
  const double freedom =
      static_cast<double>(count) - static_cast<double>(channels_.empty() ? ranges_.size() : 0);
  const double scale = std::sqrt(std::max(1.0, squares / std::max(freedom, 1.0)));
  contradicted_ = scale > 2;
  if (count > 0)
    all.push_back({first, std::vector<double>(count, scale), std::vector<double>(count), 0, false});
  return all;
}

Vector Objective::model_error_factors(const Trial& trial) const {
  Vector factors(weights_.size(), 1);
  std::size_t row = 0;
  for (const Channel& channel : channels_) {
    const double share = 0.01 * std::sqrt(std::max(static_cast<double>(channel.rows) / 30, 1.0));
    for (const std::size_t end = row + channel.rows; row < end; ++row)
      factors[row] = 1 / std::max(1.0, weights_[row] * share * std::abs(trial.computed[row]));
  }
  return factors;
}

bool Objective::fits(Quantity quantity) const {
  return std::any_of(channels_.begin(), channels_.end(),
                     [quantity](const Channel& one) { return one.quantity == quantity; });
}

}  // namespace groutflow
