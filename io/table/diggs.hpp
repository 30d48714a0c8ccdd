#pragma once

#include <optional>

#include "io/table/layout.hpp"
#include "io/text/quantity.hpp"
#include "io/text/xml.hpp"

// The parts that all DIGGS documents share. Functions here throw InputError.
namespace groutflow::diggs {

/// The element's number in SI, by its `uom`. Nothing if there is no element.
std::optional<double> measure(const XmlNode* element, const Kind& kind);

/// Its name, or else its identifier.
std::string label_of(const XmlNode& element);

/// Splits the text of a list element at white space.
std::vector<std::string_view> words_in(const XmlNode& list);

/// A result set: properties, and their values in rows.
struct ResultSet {
  TableLayout layout;
  TableCells cells;  ///< every column
  char decimal_mark = '.';
};

/// The result set under an element. Its cells point into that element.
ResultSet result_set(const XmlNode& owner);

}  // namespace groutflow::diggs
