#include "models/grout/time_law.hpp"

#include <algorithm>
#include <cmath>

namespace groutflow {
namespace {

using Value = Dual<1>;

Value at(const ConstantLaw& law, const Value& /*time*/) { return law.value; }

Value at(const PowerLaw& law, const Value& time) {
  if (time.value <= 0) return law.initial;
  return law.initial + law.coefficient * pow(time, law.exponent);
}

Value at(const ExponentialLaw& law, const Value& time) {
  const double value = law.initial * std::exp(time.value / law.time_scale);
  return time.apply(value, value / law.time_scale);
}

auto first_point_after(const TableLaw& law, double time) {
  return std::upper_bound(law.points.begin(), law.points.end(), time,
                          [](double t, const Point& point) { return t < point.x; });
}

Value at(const TableLaw& law, const Value& time) {
  const auto after = first_point_after(law, time.value);
  if (after == law.points.begin()) return law.points.front().y;
  if (after == law.points.end()) return law.points.back().y;
  const Point& before = *(after - 1);
  return before.y + (time - before.x) * ((after->y - before.y) / (after->x - before.x));
}

}  // namespace

Dual<1> evaluate(const TimeLaw& law, double time) {
  const Value value =
      std::visit([time](const auto& one) { return at(one, Value::variable(time, 0)); }, law);
  return value.value < set_value ? value : Value(set_value);
}

Dual<2> mean_between(const TimeLaw& law, double from, double to) {
  const auto* table = std::get_if<TableLaw>(&law);
  const Value middle = evaluate(law, (from + to) / 2);
  Dual<2> mean(middle.value);
  mean.slope = {middle.slope[0] / 2, middle.slope[0] / 2};
  if (table == nullptr) return mean;
  auto corner = first_point_after(*table, from);
  if (corner == table->points.end() || corner->x >= to) return mean;

  const double first = evaluate(law, from).value;
  const double last = evaluate(law, to).value;
  Point before{from, first};
  double integral = 0;
  for (; corner != table->points.end() && corner->x < to; before = *corner++) {
    integral += (corner->x - before.x) * (before.y + corner->y) / 2;
  }
  mean.value = (integral + (to - before.x) * (before.y + last) / 2) / (to - from);
  mean.slope = {(mean.value - first) / (to - from), (last - mean.value) / (to - from)};
  return mean;
}

double exponent_from_zero(const TimeLaw& law) {
  if (evaluate(law, 0).value > 0) return 0;
  const auto* power = std::get_if<PowerLaw>(&law);
  return power != nullptr ? power->exponent : 1;
}

std::vector<double> corners(const TimeLaw& law) {
  std::vector<double> times;
  if (const auto* table = std::get_if<TableLaw>(&law)) {
    for (const Point& point : table->points) times.push_back(point.x);
  }
  return times;
}

bool is_constant(const TimeLaw& law) { return std::holds_alternative<ConstantLaw>(law); }

bool is_zero(const TimeLaw& law) { return is_constant(law) && evaluate(law, 0).value == 0; }

}  // namespace groutflow
