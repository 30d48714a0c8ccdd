#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/errors.hpp"
#include "io/site/hole_survey.hpp"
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
};

/// The user's description of a file's format, which overrides what the file states.
struct WaterFormat {
  std::string rate_unit;
  std::optional<char> decimal_mark;
};

/// A table, an AGS file or a DIGGS document.
std::vector<LoggedTest> read_water_tests(const std::shared_ptr<const Source>& source,
                                         const WaterFormat& format,
                                         std::vector<std::string>& warnings);

std::vector<LoggedTest> read_ags_tests(const std::shared_ptr<const Source>& source,
                                       const WaterFormat& format);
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
};

/// Joins rows with the same hole, zone and reference into tests. If consecutive rows have the same
/// step number, the last is kept. A step number that recurs later starts a new test.
std::vector<LoggedTest> tests_in(std::vector<WaterRow> rows);

}  // namespace groutflow
