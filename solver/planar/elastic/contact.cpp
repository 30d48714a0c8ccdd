#include "solver/planar/elastic/contact.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/constants.hpp"
#include "solver/petsc/log.hpp"
#include "solver/planar/tuning.hpp"

namespace groutflow::planar {
namespace {

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

Contact::Contact(const Grid& grid, double plane_modulus)
    : grid_(grid), plane_modulus_(plane_modulus), convolution_(grid, plane_modulus) {}

// An opened volume V relieves the contact at a distance d by E' V/(8 pi d^3) at most.
bool Contact::select_candidates(const Field& load, const Field& opening) {
  std::array<double, 4> reach{-infinity, -infinity, -infinity, -infinity};  // as Grid::directions
  std::array sum{0.0};
  grid_.for_owned([&](std::size_t k) {
    if (opening[k] <= 0) return;
    const double column = grid_.column(k);
    const double row = grid_.row(k);
    reach = {std::max(reach[0], column), std::max(reach[1], -column), std::max(reach[2], row),
             std::max(reach[3], -row)};
    sum[0] += opening[k];
  });
  grid_.ranks().greatest(reach);
  grid_.ranks().sum(sum);
  const double relief = plane_modulus_ * sum[0] / (8 * pi * grid_.shape().cell);
  std::vector<std::size_t> cells;
  grid_.for_owned([&](std::size_t k) {
    const double column = grid_.column(k);
    const double row = grid_.row(k);
    const double gap =
        std::max({column - reach[0], -column - reach[1], row - reach[2], -row - reach[3], 0.5}) -
        0.5;
    if (load[k] > 0 || (relief > 0 && relief > -load[k] * gap * gap * gap)) cells.push_back(k);
  });
  const bool same = any_open_ && !grid_.ranks().any(cells != candidates_);
  candidates_ = std::move(cells);
  any_open_ = same || grid_.ranks().any(!candidates_.empty());
  if (any_open_ && !same) convolution_.select(candidates_);
  return any_open_;
}

std::vector<double> Contact::unbalanced(const Field& load, std::vector<double> opening) {
  convolution_.apply(opening);
  for (std::size_t i = 0; i < opening.size(); ++i) opening[i] = load[candidates_[i]] - opening[i];
  return opening;
}

void Contact::add_opening(std::vector<double> load, double reduction, double floor,
                          std::vector<double>& opening) {
  const auto keep_open = [this](std::vector<double>& values) {
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = is_open_[i] ? values[i] : 0;
  };
  keep_open(load);
  std::array norm{dot(load, load)};
  grid_.ranks().sum(norm);
  const double goal = std::max(reduction * reduction * norm[0], floor * floor);
  std::vector<double> direction(load.size());
  std::vector<double> work;
  double last_energy = infinity;
  for (int iteration = 0; iteration < tuning::most_contact_iterations && norm[0] > goal;
       ++iteration) {
    work = load;
    convolution_.precondition(work);
    keep_open(work);
    std::array energy{dot(load, work)};
    grid_.ranks().sum(energy);
    for (std::size_t i = 0; i < work.size(); ++i)
      work[i] = direction[i] = work[i] + energy[0] / last_energy * direction[i];
    last_energy = energy[0];
    convolution_.apply(work);
    keep_open(work);
    std::array curvature{dot(direction, work)};
    grid_.ranks().sum(curvature);
    for (std::size_t i = 0; i < work.size(); ++i) {
      opening[i] += energy[0] / curvature[0] * direction[i];
      load[i] -= energy[0] / curvature[0] * work[i];
    }
    norm = {dot(load, load)};
    grid_.ranks().sum(norm);
  }
}

bool Contact::solve(const Field& load, double tolerance, Field& opening) {
  const LogScope logged(LogEvent::planar_contact);
  const double stiffness = convolution_.own_stiffness();
  for (int round = 0; round < tuning::most_contact_iterations; ++round) {
    if (!select_candidates(load, opening)) return true;
    std::vector<double> values(candidates_.size());
    std::ranges::transform(candidates_, values.begin(), [&](std::size_t k) { return opening[k]; });
    std::vector<double> left = unbalanced(load, values);
    is_open_.resize(values.size());
    // The squares of the error and of the open cells' loads, and how many cells open or shut.
    std::array<double, 3> sums{};
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double error = std::max(left[i], -stiffness * values[i]);
      is_open_[i] = left[i] > -stiffness * values[i];
      sums[0] += error * error;
      if (is_open_[i]) sums[1] += load[candidates_[i]] * load[candidates_[i]];
      if (is_open_[i] != (values[i] > 0)) sums[2] += 1;
      if (!is_open_[i]) values[i] = 0;
    }
    grid_.ranks().sum(sums);
    const double allowed = tolerance * std::sqrt(sums[1]);
    if (!std::isfinite(sums[0])) return false;
    const bool solved = sums[0] <= allowed * allowed;
    if (!solved) {
      if (sums[2] > 0) left = unbalanced(load, values);
      add_opening(std::move(left), sums[2] > 0 ? 1e-2 : 0, allowed / 2, values);
    }
    for (std::size_t i = 0; i < values.size(); ++i)
      opening[candidates_[i]] = std::max(values[i], 0.0);
    if (solved) return true;
  }
  return false;
}

void Contact::respond(Field& change, double tolerance) {
  const LogScope logged(LogEvent::planar_contact);
  std::vector<double> load(candidates_.size());
  std::ranges::transform(candidates_, load.begin(), [&](std::size_t k) { return change[k]; });
  std::vector<double> opening(load.size());
  if (any_open_) add_opening(std::move(load), tolerance, 0, opening);
  std::ranges::fill(change, 0);
  for (std::size_t i = 0; i < opening.size(); ++i) change[candidates_[i]] = opening[i];
}

}  // namespace groutflow::planar
