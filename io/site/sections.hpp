#pragma once

#include "io/site/site.hpp"
#include "io/yaml/field.hpp"

// The sections of a site file, and the keys that a case shares with it.
namespace groutflow::site_file {

extern const Key water_test_key;
extern const Key uplift_key;
extern const Key joint_key;
extern const Key stages_key;
extern const Key treated_key;

/// `site_inclination` holds unless the section gives its own.
WaterTests read_water_section(Section section, std::optional<double> site_inclination,
                              const FileReader& read, std::vector<std::string>& warnings);
UpliftSection read_uplift(Section section);
JointSection read_joint(Section section, bool needs_growth);
/// Its `depth` is left for set_true_depth().
StageValues read_stage(Section section);
TreatedSection read_treated(Section section);

/// Returns warnings about keys that the rest of the site leaves with no effect.
std::vector<std::string> unused_key_warnings(const Site& site);

inline constexpr Key depth{.name = "depth",
                           .kind = &kinds::length,
                           .range = {"1 mm", "20 km"},
                           .description = "Vertical depth below the surface."};
inline constexpr Key hole_depth{.name = "depth",
                                .kind = &kinds::length,
                                .range = depth.range,
                                .description = "Depth along the hole."};
inline constexpr Key inclination{.name = "inclination",
                                 .kind = &kinds::angle,
                                 .range = {"-90 deg", "90 deg"},
                                 .description =
                                     "Angle of the hole below the horizontal: 90 deg is vertical. "
                                     "See [Inclined holes](../guides/inclined-holes.md).",
                                 .mistaken = "plunge|hole_angle|hole_inclination"};
inline constexpr Key length{.name = "length",
                            .kind = &kinds::length,
                            .range = {"1 mm", "1000 m"},
                            .description = "Length of the stage, along the hole."};
inline constexpr Key lugeon{.name = "lugeon",
                            .kind = &kinds::lugeon,
                            .range = {"0", "1e6"},
                            .description = "Lugeon value of the stage."};
inline constexpr Key jrc{.name = "jrc",
                         .kind = &kinds::number,
                         .range = {"0.1", "20"},
                         .description = "Joint roughness coefficient, for the physical aperture."};
inline constexpr Key spread{.name = "spread",
                            .kind = &kinds::length,
                            .range = {"1 mm", "100 km"},
                            .description = "Radius that the grout reaches."};
inline constexpr Key half_length{.name = "half_length",
                                 .kind = &kinds::length,
                                 .range = {"1e-6 m", "10 km"},
                                 .description = "Half-length of the joint."};
inline constexpr Key stress_ratio{.name = "stress_ratio",
                                  .kind = &kinds::number,
                                  .range = {"0", "20"},
                                  .fallback = "1",
                                  .description = "Horizontal over vertical total stress."};

extern const Key pareto;
ParetoLaw read_pareto(Section section);

extern const Key k1;
extern const Key joint_class;
/// Reads k1 from the key `k1`, or looks it up from `joint_class`.
std::optional<double> read_k1(Section& section);

extern const Key safety_factor;
extern const Key criteria;
extern const Key heed;
/// Finds the list of criteria, whose key may be `criteria` or `heed`.
std::optional<Field> find_criteria(Section& section);
Caution read_caution(Section& section);

extern const Key gsi;
extern const Key rmr;
extern const Key q;
extern const Key intact_modulus;
extern const Key disturbance;
/// Estimates the rock mass modulus from GSI, RMR or Q. Returns nothing if the section gives none.
std::optional<MassModulus> read_mass_modulus(Section& section);

}  // namespace groutflow::site_file
