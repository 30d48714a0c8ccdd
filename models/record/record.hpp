#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

// What was measured in the field, in SI units.
namespace groutflow {

/// A rig's log. A column is empty if the log lacks it, and NaN where a row does.
struct Record {
  std::vector<double> time;  ///< never falling
  std::vector<double> pressure;
  std::vector<double> rate;
  std::vector<double> volume;  ///< since the start
  double origin = 0;           ///< what the rig's own clock showed at time zero
};

enum class Quantity {
  time,
  pressure,
  rate,
  volume,
  radius,
  aperture,
  heave,
  x_min,
  x_max,
  y_min,
  y_max
};

std::string_view name(Quantity quantity);

/// One of the three quantities that a rig logs.
const std::vector<double>& column(const Record& record, Quantity quantity);

/// One measurement, or the range that several fell in.
struct Observation {
  /// The moment at which the time, or the pressure, take or radius, first had a value.
  struct Moment {
    Quantity quantity = Quantity::time;
    double value = 0;

    bool operator==(const Moment&) const = default;
  };

  std::string label;
  Quantity quantity = Quantity::time;
  double low = 0;
  double high = 0;
  std::optional<double> error;   ///< a standard deviation
  std::optional<double> radius;  ///< where it was taken, if not at the hole
  std::optional<Moment> when;    ///< nothing for the end of the run
};

/// What lies between a pressure gauge and the fracture.
struct GaugeLine {
  double height = 0;  ///< of the gauge above the fracture
  double loss = 0;    ///< Pa, at `loss_rate`
  double loss_rate = 1;
  double loss_exponent = 2;

  [[nodiscard]] double pressure_at_fracture(double gauge, double rate, double density) const;
};

/// The volume over which rate_of() evens out a coarse counter. Zero for a fine one.
double evening_stride(const std::vector<double>& volume);

/// The values with straight lines across those that are missing. The first and the last that are
/// known hold beyond them. Zeros if none is known.
std::vector<double> bridged(std::span<const double> time, std::span<const double> values);

/// The running integral from time zero, before which the first value holds.
std::vector<double> running_integral(std::span<const double> time, std::span<const double> values);

/// The recorded rate with its gaps bridged, or else the slope of the recorded volume, or nothing.
std::vector<double> rate_of(const Record& record);

}  // namespace groutflow
