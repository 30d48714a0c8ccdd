#pragma once

#include "io/record/settings.hpp"
#include "io/yaml/field.hpp"
#include "models/case.hpp"

// The sections of a case. Each source file declares its keys and reads them.
namespace groutflow::case_file {

extern const Key borehole_key;
extern const Key ground_key;
extern const Key fracture_key;
extern const Key grout_key;
extern const Key injection_key;
extern const Key stop_key;
extern const Key output_key;
extern const Key numerics_key;
extern const Key record_key;
extern const Key line_loss_key;
extern const Key limits_key;
extern const Key plane_key;

/// The whole document.
extern const Key case_key;

/// The keys of a time law, for a property that may change with time.
extern const std::array<const Key*, 7> law_keys;

Borehole read_borehole(Section section);
/// These two read into `c`, which must already hold the earlier sections, and list the values that
/// they derive in `c.derived`. `plane_dip` is the text of plane.dip, or empty.
void read_ground(Section section, bool needs_stress, std::string_view plane_dip, Case& c);
void read_fracture(Section section, Case& c);
/// A case that is `stored` in a result does not read its map again, and cannot be run.
Plane read_plane(Section section, bool stored, Case& c, std::vector<std::string>& warnings);
DesignLimits read_limits(Section section, const Ground& ground);
/// Reads the grout, its mixes, and the changes that they give.
void read_grout(Section section, Case& c);
/// The name of a list's entry, which is added to those that are `taken`. Fails if it is among them.
std::string read_unique_name(Section& section, const Key& key, std::string otherwise,
                             std::vector<std::string>& taken);
Injection read_injection(Section section, const Borehole& borehole);
Stops read_stops(Section section, const Borehole& borehole);
Output read_output(Section section, const Borehole& borehole);
Numerics read_numerics(Section section, const Case& c);
RecordSettings read_record(YamlNode& document);
GaugeLine read_line_loss(Section section);

struct MeasuredLaw {
  TimeLaw law;
  std::optional<double> valid_until;
};

/// Reads a grout property that is either a constant or a function of time.
MeasuredLaw read_time_law(const Field& field);

inline constexpr Range pressure_range{"1 Pa", "10 GPa", true};
inline constexpr Range duration_range{"1e-6 s", "1e12 s"};
inline constexpr Range rate_range{"1e-9 L/min", "1e6 L/min"};
inline constexpr Range gin_range{"1e-6 bar L", "1e12 bar L"};

/// Returns the GIN of the whole stage. A GIN given per metre is multiplied by `stage_length`.
double read_gin(const Field& field, std::optional<double> stage_length,
                std::string_view length_key = "borehole.stage_length");

/// Warnings of stages that ask for more than the overall ceilings allow.
std::vector<std::string> capped_stages(const Injection& injection);

/// Refuses values that are each valid but do not go together.
void check_consistency(const Case& c, const YamlNode& document);

}  // namespace groutflow::case_file
