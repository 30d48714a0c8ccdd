#include "models/design/water_test.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "models/constants.hpp"

namespace groutflow {
namespace {

/// Values count as equal if they differ from each other by at most this fraction of their mean.
constexpr double alike = 0.1;

/// m3/s for each pascal.
double conductance(double lugeon, double stage_length) {
  return lugeon / lugeon_value(1, stage_length, 1);
}

}  // namespace

double transmissivity(double lugeon, double stage_length) {
  return conductance(lugeon, stage_length) * water_density * gravity;
}

double packer_permeability(double lugeon, double stage_length, double hole_radius) {
  const double slenderness = stage_length / hole_radius;
  const double shape = slenderness > 10 ? std::log(slenderness) : std::asinh(slenderness / 2);
  return transmissivity(lugeon, stage_length) * shape / (2 * pi * stage_length);
}

double hydraulic_aperture(double lugeon, double stage_length, int joints) {
  return std::cbrt(12 * water_viscosity * conductance(lugeon, stage_length) / joints);
}

std::vector<double> pareto_apertures(double lugeon, double stage_length, double shape, int count) {
  double sum = 0;
  for (int rank = 1; rank <= count; ++rank) sum += std::pow(rank, -1 / shape);
  std::vector<double> apertures;
  for (int rank = 1; rank <= count; ++rank)
    apertures.push_back(
        hydraulic_aperture(lugeon * std::pow(rank, -1 / shape) / sum, stage_length));
  return apertures;
}

double physical_aperture(double hydraulic, double jrc) {
  constexpr double micrometre = 1e-6;
  return std::sqrt(std::pow(jrc, 2.5) * hydraulic * micrometre);
}

std::string_view name(FlowPattern pattern) {
  constexpr std::array names{"laminar",  "turbulent",    "dilation",
                             "wash-out", "void filling", "unclassified"};
  return names.at(static_cast<std::size_t>(pattern));
}

StepReading read_steps(std::span<const WaterStep> steps, double stage_length) {
  StepReading reading;
  std::vector<double>& values = reading.lugeons;
  for (const WaterStep& step : steps)
    values.push_back(lugeon_value(step.rate, stage_length, step.effective_pressure));
  reading.lugeon =
      std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());

  const auto lower = [](const WaterStep& a, const WaterStep& b) {
    return a.effective_pressure < b.effective_pressure;
  };
  const auto peak = std::max_element(steps.begin(), steps.end(), lower);
  const bool cycle = peak != steps.begin() && lower(steps.back(), *peak) &&
                     std::is_sorted(steps.begin(), peak, lower) &&
                     std::is_sorted(steps.rbegin(), std::make_reverse_iterator(peak), lower);
  if (!cycle) return reading;

  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  const double ends = (values.front() + values.back()) / 2;
  const double at_peak = values[static_cast<std::size_t>(peak - steps.begin())];
  // A change that persists to the last step is a change in the joint. One that reverses with the
  // pressure comes from the flow regime.
  const double lasting = values.back() - values.front();
  const double passing = at_peak - ends;
  if (*most - *least <= alike * reading.lugeon)
    return {values, FlowPattern::laminar, reading.lugeon};
  if (std::max(std::abs(lasting), std::abs(passing)) < (*most - *least) / 2) return reading;
  if (std::abs(lasting) > std::abs(passing)) {
    return lasting > 0 ? StepReading{values, FlowPattern::wash_out, *most}
                       : StepReading{values, FlowPattern::void_filling, values.back()};
  }
  return passing > 0 ? StepReading{values, FlowPattern::dilation, ends}
                     : StepReading{values, FlowPattern::turbulent, at_peak};
}

double pressure_before_dilation(std::span<const WaterStep> steps, const StepReading& reading) {
  std::size_t last = 0;
  // The step at the peak has dilated, however little its value has risen.
  while (last + 2 < steps.size() &&
         steps[last + 2].effective_pressure > steps[last + 1].effective_pressure &&
         reading.lugeons[last + 1] <= (1 + alike) * reading.lugeons.front())
    ++last;
  return steps[last].effective_pressure;
}

}  // namespace groutflow
