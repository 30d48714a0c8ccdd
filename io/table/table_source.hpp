#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "io/errors.hpp"

// The text of a table, from a text file or from a sheet of a workbook.
namespace groutflow {

/// Which sheet of a workbook to read.
struct SheetChoice {
  std::string name;         ///< or its number from 1; empty to go by `suits`
  std::string_view option;  ///< how the user gives that name
  /// Scores the first rows of a sheet: zero if they are not the kind of table that is wanted.
  std::function<int(const std::shared_ptr<const Source>&)> suits;
};

/// A sheet is named "FILE[SHEET]", and its lines are its rows. With no name given, the one visible
/// sheet that suits best is read. Throws InputError if several do.
std::shared_ptr<const Source> table_source(std::string_view bytes, const std::string& name,
                                           const SheetChoice& choice,
                                           std::vector<std::string>& warnings);

}  // namespace groutflow
