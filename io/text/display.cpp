#include "io/text/display.hpp"

#include <fmt/format.h>

#include <cmath>

namespace groutflow::display {

std::string number(double value, int digits) {
  if (std::abs(value) < 1e-10) return "0";  // in display units, this is round-off error
  const bool whole = std::abs(value) >= std::pow(10, digits) - 0.5 && std::abs(value) < 1e7;
  return whole ? fmt::format("{:.0f}", value) : fmt::format("{:.{}g}", value, digits);
}

std::string metres(double length) { return number(length) + " m"; }

std::string millimetres(double length) { return number(length * 1e3) + " mm"; }

std::string litres(double volume) { return number(volume * 1e3) + " L"; }

std::string rate(double cubic_metres_per_second) {
  return number(cubic_metres_per_second * 6e4) + " L/min";
}

std::string pressure(double pascals) { return number(pascals / 1e6) + " MPa"; }

std::string gauge(double pascals) {
  return fmt::format("{} ({} bar)", pressure(pascals), number(pascals / 1e5));
}

std::string duration(double seconds) {
  constexpr double day = 86400;
  if (seconds < 60) return number(seconds) + " s";
  if (seconds <= 2 * day) return number(seconds / 60) + " min";
  return seconds < 730 * day ? number(seconds / day) + " days"
                             : number(seconds / (365.25 * day)) + " years";
}

std::string gin(double pascal_cubic_metres) { return number(pascal_cubic_metres / 100) + " bar L"; }

std::string percent(double fraction) { return number(100 * fraction, 3) + " %"; }

}  // namespace groutflow::display
