#pragma once

#include <filesystem>

#include "io/record/log.hpp"
#include "models/case.hpp"

// Turns a rig's log into the record that a run is compared with, or that drives its pump.
namespace groutflow {

/// Which rows are used where the case gives no start or end.
enum class RecordWindow { all_with_warning, all, automatic };

/// The `record` section of a case.
struct RecordSettings {
  std::filesystem::path file;
  std::optional<Quantity> drive;
  RecordFormat format;
  std::optional<GaugeLine> gauge;
  bool knows_height = false;
  std::optional<double> start;
  std::optional<double> end;
  bool pauses_in_gaps = false;
  std::size_t points = 5000;
  Location where;
  RecordWindow window = RecordWindow::all_with_warning;

  /// Whether the start is found in the record. The user cannot know it, so the case's own times
  /// then stay on the record's clock.
  [[nodiscard]] bool finds_start() const { return window == RecordWindow::automatic && !start; }
};

/// The rows between the start and the end, timed from the start, with the pressure at the fracture
/// and the volume since the start. Throws InputError, and adds to `warnings`.
Record record_of(const RecordLog& log, const RecordSettings& given, const Case& c,
                 std::vector<std::string>& warnings);

/// Starts the case where `record`, which is a part of the log, does: with its clock, with what has
/// been pumped into the hole by then, and with the log's changes of mix. Adds to `warnings`.
void start_within(const RecordLog& log, const Record& record, const RecordSettings& settings,
                  Case& c, std::vector<std::string>& warnings);

/// Makes the pump follow the record to its end, in place of the case's own injection and stops.
/// Throws InputError, and adds to `warnings`.
void replay(const Record& record, const RecordSettings& settings, Case& c,
            std::vector<std::string>& warnings);

}  // namespace groutflow
