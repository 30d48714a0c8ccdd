#include "io/text/unit_symbols.hpp"

#include <fmt/format.h>
#include <udunits2.h>

#include <algorithm>
#include <memory>
#include <span>
#include <string>

#include "io/errors.hpp"
#include "io/text/quantity.hpp"
#include "io/text/strings.hpp"

// UDUNITS misreads numbers and powers without a word of warning, so it sees single words only.
namespace groutflow {
namespace {

struct Spelling {
  std::string_view words;  ///< with spaces between them
  Unit unit;
};

constexpr double gallon = 3.785411784e-3;  // US
constexpr double barrel = 42 * gallon;
constexpr double cubic_foot = 0.028316846592;
constexpr double metre_of_water = 9806.65;  // Pa

/// Spellings used on site, in any letter case. They take precedence over those of UDUNITS.
constexpr auto site_spellings = std::to_array<Spelling>({
    {"m", {1, kinds::length.dimension}},
    {"cm", {1e-2, kinds::length.dimension}},
    {"km", {1e3, kinds::length.dimension}},
    {"ft", {0.3048, kinds::length.dimension}},
    {"in", {0.0254, kinds::length.dimension}},
    {"s sec secs", {1, kinds::time.dimension}},
    {"min mins", {60, kinds::time.dimension}},
    {"h hr hrs", {3600, kinds::time.dimension}},
    {"kg", {1, {0, 1, 0}}},
    {"pcf", {0.45359237 / cubic_foot, kinds::density.dimension}},
    {"ppg", {0.45359237 / gallon, kinds::density.dimension}},
    {"kn", {1e3, {1, 1, -2}}},
    {"l lt ltr", {1e-3, kinds::volume.dimension}},
    {"gal gallon gallons usgal", {gallon, kinds::volume.dimension}},
    {"ukgal", {4.54609e-3, kinds::volume.dimension}},
    {"lpm", {1e-3 / 60, kinds::rate.dimension}},
    {"gpm", {gallon / 60, kinds::rate.dimension}},
    {"cfm", {cubic_foot / 60, kinds::rate.dimension}},
    {"lps", {1e-3, kinds::rate.dimension}},
    {"lph", {1e-3 / 3600, kinds::rate.dimension}},
    {"gph", {gallon / 3600, kinds::rate.dimension}},
    {"gpd", {gallon / 86400, kinds::rate.dimension}},
    {"igpm", {4.54609e-3 / 60, kinds::rate.dimension}},
    {"cfs", {cubic_foot, kinds::rate.dimension}},
    {"cfh", {cubic_foot / 3600, kinds::rate.dimension}},
    {"bbl", {barrel, kinds::volume.dimension}},
    {"bpm", {barrel / 60, kinds::rate.dimension}},
    {"bph", {barrel / 3600, kinds::rate.dimension}},
    {"bpd", {barrel / 86400, kinds::rate.dimension}},
    {"dyn", {1e-5, {1, 1, -2}}},
    {"pa", {1, kinds::pressure.dimension}},
    {"kpa", {1e3, kinds::pressure.dimension}},
    {"gpa", {1e9, kinds::pressure.dimension}},
    {"bar barg", {1e5, kinds::pressure.dimension}},
    {"barl", {100, kinds::gin.dimension}},
    {"psi psig", {6894.757293168361, kinds::pressure.dimension}},
    {"psf", {6894.757293168361 / 144, kinds::pressure.dimension}},
    {"mh2o mwc", {metre_of_water, kinds::pressure.dimension}},
    {"cmh2o", {1e-2 * metre_of_water, kinds::pressure.dimension}},
    {"mmh2o", {1e-3 * metre_of_water, kinds::pressure.dimension}},
    {"fth2o", {0.3048 * metre_of_water, kinds::pressure.dimension}},
    {"inh2o", {0.0254 * metre_of_water, kinds::pressure.dimension}},
    {"pas", {1, kinds::viscosity.dimension}},
    {"cp cps mpas", {1e-3, kinds::viscosity.dimension}},
});

/// Words whose letter case matters. With these, a usual case never waits for UDUNITS to load.
constexpr auto exact_spellings = std::to_array<Spelling>({
    {"mm MM", {1e-3, kinds::length.dimension}},
    {"um", {1e-6, kinds::length.dimension}},
    {"MPa Mpa MPA", {1e6, kinds::pressure.dimension}},
    {"mPa", {1e-3, kinds::pressure.dimension}},
    {"P", {0.1, kinds::viscosity.dimension}},
    {"MPas", {1e6, kinds::viscosity.dimension}},
});

std::optional<Unit> spelt(std::span<const Spelling> spellings, std::string_view word) {
  for (const Spelling& spelling : spellings) {
    const std::vector<std::string_view> words = split(spelling.words, ' ');
    if (std::find(words.begin(), words.end(), word) != words.end()) return spelling.unit;
  }
  return std::nullopt;
}

using UnitPointer = std::unique_ptr<ut_unit, decltype(&ut_free)>;

ut_system* unit_system() {
  // The unit system is never freed, because that would only slow the program's exit.
  static ut_system* const system = [] {
    ut_set_error_message_handler(ut_ignore);
    return ut_read_xml(nullptr);
  }();
  if (system == nullptr) {
    throw std::runtime_error(
        "cannot read the UDUNITS-2 database; set UDUNITS2_XML_PATH to its udunits2.xml");
  }
  return system;
}

ut_status multiply_by_base(const ut_unit* base, int power, Unit& unit) {
  constexpr std::array<std::string_view, 3> bases{"m", "kg", "s"};
  const char* symbol = ut_get_symbol(base, UT_ASCII);
  const auto* found = std::find(bases.begin(), bases.end(), symbol != nullptr ? symbol : "");
  if (found == bases.end()) return UT_VISIT_ERROR;
  unit.dimension[static_cast<std::size_t>(found - bases.begin())] += power;
  return UT_SUCCESS;
}

/// Takes a unit apart into a factor and a dimension, and fails on offsets and logarithms.
ut_status take_apart(const ut_unit* whole, void* result) {
  static const ut_visitor visitor{
      [](const ut_unit* base, void* unit) {
        return multiply_by_base(base, 1, *static_cast<Unit*>(unit));
      },
      [](const ut_unit*, int count, const ut_unit* const* bases, const int* powers, void* unit) {
        ut_status status = UT_SUCCESS;
        for (int i = 0; i < count && status == UT_SUCCESS; ++i) {
          status = multiply_by_base(bases[i], powers[i], *static_cast<Unit*>(unit));
        }
        return status;
      },
      [](const ut_unit*, double scale, const ut_unit* underlying, double offset, void* unit) {
        static_cast<Unit*>(unit)->factor *= scale;
        return offset == 0 ? take_apart(underlying, unit) : UT_VISIT_ERROR;
      },
      [](const ut_unit*, const ut_unit*, double, void*) { return UT_VISIT_ERROR; },
      [](const ut_unit*, double, const ut_unit*, void*) { return UT_VISIT_ERROR; }};
  return ut_accept_visitor(whole, &visitor, result);
}

std::optional<Unit> look_up(const char* text) {
  const UnitPointer parsed(ut_parse(unit_system(), text, UT_ASCII), ut_free);
  Unit unit;
  if (!parsed || take_apart(parsed.get(), &unit) != UT_SUCCESS) return std::nullopt;
  // Words such as "pi" and "count" are pure numbers, and would scale a value unseen.
  if (unit.dimension == Dimension{}) return std::nullopt;
  return unit;
}

}  // namespace

std::optional<Unit> unit_of_symbol(std::string_view symbol) {
  const std::string word = lower_case(symbol);
  if (const auto unit = spelt(exact_spellings, symbol)) return unit;
  if (const auto unit = spelt(site_spellings, word)) return unit;
  if (word == "mpa") {
    throw ValueError(fmt::format("the unit \"{}\" is ambiguous", symbol),
                     "Write MPa for megapascals or mPa for millipascals.");
  }
  const auto letter = [](char one) { return (one >= 'a' && one <= 'z') || one == '_'; };
  if (word.empty() || word.size() > 32 || !std::all_of(word.begin(), word.end(), letter)) {
    return std::nullopt;
  }
  return look_up(std::string(symbol).c_str());
}

std::optional<std::string_view> nearest_symbol(std::string_view symbol) {
  if (symbol.size() < 3) return std::nullopt;
  return nearest_word(symbol, {"mm", "um", "MPa", "kPa", "bar", "psi", "min", "L", "kg", "cP"});
}

}  // namespace groutflow
