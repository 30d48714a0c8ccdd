#include "models/grout/flow_curve.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "numerics/sandwich_intervals.hpp"

namespace groutflow {
namespace {

struct Line {
  double intercept = 0;
  double slope = 0;
};

Line regression(std::span<const Point> points) {
  Point mean;
  for (const Point& one : points) {
    mean.x += one.x / static_cast<double>(points.size());
    mean.y += one.y / static_cast<double>(points.size());
  }
  double covariance = 0;
  double variance = 0;
  for (const Point& one : points) {
    covariance += (one.x - mean.x) * (one.y - mean.y);
    variance += (one.x - mean.x) * (one.x - mean.x);
  }
  return {mean.y - covariance / variance * mean.x, covariance / variance};
}

/// At a given flow index the law is linear in its other two unknowns.
CurveFit fit_at(const FlowCurve& curve, double flow_index) {
  std::vector<Point> points = curve.points;
  for (Point& one : points) one.x = std::pow(one.x, flow_index);
  Line line = regression(points);
  if (line.intercept < 0) {
    double products = 0;
    double squares = 0;
    for (const Point& one : points) {
      products += one.x * one.y;
      squares += one.x * one.x;
    }
    line = {0, products / squares};
  }
  double squares = 0;
  for (const Point& one : points)
    squares += std::pow(one.y - line.intercept - line.slope * one.x, 2);
  return {{line.intercept}, {line.slope}, std::sqrt(squares / static_cast<double>(points.size()))};
}

double best_flow_index(std::span<const FlowCurve> curves) {
  const auto squares = [curves](double flow_index) {
    double sum = 0;
    for (const FlowCurve& curve : curves)
      sum += std::pow(fit_at(curve, flow_index).rms, 2) * static_cast<double>(curve.points.size());
    return sum;
  };
  constexpr int scans = 38;
  constexpr double step = (greatest_flow_index - least_flow_index) / scans;
  Point best{1, squares(1)};
  for (int i = 0; i <= scans; ++i) {
    const double x = least_flow_index + i * step;
    if (const double y = squares(x); y < best.y) best = {x, y};
  }
  return minimum_between(squares, std::max(best.x - step, least_flow_index),
                         std::min(best.x + step, greatest_flow_index))
      .x;
}

/// The intervals of the consistencies are taken in their logarithms, in which the law is nearer to
/// linear.
FlowLawFit fit_with_intervals(std::span<const FlowCurve> curves, double flow_index, bool free) {
  FlowLawFit fit{{flow_index, flow_index, flow_index}, {}};
  const std::size_t last = 2 * curves.size();
  std::vector<SparseRow> jacobian;
  std::vector<double> residuals;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    const double consistency =
        fit.curves.emplace_back(fit_at(curves[i], flow_index)).consistency.value;
    for (const auto& [rate, stress] : curves[i].points) {
      const double viscous = consistency * std::pow(rate, flow_index);
      jacobian.push_back({{2 * i, 1}, {2 * i + 1, viscous}});
      if (free) jacobian.back().push_back({last, viscous * std::log(rate)});
      residuals.push_back(stress - fit.stress(i, rate));
    }
  }
  const std::vector<double> widths =
      sandwich_half_widths(jacobian, residuals, last + (free ? 1 : 0));
  for (std::size_t i = 0; i < curves.size(); ++i) {
    const double yield = fit.curves[i].yield_stress.value;
    const double consistency = fit.curves[i].consistency.value;
    const double factor = std::exp(widths[2 * i + 1]);
    fit.curves[i].yield_stress = {yield, std::max(yield - widths[2 * i], 0.0),
                                  yield + widths[2 * i]};
    fit.curves[i].consistency = {consistency, consistency / factor, consistency * factor};
  }
  if (free)
    fit.flow_index = {flow_index, std::max(flow_index - widths[last], 0.0),
                      flow_index + widths[last]};
  return fit;
}

/// The mean stress at each rate, by rising rate.
std::vector<Point> mean_stresses(const FlowCurve& curve) {
  std::map<double, std::vector<double>> by_rate;
  for (const Point& one : curve.points) by_rate[one.x].push_back(one.y);
  std::vector<Point> means;
  means.reserve(by_rate.size());
  for (const auto& [rate, stresses] : by_rate)
    means.push_back({rate, std::reduce(stresses.begin(), stresses.end()) /
                               static_cast<double>(stresses.size())});
  return means;
}

}  // namespace

std::size_t FlowCurve::distinct_rates() const { return mean_stresses(*this).size(); }

double FlowLawFit::stress(std::size_t curve, double rate) const {
  return curves[curve].yield_stress.value +
         curves[curve].consistency.value * std::pow(rate, flow_index.value);
}

FlowLawFit fit_bingham(std::span<const FlowCurve> curves) {
  return fit_with_intervals(curves, 1, false);
}

FlowLawFit fit_herschel_bulkley(std::span<const FlowCurve> curves) {
  return fit_with_intervals(curves, best_flow_index(curves), true);
}

std::optional<double> critical_shear_rate(const FlowCurve& curve) {
  constexpr double significant = 4;  // standard deviations
  const std::vector<Point> means = mean_stresses(curve);
  const auto least = std::ranges::min_element(means, {}, &Point::y);
  const std::array above{FlowCurve{{least, means.end()}}};
  const std::vector<Point>& kept = above.front().points;
  if (least == means.begin() || kept.size() < fewest_shear_rates) return std::nullopt;
  const FlowLawFit fit = fit_herschel_bulkley(above);
  // Noise often grows with the stress, so only the lower half of the curve measures it.
  const std::size_t lower = std::max(kept.size() / 2, fewest_shear_rates);
  double squares = 0;
  for (std::size_t i = 0; i < lower; ++i)
    squares += std::pow(kept[i].y - fit.stress(0, kept[i].x), 2);
  const double scatter = std::sqrt(squares / static_cast<double>(lower - 2));
  const double highest = std::ranges::max_element(means.begin(), least, {}, &Point::y)->y;
  if (highest - fit.stress(0, least->x) > significant * scatter) return least->x;
  return std::nullopt;
}

TimeLaw simplest_time_law(std::span<const double> ages, std::span<const Estimate> values) {
  constexpr double rounding = 0.005;  // of a value: curves with no noise have no intervals
  const auto agrees = [&](const TimeLaw& law) {
    for (std::size_t i = 0; i < ages.size(); ++i) {
      const double value = evaluate(law, ages[i]).value;
      const Estimate& own = values[i];
      // A wide interval must not hide a change that matters.
      const double off = std::abs(value - own.value);
      if (off > 0.05 * own.value ||
          (off > rounding * own.value && (value < own.low || value > own.high)))
        return false;
    }
    return true;
  };
  TableLaw table;
  std::vector<Point> logarithms;
  double mean = 0;
  for (std::size_t i = 0; i < ages.size(); ++i) {
    table.points.push_back({ages[i], values[i].value});
    if (values[i].value > 0) logarithms.push_back({ages[i], std::log(values[i].value)});
    mean += values[i].value / static_cast<double>(ages.size());
  }
  if (agrees(ConstantLaw{mean})) return ConstantLaw{mean};
  // Any two points lie on an exponential, so they are no evidence of one.
  if (logarithms.size() == ages.size() && ages.size() > 2) {
    const Line line = regression(logarithms);
    const ExponentialLaw law{std::exp(line.intercept), 1 / line.slope};
    if (line.slope > 0 && agrees(law)) return law;
  }
  return table;
}

}  // namespace groutflow
