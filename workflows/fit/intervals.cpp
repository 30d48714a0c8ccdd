#include "workflows/fit/intervals.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/least_squares/least_squares.hpp"
#include "workflows/fit/error_sources.hpp"
#include "workflows/fit/ridges.hpp"
#include "workflows/fit/shared_work.hpp"

namespace groutflow {
namespace {

using Vector = std::vector<double>;

constexpr int most_restarts = 3;

/// A figure that varies by less than this share of its value is held by the pump or by a stop.
constexpr double resolution = 1e-6;

constexpr int sign_of(std::size_t side) { return side == 0 ? -1 : 1; }

// Results travel between ranks as plain numbers.

void pack(Vector& numbers, const ProfilePoint& one) {
  numbers.insert(numbers.end(), one.outputs.begin(), one.outputs.end());
  numbers.push_back(one.squares);
}

/// A point's coordinates are the first of its outputs.
std::vector<ProfilePoint> unpack_points(std::span<const double> numbers, const Iterate& like) {
  const std::size_t outputs = like.value.outputs.size();
  std::vector<ProfilePoint> points;
  for (; !numbers.empty(); numbers = numbers.subspan(outputs + 1)) {
    ProfilePoint& one = points.emplace_back();
    one.outputs.assign(numbers.begin(), numbers.begin() + std::ssize(like.value.outputs));
    for (std::size_t axis = 0; axis < like.point.size(); ++axis)
      one.point.push_back(std::clamp(numbers[axis], 0.0, 1.0));
    one.squares = numbers[outputs];
  }
  return points;
}

Vector pack(const ProfileEnd& end) {
  Vector numbers(end.faces.begin(), end.faces.end());
  numbers.push_back(end.found ? 1 : 0);
  for (const ProfilePoint& one : end.points) pack(numbers, one);
  pack(numbers, end.end);
  return numbers;
}

ProfileEnd unpack_end(std::span<const double> numbers, const Iterate& like) {
  const std::size_t axes = like.point.size();
  ProfileEnd end{{}, unpack_points(numbers.subspan(axes + 1), like), {}, numbers[axes] == 1};
  end.end = end.points.back();
  end.points.pop_back();
  for (const double face : numbers.first(axes)) end.faces.push_back(static_cast<int>(face));
  return end;
}

/// Computes the likelihood profiles around one optimum.
class Profiles {
 public:
  Profiles(Objective& objective, Optimum optimum, const Ranks& ranks)
      : objective_(objective), ranks_(ranks), result_{std::move(optimum), {}, {}, 0} {
    set_thresholds();
  }

  /// Follows each key's profile from the optimum outwards, in both directions.
  void follow_keys() {
    std::vector<Job> jobs;
    for (std::size_t key = 0; key < keys(); ++key) jobs.insert(jobs.end(), {{key, 0}, {key, 1}});
    follow(jobs);
  }

  /// Finds which of the first search's minima lead to this optimum, and which are separate.
  void judge_starts(const Matrix& minima) {
    const auto polish = [&](std::size_t job) {
      Iterate at = evaluate(objective_.problem(), minima[job]);
      at.jacobian = best().jacobian;
      if (!agrees({at.point, {}, at.squares}))
        at = least_squares(objective_.problem(), std::move(at), {0.02 * least_threshold(), 0}).at;
      Vector numbers;
      if (at.squares < infinity) pack(numbers, {at.point, at.value.outputs, at.squares});
      return numbers;
    };
    std::vector<ProfilePoint> polished;
    for (const Vector& numbers : distribute_jobs(ranks_, objective_, minima.size(), polish)) {
      if (!numbers.empty()) polished.push_back(unpack_points(numbers, best()).front());
    }
    std::ranges::stable_sort(polished, {}, &ProfilePoint::squares);
    for (const ProfilePoint& one : polished) {
      computed_.push_back(one);
      if (agrees(one))
        ++result_.agreeing_starts;
      else
        note_other_minimum(one);
    }
  }

  /// Follows the profiles of the figures. It also repeats a key's profile if an acceptable fit has
  /// since been found beyond its end. Each starts from the furthest acceptable fit that is known.
  void follow_the_rest() {
    std::vector<Job> jobs;
    for (std::size_t output = 0; output < result_.outputs.size(); ++output) {
      for (const std::size_t side : {0U, 1U}) {
        Job job{output, side};
        double least = resolution * std::abs(best().value.outputs[output]);
        if (output < keys()) least += 1.1 * distance(job, end_of(job).end);
        const ProfilePoint* seed = furthest(job, 1.15, true);
        if (seed != nullptr && distance(job, *seed) > least) job.seed = seed->point;
        if (output >= keys() || !job.seed.empty()) jobs.push_back(std::move(job));
      }
    }
    follow(jobs);
  }

  /// A point whose fit is better than the optimum's by a share of the threshold, if one was met.
  [[nodiscard]] std::optional<Vector> better_point(double share) const {
    const auto least = std::ranges::min_element(computed_, {}, &ProfilePoint::squares);
    if (least == computed_.end() || least->squares > best().squares - share * least_threshold())
      return std::nullopt;
    return least->point;
  }

  /// Widens each interval to include every computed point within its threshold.
  Intervals finish() && {
    result_.optimum.converged = result_.optimum.converged && !better_point(0.5);
    for (std::size_t output = 0; output < result_.outputs.size(); ++output) {
      for (const std::size_t side : {0U, 1U}) {
        const Job job{output, side};
        const ProfilePoint* point = furthest(job, 1, false);
        if (point != nullptr && distance(job, *point) > distance(job, end_of(job).end))
          end_of(job).end = *point;
      }
    }
    return std::move(result_);
  }

 private:
  struct Job {
    std::size_t output = 0;
    std::size_t side = 0;
    Vector seed{};
  };

  [[nodiscard]] const Iterate& best() const { return result_.optimum.at; }
  [[nodiscard]] std::size_t keys() const { return best().point.size(); }
  ProfileEnd& end_of(const Job& job) { return result_.outputs[job.output].ends.at(job.side); }

  [[nodiscard]] double distance(const Job& job, const ProfilePoint& to) const {
    return sign_of(job.side) * (to.outputs[job.output] - best().value.outputs[job.output]);
  }

  [[nodiscard]] std::span<const OutputInterval> key_intervals() const {
    return std::span(result_.outputs).first(keys());
  }
  [[nodiscard]] double least_threshold() const {
    return std::ranges::min_element(key_intervals(), {}, &OutputInterval::threshold)->threshold;
  }
  [[nodiscard]] double greatest_threshold() const {
    return std::ranges::max_element(key_intervals(), {}, &OutputInterval::threshold)->threshold;
  }

  /// The variance that the sum of squares implies for an output.
  [[nodiscard]] double nominal_variance(std::size_t output) const {
    const Vector& derivatives = best().jacobian.outputs[output];
    return dot(derivatives, times(result_.optimum.inference.inverse_curvature, derivatives));
  }

  /// Sets the rise in the sum of squares at which each output's interval ends. With correlated
  /// errors the sum of squares is not a true log-likelihood, so the usual threshold is multiplied
  /// by the ratio of the output's true variance to its nominal one.
  void set_thresholds() {
    const Optimum& optimum = result_.optimum;
    const std::vector<ErrorSource> sources = error_sources(objective_, optimum, ranks_);
    const bool ridge = !confounded_pairs(objective_.ranges(), optimum).empty();
    const double t = optimum.inference.coverage;
    for (std::size_t output = 0; output < best().value.outputs.size(); ++output) {
      const Vector& derivatives = best().jacobian.outputs[output];
      const AddedVariance added = added_variance(sources, optimum, output);
      double squared =
          std::pow(optimum.inference.margin(derivatives), 2) + t * t * added.through_keys;
      if (ridge)
        squared = std::max(squared, std::pow(optimum.with_model_error.margin(derivatives), 2));
      const double nominal = nominal_variance(output);
      result_.outputs.push_back({nominal > 0 ? squared / nominal : greatest_threshold(),
                                 t * std::sqrt(added.direct),
                                 {}});
    }
  }

  [[nodiscard]] ProfileGoal goal_of(const Job& job) const {
    const double threshold = result_.outputs[job.output].threshold;
    double reach = 0;
    for (const double derivative : best().jacobian.outputs[job.output])
      reach += std::abs(derivative);
    const double half_width =
        std::min(std::sqrt(threshold * nominal_variance(job.output)), reach / 3);
    const bool held = job.output >= keys() &&
                      half_width <= resolution * std::abs(best().value.outputs[job.output]);
    return {job.output, sign_of(job.side), threshold, held ? 0 : half_width};
  }

  void follow(const std::vector<Job>& jobs) {
    const Matrix results = distribute_jobs(ranks_, objective_, jobs.size(), [&](std::size_t i) {
      return pack(follow_profile(objective_.problem(), best(), goal_of(jobs[i]), jobs[i].seed));
    });
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      ProfileEnd end = unpack_end(results[i], best());
      computed_.insert(computed_.end(), end.points.begin(), end.points.end());
      ends_.push_back(end.end);
      ProfileEnd& kept = end_of(jobs[i]);
      if (!kept.end.point.empty()) {
        if (distance(jobs[i], end.end) < distance(jobs[i], kept.end)) continue;
        end.points.insert(end.points.end(), kept.points.begin(), kept.points.end());
        end.points.push_back(kept.end);
      }
      kept = std::move(end);
    }
  }

  /// Returns the point furthest in the job's direction, among those whose sum of squares exceeds
  /// the optimum's by at most `multiple` times the job's threshold. Returns null if there is none.
  [[nodiscard]] const ProfilePoint* furthest(const Job& job, double multiple,
                                             bool extrapolated_too) const {
    const double limit = best().squares + multiple * result_.outputs[job.output].threshold;
    const ProfilePoint* found = nullptr;
    const auto look_at = [&](const std::vector<ProfilePoint>& points) {
      for (const ProfilePoint& one : points) {
        if (one.squares <= limit &&
            (found == nullptr || distance(job, one) > distance(job, *found)))
          found = &one;
      }
    };
    look_at(computed_);
    if (extrapolated_too) look_at(ends_);
    return found;
  }

  /// Whether a coordinate lies beyond its interval by more than the error of the ends.
  [[nodiscard]] bool beyond(std::size_t key, const ProfilePoint& one) const {
    const double low = result_.outputs[key].ends[0].end.point[key];
    const double high = result_.outputs[key].ends[1].end.point[key];
    const double slack = 0.1 * (high - low) + 1e-3;
    return one.point[key] < low - slack || one.point[key] > high + slack;
  }

  [[nodiscard]] bool agrees(const ProfilePoint& one) const {
    for (std::size_t key = 0; key < keys(); ++key) {
      if (beyond(key, one)) return false;
    }
    return one.squares <= best().squares + greatest_threshold();
  }

  void note_other_minimum(const ProfilePoint& one) {
    bool matters = false;
    for (std::size_t key = 0; key < keys(); ++key) {
      OutputInterval& interval = result_.outputs[key];
      if (beyond(key, one) && one.squares <= best().squares + interval.threshold)
        matters = interval.holds_other_minimum = true;
    }
    const auto same = [&one](const ProfilePoint& known) {
      return std::ranges::equal(known.point, one.point,
                                [](double a, double b) { return std::abs(a - b) < 0.05; });
    };
    if (matters && std::ranges::none_of(result_.other_minima, same))
      result_.other_minima.push_back(one);
  }

  Objective& objective_;
  const Ranks& ranks_;
  Intervals result_;
  std::vector<ProfilePoint> computed_;
  std::vector<ProfilePoint> ends_;
};

}  // namespace

Intervals profile_intervals(Objective& objective, const Matrix& minima, const Ranks& ranks) {
  Vector point = minima.front();
  for (int restart = 0;; ++restart) {
    Optimum optimum;
    run_replicated(ranks, [&] { optimum = optimum_near(objective, point); });
    Profiles profiles(objective, std::move(optimum), ranks);
    const auto must_restart = [&] {
      const std::optional<Vector> better = profiles.better_point(0.1);
      if (better) point = *better;
      return better && restart < most_restarts;
    };
    profiles.follow_keys();
    if (must_restart()) continue;
    profiles.judge_starts(minima);
    if (must_restart()) continue;
    profiles.follow_the_rest();
    if (!must_restart()) return std::move(profiles).finish();
  }
}

}  // namespace groutflow
