#include "io/results/fields.hpp"

#include <fmt/core.h>

namespace groutflow {

std::vector<ProfileField> profile_fields(const Case& c) {
  const double n = c.grout.flow_index;
  std::vector<ProfileField> fields{
      {"pressure", "Pa", "grout pressure above atmospheric", &Profile::pressure},
      {"aperture", "m", "distance between the walls", &Profile::aperture},
      {"flux", "m2/s", "outward flow per unit width", &Profile::flux},
      {"viscosity", n == 1 ? "Pa s" : fmt::format("Pa s^{}", n),
       n == 1 ? "viscosity" : "consistency", &Profile::viscosity},

      {"age", "s", "time since the grout entered, and any time in the hose", &Profile::age}};
  if (!is_zero(c.grout.yield_stress))
    fields.push_back({"yield_stress", "Pa", "yield stress", &Profile::yield_stress});
  return fields;
}

}  // namespace groutflow
