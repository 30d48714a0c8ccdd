#include "postproc/fit/objective.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace groutflow {
namespace {

constexpr std::size_t rough_points = 100;

/// Of a key's value, for differences: far above the solver's roughness, and short against any bend.
constexpr double relative_step = 0.005;

double middle(const Observation& one) { return (one.low + one.high) / 2; }

}  // namespace

double standard_error(const Observation& observation) {
  const double over_range = (observation.high - observation.low) / std::sqrt(12.0);
  if (observation.error || over_range > 0)
    return std::hypot(observation.error.value_or(0), over_range);
  if (observation.high > 0) return 0.05 * observation.high;
  throw InputError(
      fmt::format("{}: an observation of zero needs its error\n  Give error, with its unit.",
                  label_of(observation)));
}

Objective::Objective(const FieldTest& test, std::vector<KeyRange> ranges, Observer observer)
    : test_(test), ranges_(std::move(ranges)), observer_(std::move(observer)) {
  YamlNode document = test.document;
  for (const std::string& one : assignments(std::vector<double>(ranges_.size(), 0.5)))
    apply_override(document, one);
  const CaseFile file = read_stored_case(std::move(document));
  precision_ = file.definition.numerics.tolerance;
  std::vector<std::string> told_later;
  const Record record =
      test.log ? record_of(*test.log, file.record, file.definition, told_later) : Record();
  const std::optional<Quantity> drive = file.record.drive;
  long_replay_ = drive && std::min(record.time.size(), file.record.points) > rough_points;
  for (const Quantity quantity : logged_quantities) {
    // The take is the sum of the rates, and would count them twice.
    const bool derived =
        quantity == Quantity::volume && (drive == Quantity::rate || !record.rate.empty());
    if (quantity == drive || derived) continue;
    std::size_t rows = 0;
    double squares = 0;
    for (std::size_t row = 0; row < column(record, quantity).size(); ++row) {
      if (!counts(record, quantity, row)) continue;
      ++rows;
      squares += std::pow(column(record, quantity)[row], 2);
    }
    if (squares == 0) continue;
    channels_.push_back({quantity, rows});
    // Until there are residuals to go by, the noise is taken as a twentieth of the values.
    weights_.resize(weights_.size() + rows, 20 / std::sqrt(squares / static_cast<double>(rows)));
  }
  for (const Observation& one : test.observations) weights_.push_back(1 / standard_error(one));
  if (weights_.empty()) {
    throw InputError(
        "the record holds nothing to fit but what drives the pump\n  Leave out --drive, or name "
        "its other "
        "columns with --column.");
  }
}

std::vector<std::string> Objective::assignments(const std::vector<double>& point) const {
  std::vector<std::string> all;
  for (std::size_t i = 0; i < ranges_.size(); ++i)
    all.push_back(ranges_[i].assignment(ranges_[i].at(point[i])));
  return all;
}

std::optional<Objective::Trial> Objective::at(const std::vector<double>& point) {
  std::vector<std::string> changes = assignments(point);
  changes.emplace_back("output={snapshots: 0}");
  if (rough_ && long_replay_) changes.push_back(fmt::format("record.points={}", rough_points));
  ++runs_;
  Prediction prediction;
  try {
    prediction = predict(test_, changes, observer_);
  } catch (const InputError& error) {
    trouble_ = error.what();
    return std::nullopt;
  }
  if (prediction.run.stop_reason == StopReason::interrupted) throw FitInterrupted();
  if (!completed(prediction.run.stop_reason)) {
    trouble_ = "the run did not finish: " + prediction.run.remark;
    return std::nullopt;
  }
  Trial trial{{}, {}, prediction.run.history.back().radius};
  const auto add = [&](double computed, double measured) {
    trial.residuals.push_back((computed - measured) * weights_[trial.computed.size()]);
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
      trouble_ =
          fmt::format("the moment of \"{}\" is never reached", label_of(test_.observations[i]));
      return std::nullopt;
    }
    add(*value, middle(test_.observations[i]));
  }
  return trial;
}

SquaresProblem Objective::problem(bool spread) {
  const auto residuals =
      [this, spread](const std::vector<double>& point) -> std::optional<std::vector<double>> {
    std::optional<Trial> trial = at(point);
    if (!trial) return std::nullopt;
    if (spread) trial->residuals.push_back(std::log(trial->radius));
    return std::move(trial->residuals);
  };
  const auto step = [this](std::size_t axis, double coordinate) {
    const KeyRange& range = ranges_[axis];
    const double value = range.at(coordinate);
    const double share =
        range.share_of(value + relative_step * std::abs(value)) - range.share_of(value);
    return std::clamp(share, 5e-4, 0.25);
  };
  return {residuals, step};
}

std::vector<WeightedSeries> Objective::reweigh(const Trial& trial) {
  std::vector<double> residuals = trial.residuals;
  for (std::size_t i = 0; i < residuals.size(); ++i) residuals[i] /= weights_[i];
  std::vector<WeightedSeries> all;
  unexplained_.clear();
  std::size_t first = 0;
  for (const Channel& channel : channels_) {
    const std::span<const double> own(residuals.data() + first, channel.rows);
    const std::span<const double> computed(trial.computed.data() + first, channel.rows);
    const Noise noise = noise_of(own, computed, precision_);
    double squares = 0;
    double size = 0;
    for (const double value : computed) {
      squares += std::pow(noise.at(value), 2);
      size += value * value;
    }
    if (noise.systematic() && squares > 1e-4 * size) unexplained_.push_back(channel.quantity);
    // Where the model is far out, no row deserves more trust than another.
    const bool far_out = noise.systematic() && squares > 1e-2 * size;
    const double even = std::sqrt(squares / static_cast<double>(channel.rows));
    WeightedSeries& series = all.emplace_back(WeightedSeries{first, {}, {}, noise.correlation});
    for (const double value : computed) {
      const double weight = weights_[first++] = 1 / (far_out ? even : noise.at(value));
      series.deviations.push_back(weight * noise.at(value));
      series.drift.push_back(weight * precision_ * value);
    }
    // A quantity that the pump holds comes out exact, whatever the solver's error.
    if (std::all_of(computed.begin(), computed.end(),
                    [&](double value) { return value == computed[0]; }))
      std::fill(series.drift.begin(), series.drift.end(), 0);
  }
  const std::size_t count = test_.observations.size();
  double squares = 0;
  for (std::size_t i = first; i < first + count; ++i) squares += std::pow(trial.residuals[i], 2);
  const double freedom =
      static_cast<double>(count) - static_cast<double>(channels_.empty() ? ranges_.size() : 0);
  const double scale = std::sqrt(std::max(1.0, squares / std::max(freedom, 1.0)));
  contradicted_ = scale > 2;
  if (count > 0)
    all.push_back({first, std::vector<double>(count, scale), std::vector<double>(count), 0, false});
  return all;
}

std::vector<double> Objective::sober_factors(const Trial& trial) const {
  std::vector<double> factors(weights_.size(), 1);
  std::size_t first = 0;
  for (const Channel& channel : channels_) {
    const auto rows = static_cast<double>(channel.rows);
    double squares = 0;
    for (std::size_t i = first; i < first + channel.rows; ++i)
      squares += std::pow(trial.computed[i], 2);
    const double least = 0.01 * std::sqrt(squares / std::min(rows, 30.0));
    for (const std::size_t end = first + channel.rows; first < end; ++first)
      factors[first] = 1 / std::max(1.0, weights_[first] * least);
  }
  return factors;
}

bool Objective::fits(Quantity quantity) const {
  return std::any_of(channels_.begin(), channels_.end(),
                     [quantity](const Channel& one) { return one.quantity == quantity; });
}

}  // namespace groutflow
