#pragma once

#include "io/record/columns.hpp"
#include "io/text/xml.hpp"

// The grouting records of a DIGGS document. Functions here throw InputError.
namespace groutflow::diggs {

/// The time series of the stage with that name, identifier or number. `stage` may be empty if the
/// document has only one.
const XmlNode& grouting_series(const XmlNode& document, const std::string& stage);

/// The cells point into `series`.
RecordCells series_cells(const XmlNode& series, const RecordFormat& format);

/// Warns if the rows do not add up to the take that the series states.
void check_take(const XmlNode& series, RecordLog& log);

}  // namespace groutflow::diggs
