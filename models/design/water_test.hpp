#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

// Packer tests: what the water that a stage takes says of its joints.
// docs/theory/design-methods.md.
namespace groutflow {

inline constexpr double water_density = 1000;    ///< kg/m3
inline constexpr double water_viscosity = 1e-3;  ///< Pa s

/// Litres a minute for each metre of hole, scaled to an effective pressure of 1 MPa.
inline double lugeon_value(double rate, double stage_length, double effective_pressure) {
  return rate > 0 ? rate * 6e4 / stage_length * 1e6 / effective_pressure : 0;
}

/// Flow for each metre of head, in m2/s.
double transmissivity(double lugeon, double stage_length);

/// Of the ground round a stage, in m/s.
double packer_permeability(double lugeon, double stage_length, double hole_radius);

/// By the cubic law, if the stage has that many equal joints.
double hydraulic_aperture(double lugeon, double stage_length, int joints = 1);

/// The hydraulic apertures of `count` joints that share a Lugeon value, from the widest down. Their
/// transmissivities follow a Pareto law: that of rank i goes with i^(-1 / shape).
std::vector<double> pareto_apertures(double lugeon, double stage_length, double shape, int count);

/// Barton's relation. It holds only where it gives more than the hydraulic aperture.
double physical_aperture(double hydraulic, double jrc);

enum class FlowPattern { laminar, turbulent, dilation, wash_out, void_filling, unclassified };

std::string_view name(FlowPattern pattern);

struct WaterStep {
  double effective_pressure = 0;
  double rate = 0;
};

struct StepReading {
  std::vector<double> lugeons;
  FlowPattern pattern = FlowPattern::unclassified;
  double lugeon = 0;  ///< that stands for the test
};

/// Houlsby's reading of steps that rise to a peak and fall again. Any others give their mean.
StepReading read_steps(std::span<const WaterStep> steps, double stage_length);

/// Of a test that reads as dilation: the highest effective pressure of its rising steps before the
/// Lugeon value jumps. The joint may open at any pressure above that.
double pressure_before_dilation(std::span<const WaterStep> steps, const StepReading& reading);

}  // namespace groutflow
