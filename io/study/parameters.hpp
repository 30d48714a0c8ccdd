#pragma once

#include "io/study/study.hpp"
#include "io/yaml/field.hpp"

// The ways in which a study gives the values of a key.
namespace groutflow {

/// A quantity of any kind, in SI.
struct Measure {
  double value = 0;
  Dimension dimension{};
};

/// Nothing unless `text` is a number with a known unit, or with none.
std::optional<Measure> measure_of(std::string_view text);

std::string with_unit(double value, std::string_view unit);

/// The keys of a range or a distribution.
extern const Key spread_key;

/// Reads one entry under `vary`, and adds to `warnings`.
Parameter read_parameter(YamlNode& entry, bool sampled, std::vector<std::string>& warnings);

/// A parameter for each column of a table whose header names case keys.
std::vector<Parameter> read_table(const std::shared_ptr<const Source>& source,
                                  std::vector<std::string>& warnings);

/// Whether a key's values may differ in kind. A consistency's unit goes with the flow index, which
/// may vary too.
bool may_mix_kinds(std::string_view key);

/// The dimension that most of the values have, if most are quantities.
std::optional<Dimension> common_dimension(const std::vector<std::string>& values);

}  // namespace groutflow
