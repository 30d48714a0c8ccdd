#pragma once

#include <variant>
#include <vector>

#include "numerics/dual.hpp"
#include "numerics/roots.hpp"

// How a property of the grout (viscosity, consistency, yield stress) changes with time.
namespace groutflow {

struct ConstantLaw {
  double value = 0;
};

/// initial + coefficient (t / 1 s)^exponent
struct PowerLaw {
  double coefficient = 0;
  double exponent = 1;
  double initial = 0;
};

/// initial exp(t / time_scale)
struct ExponentialLaw {
  double initial = 0;
  double time_scale = 1;
};

/// Straight lines between points of rising time; the end values hold outside them.
struct TableLaw {
  std::vector<Point> points;
};

using TimeLaw = std::variant<ConstantLaw, PowerLaw, ExponentialLaw, TableLaw>;

/// No law rises past this, in SI. The grout has long set there, and products stay finite.
inline constexpr double set_value = 1e30;

/// The law's value and its derivative by time.
Dual<1> evaluate(const TimeLaw& law, double time);

/// The law's mean between two times, and its derivatives by them. Only a table, which may have a
/// sharp corner there, is integrated: any other law is taken at the middle.
Dual<2> mean_between(const TimeLaw& law, double from, double to);

/// The exponent with which the law rises from zero at t = 0, or 0 if it starts above zero.
double exponent_from_zero(const TimeLaw& law);

/// Times at which the law has a corner.
std::vector<double> corners(const TimeLaw& law);

bool is_constant(const TimeLaw& law);
bool is_zero(const TimeLaw& law);

}  // namespace groutflow
