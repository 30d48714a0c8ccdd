#pragma once

#include "io/rheometer/flow_curves.hpp"
#include "io/table/layout.hpp"

// Which column of a rheometer's table holds what.
namespace groutflow {

/// The two columns of a curve.
struct CurveColumns {
  std::size_t rate = 0;
  std::size_t stress = 0;
  bool is_viscosity = false;    ///< `stress` holds the stress over the rate
  std::optional<double> age{};  ///< that its heading gives
};

struct FlowColumns {
  std::vector<CurveColumns> curves;  ///< several, if each age has a column
  std::optional<std::size_t> age{};
  std::optional<std::size_t> time{};  ///< of each reading, or an age under that name
  std::vector<std::size_t> samples{};
};

/// Two for a shear rate and a stress. A name with "shear" in it adds to that, and so does the lack
/// of a time, which a sheet of raw readings has.
int flow_columns_score(const TableLayout& table, const FlowCurveFormat& format);

/// Throws InputError if the rate or the stress is missing, or if two columns could be the same.
FlowColumns flow_columns(const TableLayout& table, const FlowCurveFormat& format);

}  // namespace groutflow
