#pragma once

#include <memory>
#include <string>
#include <vector>

#include "io/errors.hpp"
#include "models/record/record.hpp"

// Single observations in YAML: docs/guides/records.md. Functions here throw InputError.
namespace groutflow {

struct Key;

inline constexpr std::size_t most_observations = 200;

/// A case key that is known only to lie between two values.
struct KeyRange {
  std::string key;
  Location where;
  double low = 0;
  double high = 0;
  std::string unit;  ///< of `low` and `high`
  double unit_in_si = 1;

  /// Interpolates from `low` (share 0) to `high` (share 1), logarithmically if both are positive
  /// and linearly otherwise.
  [[nodiscard]] double at(double share) const;
  [[nodiscard]] double share_of(double value) const;
  /// "key=value"
  [[nodiscard]] std::string assignment(double value) const;
};

/// "key.path=LOW..HIGH"
KeyRange read_key_range(const std::string& argument);

struct ObservationFile {
  std::vector<Observation> observations;
  std::vector<KeyRange> ranges;
};

ObservationFile read_observations(const std::shared_ptr<const Source>& source);

/// Whether a file is YAML and not a table, by its name or its first key.
bool holds_observations(const std::string& name, std::string_view bytes);

/// The keys of the file, in Markdown.
std::string observation_reference();
/// The key of the whole file.
const Key& observation_file_key();

}  // namespace groutflow
