#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/errors.hpp"
#include "io/site/hole_survey.hpp"
#include "io/table/cell_numbers.hpp"
#include "models/record/record.hpp"

// Packer tests as files hold them. Functions here throw InputError.
namespace groutflow {

inline constexpr std::size_t largest_water_file = 64U << 20U;  ///< bytes
inline constexpr std::size_t most_water_steps = 100'000;

struct LoggedStep {
  std::optional<double> gauge;
  std::optional<double> effective;
  std::optional<double> rate;
  std::optional<double> stated_lugeon;
  std::optional<double> stated_permeability;
};

/// A result such as <1 or >100.
struct StatedBound {
  Bound side = Bound::none;
  double value = 0;
};

/// A packer test as its file states it. Its depths are measured along the hole.
struct LoggedTest {
  std::string hole;
  std::optional<double> top;
  std::optional<double> base;
  std::optional<double> length;
  std::optional<double> radius;
  std::optional<double> gauge_height;
  std::optional<double> water_table;
  std::optional<double> stated_lugeon;
  std::optional<double> stated_permeability;
  std::vector<LoggedStep> steps;
  std::string words;  ///< its type, status and remarks
  Location where;
  std::shared_ptr<const HoleSurvey> survey{};  ///< null if nothing is said of the hole's direction
  bool vertical_water_table = false;           ///< that depth is vertical, unlike the others
  bool gauge_in_stage = false;                 ///< the gauge is at the middle of the test
  std::string type{};
  std::optional<StatedBound> lugeon_bound{};
  std::optional<StatedBound> permeability_bound{};
  Bound flow_bound = Bound::none;                ///< of a step whose flow is given as a bound
  std::shared_ptr<const ReadColumns> columns{};  ///< of the table that it is from
};

/// The user's description of a file's format, which overrides what the file states.
struct WaterFormat {
  std::string rate_unit;
  std::optional<char> decimal_mark;
};

/// The text of a file, or of the sheet of a workbook that holds its tests.
std::shared_ptr<const Source> water_source(std::string_view bytes, const std::string& name,
                                           const std::string& sheet,
                                           std::vector<std::string>& warnings);

/// Whether a table has the columns of water tests, and if `with_depths`, those of their places.
bool holds_water_tests(const std::shared_ptr<const Source>& source, bool with_depths = false);

/// A table, an AGS file or a DIGGS document.
std::vector<LoggedTest> read_water_tests(const std::shared_ptr<const Source>& source,
                                         const WaterFormat& format,
                                         std::vector<std::string>& warnings);

std::vector<LoggedTest> read_table_tests(const std::shared_ptr<const Source>& source,
                                         const WaterFormat& format,
                                         std::vector<std::string>& warnings);
std::vector<LoggedTest> read_ags_tests(const std::shared_ptr<const Source>& source,
                                       const WaterFormat& format,
                                       std::vector<std::string>& warnings);
std::vector<LoggedTest> read_diggs_tests(const std::shared_ptr<const Source>& source,
                                         const WaterFormat& format,
                                         std::vector<std::string>& warnings);

/// A row of a table: a test with one step.
struct WaterRow {
  LoggedTest test;
  std::string reference;  ///< distinguishes tests in the same zone
  std::optional<double> step;
  std::optional<double> angle{};  ///< of the hole: the number in its column
  std::optional<double> vertical_depth{};
  std::optional<double> volume{};
  std::optional<double> duration{};
};

/// Joins rows with the same hole, zone and reference into tests. If consecutive rows have the same
/// step number, the last is kept. A step number that recurs later starts a new test.
std::vector<LoggedTest> tests_in(std::vector<WaterRow> rows);

}  // namespace groutflow
