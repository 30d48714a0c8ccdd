#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <vector>

#include "io/errors.hpp"
#include "io/table/heading.hpp"

// Finds a table of measurements among the titles and remarks of a text. Throws InputError.
namespace groutflow {

inline constexpr std::size_t most_table_rows = 5'000'000;
inline constexpr std::size_t most_table_columns = 1000;
inline constexpr std::size_t most_title_rows = 300;

struct TableLayout {
  Location header;
  std::size_t data = 0;  ///< the offset of the rows
  char separator = ',';
  /// These include any units from a row below the header. If there is no header, the columns are
  /// named by their numbers.
  std::vector<Heading> headings;

  /// The column of that name, or of that number counted from 1.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;
  /// The headings, for a message.
  [[nodiscard]] std::string listing() const;
};

/// The first table whose headings are `wanted`. If there is none, the widest table, so that the
/// caller can say what it lacks.
TableLayout find_table(const std::shared_ptr<const Source>& source,
                       const std::function<bool(const TableLayout&)>& wanted);

/// The text of some columns. Cells point into `source` or into `copies`.
struct TableCells {
  std::shared_ptr<const Source> source;
  std::vector<std::size_t> offsets;                    ///< of each row
  std::vector<std::vector<std::string_view>> columns;  ///< empty where a row has no such cell
  std::deque<std::string> copies;

  [[nodiscard]] Location where(std::size_t row) const { return {source, offsets[row]}; }
};

/// Leaves out rows that hold no digit in any of the first `keys` of `columns`, such as totals and
/// repeated headers, and a last cell that was cut off. Adds a warning if numbers were lost so.
TableCells read_cells(const TableLayout& layout, const std::vector<std::size_t>& columns,
                      std::vector<std::string>& warnings, std::size_t keys = 1);

}  // namespace groutflow
