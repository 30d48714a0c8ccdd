#include "models/record/inference.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/constants.hpp"
#include "numerics/statistics.hpp"

namespace groutflow {
namespace {

using Vector = std::vector<double>;

/// One over the variance of a parameter of which nothing is known: its interval is the whole cube.
constexpr double prior = 4;

/// Adds the covariance of one series' part of the gradient.
void add_scatter(Matrix& sum, const WeightedSeries& series, const Matrix& slopes, double gain) {
  const std::size_t size = slopes.size();
  Vector own(size);
  Vector earlier(size);  // the rows before, each fading by the correlation
  Vector drift(size);
  for (std::size_t row = 0; row < series.deviations.size(); ++row) {
    for (std::size_t i = 0; i < size; ++i) {
      earlier[i] = series.correlation * (earlier[i] + own[i]);
      own[i] = series.deviations[row] * slopes[i][series.first + row];
      drift[i] += series.drift[row] * slopes[i][series.first + row];
    }
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j < size; ++j)
        sum[i][j] += gain * (own[i] * (own[j] + earlier[j]) + earlier[i] * own[j]);
    }
  }
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) sum[i][j] += drift[i] * drift[j];
  }
}

/// Parameters that the gradient presses against a face of the cube stay there.
Vector remaining_step(const Vector& point, Vector gradient, Matrix curvature) {
  for (std::size_t i = 0; i < point.size(); ++i) {
    if (!(point[i] < 1e-6 && gradient[i] > 0) && !(point[i] > 1 - 1e-6 && gradient[i] < 0))
      continue;
    gradient[i] = 0;
    for (std::size_t j = 0; j < point.size(); ++j)
      curvature[i][j] = curvature[j][i] = i == j ? 1 : 0;
  }
  Vector step = times(inverse(std::move(curvature)), gradient);
  for (std::size_t i = 0; i < step.size(); ++i)
    step[i] = std::clamp(-step[i], -point[i], 1 - point[i]);
  return step;
}

}  // namespace

double Noise::at(double computed) const {
  return std::sqrt(floor * floor + share * share * computed * computed);
}

Noise noise_of(std::span<const double> residuals, std::span<const double> computed,
               double precision) {
  const auto count = static_cast<double>(residuals.size());
  const double size = std::sqrt(dot(computed, computed) / count);
  Noise noise{std::sqrt(dot(residuals, residuals) / count), 0, 0};
  // Twice the log-likelihood, less what it must gain for a share to count at the 1 % level.
  double best = count * std::log(noise.floor * noise.floor) - 5.4;
  const std::size_t stride = residuals.size() / 20'000 + 1;
  for (int power = -7; power <= 2 && size > 0 && noise.floor > 0; ++power) {
    const Noise shape{size * std::pow(2, power), 1, 0};
    double squares = 0;
    double logs = 0;
    double used = 0;
    for (std::size_t i = 0; i < residuals.size(); i += stride, ++used) {
      const double deviation = shape.at(computed[i]);
      squares += std::pow(residuals[i] / deviation, 2);
      logs += 2 * std::log(deviation);
    }
    const double deviance = count * (std::log(squares / used) + logs / used);
    if (deviance >= best) continue;
    best = deviance;
    noise = {shape.floor * std::sqrt(squares / used), std::sqrt(squares / used), 0};
  }
  const double least = std::max(precision * size, 1e-30);
  const bool exact = noise.at(size) <= least;
  if (exact) return {least, 0, 0};

  double shared = 0;
  double squares = 0;
  double before = 0;
  for (std::size_t i = 0; i < residuals.size(); ++i) {
    const double scaled = residuals[i] / noise.at(computed[i]);
    shared += scaled * std::exchange(before, scaled);
    squares += scaled * scaled;
  }
  // Fitting takes some of the correlation out of the residuals, and the second term puts it back.
  const double seen = shared / squares;
  if (seen > 2 / std::sqrt(count))
    noise.correlation = std::min(seen + (1 + 3 * seen) / count, 1 - 1 / count);
  return noise;
}

double Inference::margin(std::size_t index) const {
  return coverage * std::sqrt(covariance[index][index]);
}

double Inference::margin(std::span<const double> slopes) const {
  return coverage * std::sqrt(std::max(dot(slopes, times(covariance, slopes)), 0.0));
}

// This is the sandwich estimator: the gradient's covariance between two inverse Gauss-Newton
// Hessians. It is valid whatever the weights were.
Inference infer(const Vector& point, const Vector& residuals, const Matrix& slopes,
                std::span<const WeightedSeries> series) {
  const std::size_t size = point.size();
  Matrix curvature = gram_matrix(slopes);
  Matrix scatter(size, Vector(size));
  for (std::size_t i = 0; i < size; ++i) {
    curvature[i][i] = curvature[i][i] * (1 + 1e-10) + prior;
    scatter[i][i] = prior;
  }
  const auto parameters = static_cast<double>(size);
  double freedom = infinity;
  for (const WeightedSeries& one : series) {
    const auto rows = static_cast<double>(one.deviations.size());
    const double independent = rows * (1 - one.correlation) / (1 + one.correlation);
    const double left =
        std::max(independent - parameters, std::min(3.0, std::max(rows - parameters, 1.0)));
    add_scatter(scatter, one, slopes, one.estimated ? (left + parameters) / left : 1);
    // A series that no parameter moves says nothing of them.
    const auto moves = [&](const Vector& slope) {
      const std::span<const double> part(slope.data() + one.first, one.deviations.size());
      return dot(part, part) > 1e-3 * dot(slope, slope);
    };
    if (one.estimated && std::any_of(slopes.begin(), slopes.end(), moves))
      freedom = std::min(freedom, left);
  }

  Inference result;
  result.inverse_curvature = inverse(curvature);
  const Matrix& inverted = result.inverse_curvature;
  for (std::size_t i = 0; i < size; ++i) {
    result.covariance.push_back(times(inverted, times(scatter, inverted[i])));
    result.inflation.push_back(inverted[i][i] * curvature[i][i]);
    Vector& row = result.correlation.emplace_back();
    for (std::size_t j = 0; j < size; ++j)
      row.push_back(inverted[i][j] / std::sqrt(inverted[i][i] * inverted[j][j]));
  }
  result.coverage = student_factor(freedom);
  result.step = remaining_step(point, times(slopes, residuals), curvature);
  return result;
}

}  // namespace groutflow
