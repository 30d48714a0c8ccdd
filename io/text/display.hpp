#pragma once

#include <string>

// SI values in the units that an engineer reads, to four significant digits.
namespace groutflow::display {

std::string number(double value, int digits = 4);
std::string metres(double length);
std::string millimetres(double length);
std::string litres(double volume);
std::string rate(double cubic_metres_per_second);
std::string pressure(double pascals);
/// In MPa and in bar.
std::string gauge(double pascals);
std::string duration(double seconds);
std::string gin(double pascal_cubic_metres);
std::string percent(double fraction);

}  // namespace groutflow::display
