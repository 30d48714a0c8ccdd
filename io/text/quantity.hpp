#pragma once

#include <string_view>

#include "io/text/unit_symbols.hpp"

namespace groutflow {

/// A kind of physical quantity.
struct Kind {
  std::string_view name;
  Dimension dimension{};
  std::string_view units;  ///< usual ones, for messages and the reference

  /// The first of the usual units.
  [[nodiscard]] std::string_view usual_unit() const { return units.substr(0, units.find(',')); }
};

namespace kinds {
inline constexpr Kind number{"number", {}, ""};
inline constexpr Kind lugeon{"Lugeon value", {}, ""};
inline constexpr Kind force{"force", {1, 1, -2}, "kN"};
inline constexpr Kind length{"length", {1, 0, 0}, "m, mm, um, ft"};
inline constexpr Kind time{"time", {0, 0, 1}, "s, min, h"};
inline constexpr Kind volume{"volume", {3, 0, 0}, "L, m3, gal"};
inline constexpr Kind rate{"flow rate", {3, 0, -1}, "L/min, m3/h, gpm"};
inline constexpr Kind speed{"speed", {1, 0, -1}, "m/s, cm/s, m/d"};
inline constexpr Kind pressure{"pressure", {-1, 1, -2}, "MPa, kPa, bar, psi"};
inline constexpr Kind stress{"stress", {-1, 1, -2}, "Pa"};
inline constexpr Kind shear_rate{"shear rate", {0, 0, -1}, "1/s"};
inline constexpr Kind viscosity{"viscosity", {-1, 1, -1}, "mPa s, Pa s, cP"};
inline constexpr Kind density{"density", {-3, 1, 0}, "kg/m3, g/cm3"};
inline constexpr Kind bed_coefficient{"pressure per length", {-2, 1, -2}, "MPa/m, kN/m3"};
inline constexpr Kind gin{"pressure times volume", {2, 1, -2}, "bar L, MPa L"};
inline constexpr Kind gin_per_metre{"pressure times volume per length", {1, 1, -2}, "bar L/m"};
inline constexpr Kind modulus{"modulus", {-1, 1, -2}, "GPa, MPa"};
inline constexpr Kind toughness{"toughness", {-0.5, 1, -2}, "MPa m^0.5"};
inline constexpr Kind leak_off{"leak-off coefficient", {1, 0, -0.5}, "m/s^0.5, ft/min^0.5"};
inline constexpr Kind angle{"plane angle", {}, "deg, rad"};
}  // namespace kinds

/// Reads unit text such as "L/min", "kg/m3" or "Pa s^0.7". Throws ValueError.
Unit read_unit(std::string_view text);

bool same_dimension(const Dimension& a, const Dimension& b);

/// Reads a number and its unit, in SI. Only zero and pure numbers may lack a unit.
/// Throws ValueError.
double read_quantity(std::string_view text, const Kind& kind);

/// Whether `text` is a number with a unit of that kind.
bool has_kind(std::string_view text, const Kind& kind);

}  // namespace groutflow
