#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/case/case_file.hpp"
#include "io/text/unit_symbols.hpp"
#include "numerics/sampling.hpp"

// A study: a base case, and the keys that vary. Functions here throw InputError for bad input.
namespace groutflow {

struct Key;

inline constexpr std::size_t most_study_cases = 100'000'000;
inline constexpr std::size_t largest_study_table = 64U << 20U;  ///< bytes

/// A distribution that stands inside one of a list's values.
struct InnerDraw {
  std::size_t value = 0;  ///< the index of that value
  std::string text;       ///< as it stands there
  Distribution distribution;
  std::string unit;
};

struct Parameter {
  std::string key;
  Location where;
  /// Its values in YAML, from a list, a range or a table. An empty one keeps the base's value.
  std::vector<std::string> values;
  std::vector<std::size_t> offsets;  ///< for a table's column: where each value's row stands
  std::optional<Distribution> distribution;  ///< in place of values
  std::string unit;                          ///< of the distribution's numbers
  std::optional<Dimension> dimension;        ///< nothing unless the values are quantities
  std::vector<InnerDraw> draws;              ///< in the order of their text

  /// A number of its range or distribution, in YAML.
  [[nodiscard]] std::string written(double number) const;
  /// The value that a fraction between 0 and 1 picks.
  [[nodiscard]] std::string drawn(double fraction) const;
  /// The SI unit, or "text".
  [[nodiscard]] std::string si_unit() const;
  /// One of its values in SI, or NaN.
  [[nodiscard]] double in_si(std::string_view value) const;
};

struct Study {
  std::string title;
  YamlNode base;
  std::vector<Parameter> parameters;  ///< a table's columns come first
  std::size_t table_columns = 0;
  std::optional<Sampling> sampling;  ///< nothing for the full grid
  bool fields = false;
  std::vector<std::string> warnings;
  std::optional<RecordLog> log;  ///< that the base replays

  [[nodiscard]] std::size_t size() const;
  /// The value of each parameter in a case. In a grid the last one changes fastest.
  [[nodiscard]] std::vector<std::string> values(std::size_t index) const;
  [[nodiscard]] CaseFile case_at(std::size_t index) const;
  [[nodiscard]] bool planar() const;
  /// Equal for studies with the same cases in the same order.
  [[nodiscard]] std::string fingerprint() const;
  /// The same for the contents of the aperture maps that it names. Empty if there are none.
  [[nodiscard]] std::string map_fingerprint() const;
};

/// `overrides` change the base case.
Study load_study(const std::filesystem::path& path, const std::vector<std::string>& overrides,
                 const FileReader& read, const std::string& table_sheet = "");

struct StudyCheck {
  std::size_t checked = 0;
  std::size_t invalid = 0;
  std::string first_problem;
  std::vector<std::string> warnings{};  ///< the first few distinct warnings from the cases
};

/// Reads up to `most` cases from all over the study. Throws if none of them is valid.
StudyCheck check_study(const Study& study, std::size_t most);

/// The keys of a study file, in Markdown.
std::string study_reference();
/// The key of the whole file.
const Key& study_file_key();

}  // namespace groutflow
