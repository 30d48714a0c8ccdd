#include <cmath>
#include <tuple>

#include "io/text/decode.hpp"
#include "io/text/display.hpp"
#include "io/text/quantity.hpp"
#include "tests/support/catch.hpp"

namespace groutflow::test::text_test {

using namespace std::string_literals;

TEST_CASE("quantities are read as the site writes them", "[io]") {
  constexpr double gallon = 3.785411784e-3;
  constexpr Kind toughness = kinds::toughness;
  constexpr Kind consistency{"consistency", {-1, 1, -1.4}, "Pa s^0.6"};
  using Row = std::tuple<const char*, Kind, double>;
  for (const auto& [text, kind, value] :
       std::vector<Row>{{"37.5 mm", kinds::length, 0.0375},
                        {"37,5mm", kinds::length, 0.0375},
                        {"0,125 m", kinds::length, 0.125},
                        {"50 \u00B5m", kinds::length, 5e-5},
                        {"+5E1\u00A0\u03BCm", kinds::length, 5e-5},
                        {"2 ft", kinds::length, 0.6096},
                        {"3 inches", kinds::length, 0.0762},
                        {"0", kinds::length, 0},
                        {".5 h", kinds::time, 1800},
                        {"2 Min", kinds::time, 120},
                        {"1 day", kinds::time, 86400},
                        {"5 ms", kinds::time, 5e-3},
                        {"2 gal", kinds::volume, 2 * gallon},
                        {"2 m\u00B3", kinds::volume, 2},
                        {"250 mL", kinds::volume, 2.5e-4},
                        {"60 l/min", kinds::rate, 1e-3},
                        {"60 LPM", kinds::rate, 1e-3},
                        {"60 gpm", kinds::rate, gallon},
                        {"3.6 m3/h", kinds::rate, 1e-3},
                        {"60 L min-1", kinds::rate, 1e-3},
                        {"60 litres per minute", kinds::rate, 1e-3},
                        {"1 Mpa", kinds::pressure, 1e6},
                        {"1 KPa", kinds::pressure, 1e3},
                        {"2 Bar", kinds::pressure, 2e5},
                        {"1 psi", kinds::pressure, 6894.757293168},
                        {"10 mH2O", kinds::pressure, 98066.5},
                        {"1 kgf/cm2", kinds::pressure, 98066.5},
                        {"1 N/mm^2", kinds::pressure, 1e6},
                        {"25 cP", kinds::viscosity, 0.025},
                        {"25 mPas", kinds::viscosity, 0.025},
                        {"25 mPa.s", kinds::viscosity, 0.025},
                        {"25 mPa\u00B7s", kinds::viscosity, 0.025},
                        {"2 Pa-s", kinds::viscosity, 2},
                        {"2 kg/(m s)", kinds::viscosity, 2},
                        {"1.5 g/cm3", kinds::density, 1500},
                        {"5000 kN/m3", kinds::bed_coefficient, 5e6},
                        {"1500 bar L", kinds::gin, 1.5e5},
                        {"1500 bar*L/m", kinds::gin_per_metre, 1.5e5},
                        {"90 %", kinds::number, 0.9},
                        {"90\u00B0", kinds::angle, 1.5707963268},
                        {"10 lbf/100ft2", kinds::stress, 4.78802590},
                        {"10 lb/100 ft2", kinds::stress, 4.78802590},
                        {"50 dyn/cm2", kinds::stress, 5},
                        {"\uFF15\uFF4D", kinds::length, 5},
                        {"1.5 MPa m^0.5", toughness, 1.5e6},
                        {"1.5 MPa m^(1/2)", toughness, 1.5e6},
                        {"1.5 MPa\u221Am", toughness, 1.5e6},
                        {"1 MPa mm**0.5", toughness, 1e6 * std::sqrt(1e-3)},
                        {"3 Pa s^0.6", consistency, 3},
                        {"3 mPa s^0,6", consistency, 3e-3}}) {
    CAPTURE(text);
    CHECK_THAT(read_quantity(text, kind), near(value, 1e-7));
  }
}

TEST_CASE("the site's symbols agree with UDUNITS' own names", "[io]") {
  using Row = std::pair<const char*, const char*>;
  for (const auto& [symbol, name] :
       {Row{"um", "micrometer"}, Row{"cm", "centimeter"}, Row{"km", "kilometer"}, Row{"ft", "foot"},
        Row{"in", "inch"}, Row{"h", "hour"}, Row{"kN", "kilonewton"},
        Row{"gal", "US_liquid_gallon"}, Row{"GPa", "gigapascal"}, Row{"psi", "lbf/inch2"},
        Row{"psf", "lbf/foot2"}, Row{"cP", "centipoise"}, Row{"bar", "bars"}}) {
    CAPTURE(symbol);
    CHECK_THAT(read_unit(symbol).factor, near(read_unit(name).factor, 1e-7));
    CHECK(read_unit(symbol).dimension == read_unit(name).dimension);
  }
}

TEST_CASE("one value in two units is one number", "[io]") {
  CHECK(read_quantity("8 bar", kinds::pressure) == read_quantity("0.8 MPa", kinds::pressure));
  CHECK(read_quantity("40 L/min", kinds::rate) == read_quantity("2.4 m3/h", kinds::rate));
  CHECK(read_quantity("37.5 mm", kinds::length) == 0.0375);
}

TEST_CASE("what could be misread is refused", "[io]") {
  using Row = std::tuple<const char*, Kind, const char*>;
  for (const auto& [text, kind, words] :
       std::vector<Row>{{"1.5.2 mm", kinds::length, "not one number"},
                        {"10-20 bar", kinds::pressure, "not one number"},
                        {"10 \u2013 20 bar", kinds::pressure, "not one number"},
                        {"1 500 kPa", kinds::pressure, "not one number"},
                        {"1,500.5 kPa", kinds::pressure, "not one number"},
                        {"1:30 min", kinds::time, "not one number"},
                        {"1,500 kPa", kinds::pressure, "ambiguous"},
                        {"1 mpa", kinds::pressure, "ambiguous"},
                        {"5", kinds::length, "no unit"},
                        {".nan", kinds::length, "number"},
                        {"inf m", kinds::length, "number"},
                        {"1e999 m", kinds::length, "too large"},
                        {"0x10 m", kinds::length, "unit"},
                        {"5 kPa", kinds::length, "not a length but a pressure"},
                        {"0 kPa", kinds::length, "not a length"},
                        {"5 furlongz", kinds::length, "unknown unit"},
                        {"2 pi m", kinds::length, "unknown unit"},
                        {"1 m 5", kinds::length, "cannot read"},
                        {"1 h 30 min", kinds::time, "cannot read"},
                        {"1/2 in", kinds::length, "cannot read"},
                        {"1 kg/m s", kinds::viscosity, "cannot read"},
                        {"25 MPa s", kinds::viscosity, "megapascals"},
                        {"20 degC", kinds::number, "plain number"}}) {
    CAPTURE(text);
    CHECK_THROWS_WITH(read_quantity(text, kind), mentions(words));
  }
}

TEST_CASE("text is decoded from the encodings that editors save", "[io]") {
  const std::string expected = "b: 5 \u00B5m\n";
  CHECK(decode("\xEF\xBB\xBF"
               "b: 5 \xC2\xB5m\r\n",
               "f")
            .text == expected);
  CHECK(decode("\xFF\xFE"
               "b\0:\0 \0"
               "5\0 \0\xB5\0m\0\r\0"s,
               "f")
            .text == expected);
  CHECK(decode("\0b\0:\0 \0"
               "5\0 \0\xB5\0m\0\n"s,
               "f")
            .text == expected);
  CHECK_FALSE(decode(expected, "f").guessed);
  const DecodedText legacy = decode("b: 5 \xB5m\n", "f");
  CHECK(legacy.text == expected);
  CHECK(legacy.guessed == "WINDOWS-1252");
  CHECK_THROWS_WITH(decode("\x89HDF\r\n\x1A\n\0\0\0"s, "f"), mentions("not a text file"));
}

TEST_CASE("values are shown in the units of the site", "[io]") {
  CHECK(display::duration(1908.5) == "31.81 min");
  CHECK(display::gauge(5e5) == "0.5 MPa (5 bar)");
  CHECK(display::litres(12.3456) == "12346 L");
  CHECK(display::gin(1.5e5) == "1500 bar L");
}

}  // namespace groutflow::test::text_test
