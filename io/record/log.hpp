#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/errors.hpp"
#include "models/record/record.hpp"

// A rig's file, read as it stands: docs/records.md. Functions here throw InputError.
namespace groutflow {

inline constexpr std::size_t largest_record_file = 256U << 20U;  ///< bytes

/// What a column may hold. An effective pressure is that at the fracture above the groundwater's.
enum class Role { time, date, pressure, effective_pressure, rate, volume, mix };
inline constexpr std::array<std::string_view, 7> role_names{
    "time", "date", "pressure", "effective_pressure", "rate", "volume", "mix"};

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
};

/// Reads a table or a DIGGS document. Clock times and dates count from the first row.
RecordLog read_log(const std::shared_ptr<const Source>& source, const RecordFormat& format);

}  // namespace groutflow
