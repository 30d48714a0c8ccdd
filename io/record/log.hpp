#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/errors.hpp"
#include "models/record/record.hpp"

// A rig's file, read as it stands: docs/guides/records.md. Functions here throw InputError.
namespace groutflow {

inline constexpr std::size_t largest_record_file = 256U << 20U;  ///< bytes

/// What a column may hold. An effective pressure is that at the fracture above the groundwater's.
enum class Role {
  time,
  date,
  pressure,
  effective_pressure,
  rate,
  volume,
  mix,
  return_rate,
  return_volume,
  barometer,
  milliseconds,
  stage
};
inline constexpr std::array<std::string_view, 12> role_names{
    "time", "date",        "pressure",      "effective_pressure", "rate",         "volume",
    "mix",  "return_rate", "return_volume", "barometer",          "milliseconds", "stage"};
inline constexpr auto all_roles = [] {
  std::array<Role, role_names.size()> roles{};
  for (std::size_t i = 0; i < roles.size(); ++i) roles.at(i) = static_cast<Role>(i);
  return roles;
}();

template <class Value>
struct ByRole {
  std::array<Value, role_names.size()> values{};

  Value& operator[](Role role) { return values.at(static_cast<std::size_t>(role)); }
  const Value& operator[](Role role) const { return values.at(static_cast<std::size_t>(role)); }
};

/// The user's description of a file's format. Anything left empty is detected from the file.
struct RecordFormat {
  ByRole<std::string> columns;
  ByRole<std::string> units;
  std::string date_order;
  std::optional<char> decimal_mark;
  std::string stage;
  bool wants_gauge = false;  ///< prefer the gauge pressure to an effective pressure
  std::string sheet{};
  std::optional<bool> absolute_pressure{};
  std::optional<double> atmosphere{};
  std::optional<bool> volume_by_interval{};
};

/// The first row of each run of rows that name one mix.
struct LoggedMix {
  double time = 0;
  std::string name;
  Location where;
};

struct RecordLog {
  std::string name;  ///< of the file
  Record rows;
  bool effective = false;  ///< whether rows.pressure is an effective pressure
  ByRole<std::string> headings;
  std::string unread;  ///< the headings of its other columns
  std::vector<std::string> warnings;
  std::vector<LoggedMix> mixes{};
  ByRole<std::string> units{};
  std::string stage{};  ///< its name, if the file gives one
};

/// The text of a rig's file, or of the sheet of a workbook that holds its record.
std::shared_ptr<const Source> record_source(std::string_view bytes, const std::string& name,
                                            const RecordFormat& format,
                                            std::vector<std::string>& warnings);

/// Reads a table or a DIGGS document. Clock times and dates count from the first row.
RecordLog read_log(const std::shared_ptr<const Source>& source, const RecordFormat& format);

inline constexpr std::size_t most_listed_stages = 2000;

struct StageLog {
  std::string name;
  std::optional<RecordLog> log;
  std::string problem;  ///< why there is no log
};

/// Every stage that answers to `format.stage`. It throws only if none of them can be read.
std::vector<StageLog> read_stage_logs(const std::shared_ptr<const Source>& source,
                                      const RecordFormat& format,
                                      std::vector<std::string>& warnings);

}  // namespace groutflow
