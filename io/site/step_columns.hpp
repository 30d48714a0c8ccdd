#pragma once

#include "io/table/layout.hpp"

namespace groutflow {

/// A field sheet may hold a whole test in a row, under headings such as P1, Q1, P2 and Q2. This
/// turns it into a table with a step in each row. Any other table is left as it is.
class StepColumns {
 public:
  /// Throws InputError if the steps' columns differ in their units.
  explicit StepColumns(const TableLayout& table);

  [[nodiscard]] const TableLayout& layout() const { return layout_; }

  /// `cells` holds every column of the first table, and the result points into it.
  [[nodiscard]] TableCells by_step(const TableCells& cells) const;

 private:
  TableLayout layout_;
  /// For each new column, the old one of each step, or one for them all. The last numbers the
  /// steps.
  std::vector<std::vector<std::size_t>> sources_;
  std::size_t steps_ = 1;
};

}  // namespace groutflow
