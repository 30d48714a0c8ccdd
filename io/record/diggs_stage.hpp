#pragma once

#include "io/record/columns.hpp"
#include "io/text/xml.hpp"

// The grouting records of a DIGGS document. Functions here throw InputError.
namespace groutflow::diggs {

struct Series {
  const XmlNode* owner = nullptr;    ///< its GroutStage, if it has one
  const XmlNode* element = nullptr;  ///< an InjectionTimeSeries
  std::string name;
};

/// At least one.
std::vector<Series> all_series(const XmlNode& document);

/// The one with that name or number, or the only one.
Series chosen_series(const XmlNode& document, const std::string& stage);

/// The cells point into `series`.
RecordCells series_cells(const XmlNode& series, const RecordFormat& format,
                         std::vector<std::string>& warnings);

/// Warns if the flow does not add up to the take that the series states.
void check_take(const XmlNode& series, RecordLog& log);

}  // namespace groutflow::diggs
