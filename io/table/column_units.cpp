#include "io/table/column_units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/errors.hpp"
#include "io/table/stamp_forms.hpp"
#include "io/text/csv.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

using Spelling = std::pair<std::string_view, std::string_view>;

/// The range of plausible units for one kind of quantity, as their factors to SI.
struct Scale {
  const Kind* kind;
  double least;
  double greatest;
};

constexpr std::array<Scale, 9> scales{{{&kinds::time, 1e-3, 86400},
                                       {&kinds::pressure, 1, 1e6},
                                       {&kinds::stress, 1e-3, 1e3},
                                       {&kinds::rate, 1e-10, 1},
                                       {&kinds::volume, 1e-6, 1},
                                       {&kinds::length, 1e-6, 1},
                                       {&kinds::speed, 1e-10, 1},
                                       {&kinds::shear_rate, 1, 1},
                                       {&kinds::viscosity, 1e-3, 1e3}}};

/// Russian, Chinese, Japanese and Korean symbols. One that holds another comes before it.
constexpr auto local_symbols = std::to_array<Spelling>({{"м вод. ст.", "mH2O"},
                                                        {"мин", "min"},
                                                        {"сек", "s"},
                                                        {"бар", "bar"},
                                                        {"атм", "atm"},
                                                        {"МПа", "MPa"},
                                                        {"кПа", "kPa"},
                                                        {"Па", "Pa"},
                                                        {"кгс", "kgf"},
                                                        {"кг", "kg"},
                                                        {"см", "cm"},
                                                        {"мм", "mm"},
                                                        {"мс", "ms"},
                                                        {"час", "h"},
                                                        {"сут", "day"},
                                                        {"м", "m"},
                                                        {"л", "L"},
                                                        {"с", "s"},
                                                        {"ч", "h"},
                                                        {"分钟", "min"},
                                                        {"分鐘", "min"},
                                                        {"小时", "h"},
                                                        {"小時", "h"},
                                                        {"毫秒", "ms"},
                                                        {"分", "min"},
                                                        {"秒", "s"},
                                                        {"毫升", "mL"},
                                                        {"公升", "L"},
                                                        {"升", "L"},
                                                        {"リットル", "L"},
                                                        {"立方米", "m3"},
                                                        {"毫米", "mm"},
                                                        {"米", "m"},
                                                        {"兆帕", "MPa"},
                                                        {"千帕", "kPa"},
                                                        {"帕", "Pa"},
                                                        {"리터", "L"},
                                                        {"분", "min"},
                                                        {"초", "s"},
                                                        {"㎥", "m3"},
                                                        {"㎫", "MPa"},
                                                        {"㎪", "kPa"},
                                                        {"㎩", "Pa"},
                                                        {"㎏", "kg"},
                                                        {"㎠", "cm2"},
                                                        {"㎜", "mm"},
                                                        {"㎖", "mL"},
                                                        {"㍑", "L"}});

/// Whole units, in lower case with no spaces, points or underscores, and what they stand for. No
/// gauge reads in millipascals or megabars.
constexpr auto site_units = std::to_array<Spelling>(
    {{"mpa", "MPa"},       {"mbar", "mbar"},     {"hpa", "hPa"},       {"atm", "atm"},
     {"bars", "bar"},      {"ksc", "kgf/cm2"},   {"mn", "min"},        {"dk", "min"},
     {"sek", "s"},         {"seg", "s"},         {"msec", "ms"},       {"cbm", "m3"},
     {"cuft", "ft3"},      {"cf", "ft3"},        {"cubicfeet", "ft3"}, {"cuyd", "yd3"},
     {"cc", "mL"},         {"ccm", "mL"},        {"ml", "mL"},         {"lit", "L"},
     {"lts", "L"},         {"ltrs", "L"},        {"liter", "L"},       {"litre", "L"},
     {"liters", "L"},      {"litres", "L"},      {"litros", "L"},      {"litri", "L"},
     {"gals", "gal"},      {"usg", "gal"},       {"usgpm", "gpm"},     {"impgal", "ukgal"},
     {"igal", "ukgal"},    {"lmin", "L/min"},    {"cmh", "m3/h"},      {"bbls", "bbl"},
     {"d/cm2", "dyn/cm2"}, {"d/cm²", "dyn/cm2"}, {"ft[us]", "ft"},     {"feet", "ft"},
     {"minuten", "min"},   {"minutos", "min"},   {"minuter", "min"},   {"sekunden", "s"},
     {"segundos", "s"},    {"secondes", "s"},    {"stunden", "h"}});

/// What may follow a length to make it a head of water.
constexpr auto water_column_marks = std::to_array<std::string_view>(
    {"h2o", "h₂o", "wc", "wg", "ws", "vs", "vp", "ce", "ca", "aq", "water", "ofwater", "ofh2o",
     "h2o[4degc]", "h2o[39degf]", "h2o[60degf]"});
constexpr auto column_lengths = std::to_array<Spelling>({{"m", "m"},
                                                         {"cm", "cm"},
                                                         {"mm", "mm"},
                                                         {"ft", "ft"},
                                                         {"feet", "ft"},
                                                         {"in", "in"},
                                                         {"inches", "in"},
                                                         {"metres", "m"},
                                                         {"meters", "m"}});

std::string squeezed(std::string_view text) {
  std::string word = lower_case(text);
  std::erase_if(word, [](char one) { return one == ' ' || one == '.' || one == '_'; });
  return word;
}

std::string usual_spelling(std::string_view unit) {
  // ML could be megalitres, and is refused as that.
  const std::string word = unit == "ML" ? "" : squeezed(unit);
  for (const auto& [own, usual] : site_units) {
    if (word == own) return std::string(usual);
  }
  for (const auto& [own, length] : column_lengths) {
    if (word.starts_with(own) &&
        std::ranges::count(water_column_marks, word.substr(own.size())) > 0)
      return fmt::format("{}H2O", length);
  }
  return std::string(unit);
}

/// A unit of pressure without its mark, such as the "a" of bara. Nothing if it has no such mark.
std::optional<std::string_view> without_mark(std::string_view unit,
                                             std::initializer_list<std::string_view> marks) {
  std::string word = squeezed(unbracketed(unit));
  std::erase_if(word, [](char one) {
    return std::string_view("()[],-").find(one) != std::string_view::npos;
  });
  for (const std::string_view base :
       {"bar", "mbar", "psi", "kpa", "mpa", "hpa", "pa", "kg/cm2", "kgf/cm2"}) {
    if (word.starts_with(base) && std::ranges::count(marks, word.substr(base.size())) > 0)
      return base;
  }
  return std::nullopt;
}

std::optional<std::string_view> without_absolute_mark(std::string_view unit) {
  return without_mark(unit, {"a", "abs", "absolute", "absolut"});
}

std::optional<std::string_view> without_gauge_mark(std::string_view unit) {
  return without_mark(unit, {"g", "gauge", "gage", "rel", "ü"});
}

Unit column_unit(std::string_view text) {
  std::string plain(
      without_absolute_mark(text).value_or(without_gauge_mark(text).value_or(unbracketed(text))));
  for (const auto& [local, symbol] : local_symbols) replace_all(plain, local, symbol);
  plain = usual_spelling(plain);
  replace_all(plain, "_per_", "/");
  replace_all(plain, " per ", "/");
  replace_all(plain, "_", "/");
  const std::size_t slash = plain.find('/');
  if (slash == std::string::npos) return read_unit(plain);
  std::string above = usual_spelling(trimmed(plain.substr(0, slash)));
  const std::string below = usual_spelling(trimmed(plain.substr(slash + 1)));
  // A gauge's kilograms and pounds are those of force.
  const std::string mass = squeezed(above);
  if ((mass == "kg" || mass == "kgf" || mass == "kp") && lower_case(below).starts_with("cm"))
    return read_unit("kgf/" + lower_case(below));
  if ((mass == "lb" || mass == "lbs") && below.find_first_of("i1") == 0) above = "lbf";
  if (above == "1") return read_unit(fmt::format("{}^-1", below));
  return read_unit(fmt::format("{}/{}", above, below));
}

std::optional<Dimension> dimension_of(std::string_view unit) {
  try {
    const Dimension dimension = column_unit(unit).dimension;
    const auto fits = [&](const Scale& scale) {
      return same_dimension(dimension, scale.kind->dimension);
    };
    if (std::ranges::any_of(scales, fits)) return dimension;
  } catch (const ValueError&) {
  }
  return std::nullopt;
}

}  // namespace

std::optional<Dimension> column_dimension(std::string_view unit) {
  // In a heading, P is the pressure and not the poise.
  if (unit.empty() || unit == "P") return std::nullopt;
  // The search for a table's header asks about the same few texts thousands of times.
  constexpr std::size_t most_kept = 10'000;
  thread_local std::map<std::string, std::optional<Dimension>, std::less<>> known;
  if (const auto found = known.find(unit); found != known.end()) return found->second;
  if (known.size() == most_kept) known.clear();
  return known.emplace(unit, dimension_of(unit)).first->second;
}

bool is_column_unit(std::string_view text) {
  return is_clock_pattern(unbracketed(text)) || column_dimension(text);
}

bool is_absolute_unit(std::string_view unit) { return without_absolute_mark(unit).has_value(); }

bool is_gauge_unit(std::string_view unit) { return without_gauge_mark(unit).has_value(); }

double column_factor(std::string_view unit, const Kind& kind) {
  const std::string usual = fmt::format("Use a unit such as {}.", kind.units);
  if (unit.empty()) throw ValueError("the column has no unit", usual);
  // A rheometer, unlike a gauge, may read in millipascals.
  if (kind.name == kinds::stress.name && unit == "mPa") return 1e-3;
  Unit found;
  try {
    found = column_unit(unit);
  } catch (const ValueError& error) {
    throw ValueError(error.what(), std::string(trimmed(fmt::format("{} {}", error.remedy, usual))));
  }
  if (!same_dimension(found.dimension, kind.dimension))
    throw ValueError(fmt::format("\"{}\" is not a unit of {}", printable(unit), kind.name), usual);
  for (const Scale& scale : scales) {
    if (scale.kind->name == kind.name &&
        (found.factor < scale.least * 0.999 || found.factor > scale.greatest * 1.001)) {
      throw ValueError(
          fmt::format("the unit \"{}\" is ambiguous: as it is spelt, no instrument reads in it",
                      printable(unit)),
          usual);
    }
  }
  return found.factor;
}

}  // namespace groutflow
