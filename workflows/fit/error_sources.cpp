#include "workflows/fit/error_sources.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "workflows/fit/shared_work.hpp"

namespace groutflow {
namespace {

using Vector = std::vector<double>;

/// The replayed series (the drive) is perturbed in `drive_spans` spans of time. The noise in each
/// span is estimated from a window of about `rows_for_scatter` rows or more.
constexpr std::size_t drive_spans = 8;
constexpr std::size_t rows_for_scatter = 20;

/// The times after `from`, up to and including `to`.
struct TimeSpan {
  double from = 0;
  double to = 0;

  [[nodiscard]] bool holds(double time) const { return time > from && time <= to; }
};

struct Disturbance {
  CaseChange change;
  double scale = 1;    ///< scales the effect to one standard deviation
  TimeSpan visible{};  ///< where its effect is part of the residuals' scatter
};

Disturbance finer_mesh(const Case& c) {
  if (c.plane) return {{{fmt::format("plane.cell={:.17e} m", c.plane->grid.cell / 2)}}};
  return {{{}, [](Case& finer) { finer.numerics.refinement *= 2; }}};
}

/// Adds `shift` to the replayed ceiling within a span, except where the pump stands still.
CaseChange shifted_drive(Quantity drive, TimeSpan span, double shift) {
  return {{}, [=](Case& c) {
            double time = 0;
            const auto perturb = [&](double& value) {
              if (span.holds(time) && value > 0) value = std::max(value + shift, value / 10);
            };
            for (PumpStage& stage : c.injection.stages) {
              Ramp& ramp = drive == Quantity::rate ? stage.rate : stage.pressure;
              perturb(ramp.from);
              time += stage.duration;
              perturb(ramp.to);
            }
          }};
}

std::vector<Disturbance> disturbances(const Objective& objective) {
  std::vector<Disturbance> all{finer_mesh(objective.file().definition)};
  const std::optional<Quantity> drive = objective.file().record.drive;
  if (!drive) return all;
  const Vector& time = objective.record().time;
  const Vector& values = objective.drive();
  // The first stage becomes a ramp, whose mean moves half as far as its start.
  if (const double error = start_error(time, values); error != 0)
    all.push_back({shifted_drive(*drive, {-1, 0}, 2 * error)});
  const auto before = [&time](std::size_t row) {
    return row == 0 ? -1 : (row == time.size() ? 2 * time.back() : (time[row - 1] + time[row]) / 2);
  };
  for (const RowSpan& rows : row_groups(time.size(), drive_spans)) {
    const std::size_t extra = (rows_for_scatter - std::min(rows.size(), rows_for_scatter)) / 2;
    const double scatter =
        scatter_of(time, values, {rows.first - std::min(extra, rows.first), rows.end + extra});
    if (scatter == 0) continue;
    const TimeSpan span{before(rows.first), before(rows.end)};
    all.push_back({shifted_drive(*drive, span, scatter),
                   1 / std::sqrt(static_cast<double>(rows.size())), span});
  }
  return all;
}

/// Returns the three vectors of an ErrorSource joined end to end, or nothing if the run fails.
Vector effect_of(const Disturbance& disturbance, Objective& objective, const Optimum& optimum) {
  std::optional<Objective::Trial> change = objective.at(optimum.at.point, disturbance.change);
  if (!change) return {};
  add_multiple(change->residuals, -1, optimum.trial.residuals);
  add_multiple(change->outputs, -1, optimum.trial.outputs);
  Vector effect = change->outputs;
  const auto add_gradient = [&] {
    for (const double part :
         times(optimum.at.jacobian.residuals, objective.evaluation(*change).residuals))
      effect.push_back(part);
  };
  add_gradient();
  for (std::size_t row = 0; row < change->residuals.size(); ++row) {
    if (!disturbance.visible.holds(objective.times()[row])) change->residuals[row] = 0;
  }
  add_gradient();
  for (double& part : effect) part *= disturbance.scale;
  return effect;
}

}  // namespace

std::vector<ErrorSource> error_sources(Objective& objective, const Optimum& optimum,
                                       const Ranks& ranks) {
  const std::vector<Disturbance> all = disturbances(objective);
  const auto work = [&](std::size_t job) { return effect_of(all[job], objective, optimum); };
  const std::ptrdiff_t keys = std::ssize(optimum.at.point);
  std::vector<ErrorSource> sources;
  for (const Vector& effect : distribute_jobs(ranks, objective, all.size(), work)) {
    if (effect.empty()) continue;
    const auto counted = effect.end() - keys;
    const auto gradient = counted - keys;
    sources.push_back({{effect.begin(), gradient}, {gradient, counted}, {counted, effect.end()}});
  }
  return sources;
}

AddedVariance added_variance(const std::vector<ErrorSource>& sources, const Optimum& optimum,
                             std::size_t output) {
  const Vector response =
      times(optimum.inference.inverse_curvature, optimum.at.jacobian.outputs[output]);
  AddedVariance added;
  for (const ErrorSource& source : sources) {
    const double shift = -dot(response, source.gradient);
    added.through_keys += shift * shift - std::pow(dot(response, source.counted), 2);
    added.direct += std::pow(source.outputs[output] + shift, 2) - shift * shift;
  }
  return {std::max(added.through_keys, 0.0), std::max(added.direct, 0.0)};
}

}  // namespace groutflow
