#include "io/case/sections.hpp"
#include "io/site/sections.hpp"

namespace groutflow::case_file {
namespace {

constexpr Key spread{.name = "spread",
                     .kind = &kinds::length,
                     .range = site_file::spread.range,
                     .description =
                         "Radius of the grout for which the uplift limit is computed. The default "
                         "is the radius that the run reaches."};
constexpr Key toughness{.name = "toughness",
                        .kind = &kinds::toughness,
                        .range = {"0.001 MPa m^0.5", "1000 MPa m^0.5"},
                        .applies = "with a half_length",
                        .description = "Toughness of the rock, for the limit of joint growth."};
const std::array limit_keys{&site_file::safety_factor, &site_file::criteria,
                            &site_file::heed,          &site_file::k1,
                            &site_file::joint_class,   &spread,
                            &site_file::half_length,   &toughness};

}  // namespace

const Key limits_key{.name = "limits",
                     .description =
                         "The [design limits](../guides/design.md) against which the planned "
                         "pressure and GIN are checked.",
                     .keys = limit_keys};

DesignLimits read_limits(Section section, const Ground& ground) {
  DesignLimits limits{site_file::read_caution(section),
                      site_file::read_k1(section).value_or(1),
                      section.optional_quantity(spread),
                      {},
                      0};
  limits.half_length = section.optional_quantity(site_file::half_length);
  if (limits.half_length) limits.toughness = section[toughness].quantity();
  if (!ground.overburden() && (!ground.normal_stress || limits.k1 != 1 || limits.spread))
    section.fail("the limits need to know the ground", "Give ground.depth and ground.density.");
  if (limits.half_length && !ground.normal_stress)
    section[site_file::half_length].fail("joint growth needs the stress across the joint",
                                         "Give ground.dip or ground.normal_stress.");
  const auto& heeded = limits.caution.heeded;
  if (!limits.half_length && heeded == std::array{false, true, false})
    site_file::find_criteria(section).value().fail("the only criterion is not described",
                                                   "Give limits.half_length and limits.toughness.");
  section.finish();
  return limits;
}

}  // namespace groutflow::case_file
