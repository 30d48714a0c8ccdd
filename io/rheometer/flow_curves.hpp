#pragma once

#include <memory>

#include "io/errors.hpp"
#include "io/table/file_options.hpp"
#include "io/table/heading.hpp"
#include "models/grout/flow_curve.hpp"

// A rheometer's table: docs/guides/rheology.md. Functions here throw InputError.
namespace groutflow {

inline constexpr std::size_t largest_flow_curve_file = 16U << 20U;  ///< bytes
inline constexpr std::size_t most_flow_curve_rows = 100'000;
inline constexpr std::size_t most_flow_curves = 50;

/// Which part is read of a test whose rate rises and falls again.
enum class RateRamp { down, up, both };

/// What the user says of the file. Anything left empty is detected from it.
struct FlowCurveFormat {
  std::string sheet{};
  std::string sample{};
  std::string rate_column{};
  std::string stress_column{};
  std::string age_column{};
  std::string sample_column{};
  std::map<std::string, std::string> units{};  ///< of the rate, the stress and the age
  std::optional<char> decimal_mark{};
  std::optional<RateRamp> ramp{};
};

struct FlowCurveFile {
  Location header;
  std::vector<FlowCurve> curves;  ///< by rising age; if there are several, each has one
  ReadColumns columns{};
};

FlowCurveFormat flow_curve_format(const FileOptions& options);

/// Scores a table by its headings: zero unless it holds a flow curve.
int flow_curve_score(const std::shared_ptr<const Source>& source, const FlowCurveFormat& format);

/// The text of a file, or of the sheet of a workbook that holds its flow curves.
std::shared_ptr<const Source> flow_curve_source(std::string_view bytes, const std::string& name,
                                                const FlowCurveFormat& format,
                                                std::vector<std::string>& warnings);

FlowCurveFile read_flow_curves(const std::shared_ptr<const Source>& source,
                               const FlowCurveFormat& format, std::vector<std::string>& warnings);

}  // namespace groutflow
