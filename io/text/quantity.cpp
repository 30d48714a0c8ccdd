#include "io/text/quantity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <numbers>
#include <string>
#include <utility>

#include "io/errors.hpp"
#include "io/text/number.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

constexpr std::size_t longest_unit = 64;

bool in_symbol(char one) { return is_letter(one) || one == '_'; }

std::string plain_unit(std::string_view text) {
  using Pair = std::pair<std::string_view, std::string_view>;
  std::string plain = plain_signs(text);
  for (const auto& [from, to] : std::to_array<Pair>({{"/\u221Amin", "/min^0.5"},
                                                     {"/sqrt(min)", "/min^0.5"},
                                                     {"\u00B5", "u"},
                                                     {"\u03BC", "u"},
                                                     {"\u2113", "L"},
                                                     {"\u207B", "-"},
                                                     {"\u00B9", "1"},
                                                     {"\u00B2", "2"},
                                                     {"\u00B3", "3"},
                                                     {"\u2082", "2"},
                                                     {"\u00B7", " "},
                                                     {"\u22C5", " "},
                                                     {"\u2022", " "},
                                                     {"\u00D7", " "},
                                                     {"\u221Am", " m^0.5"},
                                                     {"sqrt(m)", " m^0.5"},
                                                     {"**", "^"},
                                                     {"\u221As", "s^0.5"},
                                                     {"sqrt(s)", "s^0.5"},
                                                     {" per ", "/"},
                                                     {" H2O", "H2O"},
                                                     {"US gal", "gal"},
                                                     {"gal[US]", "gal"},
                                                     {"gal[UK]", "ukgal"},
                                                     {"gal (US)", "gal"},
                                                     {"gal(US)", "gal"},
                                                     {"lb/100", "lbf/100"},
                                                     {"/(100 ft2)", "/100ft2"},
                                                     {"/100 ft", "/100ft"},
                                                     {"/100ft^2", "/100ft2"},
                                                     {"/100ft2", "/dekafoot2"}})) {
    replace_all(plain, from, to);
  }
  return plain;
}

/// unit = product {"/" (power | "(" product ")")};  product = power {joint power}
class UnitParser {
 public:
  explicit UnitParser(std::string_view text)
      : whole_(text), plain_(plain_unit(text)), rest_(plain_) {}

  Unit parse() {
    if (plain_.size() > longest_unit) refuse();
    product(1);
    while (take('/')) {
      if (take('(')) {
        product(-1);
        if (!take(')')) refuse();
      } else {
        power(-1);
      }
    }
    if (!trimmed(rest_).empty()) refuse();
    return unit_;
  }

 private:
  [[noreturn]] void refuse() const {
    throw ValueError(fmt::format("cannot read the unit \"{}\"", printable(whole_)),
                     "Write one number and then its unit, in a form such as L/min, kg/m3, "
                     "Pa s^0.7 or kg/(m s).");
  }

  bool take(char sign) {
    if (!trimmed(rest_).starts_with(sign)) return false;
    rest_ = trimmed(trimmed(rest_).substr(1));
    return true;
  }

  void product(double sign) {
    power(sign);
    while (take('*') || take('.') || take('-') ||
           (!trimmed(rest_).empty() && in_symbol(trimmed(rest_).front()))) {
      power(sign);
    }
  }

  std::string_view span(bool (*belongs)(char)) {
    const auto length = std::find_if_not(rest_.begin(), rest_.end(), belongs) - rest_.begin();
    const std::string_view taken = rest_.substr(0, static_cast<std::size_t>(length));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  double decimal() {
    const bool negative = take('-');
    const char* start = rest_.data();
    if (span(is_digit).empty()) refuse();
    if (rest_.size() > 1 && (rest_[0] == '.' || rest_[0] == ',') && is_digit(rest_[1])) {
      rest_.remove_prefix(1);
      span(is_digit);
    }
    const double value = read_number({start, rest_.data()}).value;
    return negative ? -value : value;
  }

  double exponent() {
    if (!take('^')) {
      const std::size_t first = rest_.starts_with('-') ? 1 : 0;
      return rest_.size() > first && is_digit(rest_[first]) ? decimal() : 1;
    }
    if (!take('(')) return decimal();
    double value = decimal();
    if (take('/')) value /= decimal();
    if (!take(')')) refuse();
    return value;
  }

  void power(double sign) {
    rest_ = trimmed(rest_);
    std::string_view symbol = span(in_symbol);
    if (lower_case(symbol).ends_with('h') && lower_case(rest_).starts_with("2o")) {
      symbol = {symbol.data(), symbol.size() + 2};  // a head of water, such as mH2O
      rest_.remove_prefix(2);
    }
    if (symbol.empty()) refuse();
    const std::optional<Unit> base = unit_of_symbol(symbol);
    if (!base) {
      const auto near = nearest_symbol(symbol);
      throw ValueError(fmt::format("unknown unit \"{}\"", symbol),
                       near ? fmt::format("Did you mean \"{}\"?", *near) : "");
    }
    const double times = sign * exponent();
    if (!(std::abs(times) <= 9) || times == 0) refuse();
    unit_.factor *= std::pow(base->factor, times);
    for (std::size_t i = 0; i < unit_.dimension.size(); ++i) {
      unit_.dimension[i] += times * base->dimension[i];
    }
  }

  std::string_view whole_;
  std::string plain_;
  std::string_view rest_;
  Unit unit_;
};

/// Rounds to 13 digits, so that one value written in two units is one number.
double tidied(double value) {
  const std::string digits = fmt::format("{:.12e}", value);
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value;
}

std::string usual_units(const Kind& kind) {
  return fmt::format("Use a unit such as {}.", kind.units);
}

double read_angle(std::string_view text, double value, std::string_view unit) {
  if (unit == "rad" || (unit.empty() && value == 0)) return value;
  for (const std::string_view degrees : {"deg", "degree", "degrees", "\u00B0", "\u00BA"}) {
    if (unit == degrees) return value * (std::numbers::pi / 180);
  }
  throw ValueError(fmt::format("\"{}\" is not an angle with its unit", printable(text)),
                   usual_units(kinds::angle));
}

/// Returns advice for common mix-ups on site, such as a head of water given for a pressure.
std::string_view mix_up_advice(const Dimension& given, const Dimension& wanted) {
  const auto is = [&](const Dimension& one, const Kind& kind) {
    return same_dimension(given, one) && same_dimension(wanted, kind.dimension);
  };
  if (same_dimension(given, {-2, 1, 0})) return " For kilograms of force write kgf.";
  if (is(kinds::length.dimension, kinds::pressure)) return " For a head of water write mH2O.";
  if (is(kinds::bed_coefficient.dimension, kinds::density))
    return " Divide a unit weight by g: 27 kN/m3 is 2750 kg/m3.";
  if (is({2, 0, -1}, kinds::rate)) return " Multiply a rate per metre by the length of the stage.";
  if (is(kinds::time.dimension, kinds::viscosity))
    return " A funnel's time mixes viscosity and yield stress: a rheometer gives each.";
  return "";
}

[[noreturn]] void refuse_dimension(std::string_view text, const Unit& unit, const Kind& kind) {
  std::string problem = fmt::format("\"{}\" is not a {}", printable(text), kind.name);
  for (const Kind& other : {kinds::length, kinds::time, kinds::volume, kinds::rate, kinds::pressure,
                            kinds::viscosity, kinds::density, kinds::bed_coefficient}) {
    if (same_dimension(unit.dimension, other.dimension))
      problem += fmt::format(" but a {}", other.name);
  }
  throw ValueError(problem,
                   usual_units(kind) + std::string(mix_up_advice(unit.dimension, kind.dimension)));
}

}  // namespace

// A study or a script reads the same few units, in its values and their ranges, for every case.
Unit read_unit(std::string_view text) {
  constexpr std::size_t most_kept = 1000;
  thread_local std::map<std::string, Unit, std::less<>> known;
  if (const auto found = known.find(text); found != known.end()) return found->second;
  if (known.size() == most_kept) known.clear();
  return known.emplace(text, UnitParser(text).parse()).first->second;
}

bool same_dimension(const Dimension& a, const Dimension& b) {
  return std::equal(a.begin(), a.end(), b.begin(),
                    [](double x, double y) { return std::abs(x - y) < 1e-9; });
}

double read_quantity(std::string_view text, const Kind& kind) {
  std::string plain = plain_signs(text);
  if (kind.name.starts_with("consistency"))
    replace_all(plain, "s^n", fmt::format("s^{:.12g}", kind.dimension[2] + 2));
  const auto [value, unit_text] = read_number(plain);
  if (kind.name == kinds::angle.name) return read_angle(text, value, lower_case(unit_text));
  if (kind.dimension == Dimension{}) {
    if (kind.name == kinds::lugeon.name && lower_case(unit_text) == "lu") return value;
    if (unit_text.empty() || unit_text == "%") return unit_text.empty() ? value : value / 100;
    throw ValueError(fmt::format("\"{}\" is not a plain number", printable(text)),
                     "Write the number with no unit.");
  }
  if (unit_text.empty()) {
    if (value == 0) return 0;
    throw ValueError(fmt::format("\"{}\" has no unit", printable(text)),
                     fmt::format("A {} needs one. {}", kind.name, usual_units(kind)));
  }
  Unit unit;
  try {
    unit = read_unit(unit_text);
  } catch (const ValueError& error) {
    throw ValueError(error.what(), std::string(trimmed(error.remedy + " " + usual_units(kind))));
  }
  if (!same_dimension(unit.dimension, kind.dimension)) refuse_dimension(text, unit, kind);
  // A viscosity or consistency (Pa s^n with n > 0) in MPa is almost certainly a typo for mPa.
  if (kind.dimension[0] == -1 && kind.dimension[2] > -2 && unit.factor >= 1e6) {
    throw ValueError(fmt::format("\"{}\" counts in megapascals", printable(text)),
                     "Did you mean mPa, with a small m?");
  }
  return tidied(value * unit.factor);
}

bool has_kind(std::string_view text, const Kind& kind) {
  try {
    const std::string plain = plain_signs(text);
    return same_dimension(read_unit(read_number(plain).rest).dimension, kind.dimension);
  } catch (const ValueError&) {
    return false;
  }
}

}  // namespace groutflow
