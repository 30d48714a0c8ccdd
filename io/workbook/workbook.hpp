#pragma once

#include <limits>
#include <vector>

#include "io/workbook/archive.hpp"
#include "io/workbook/cell_formats.hpp"

namespace pugi {
class xml_node;
}

namespace groutflow {

inline constexpr std::size_t largest_sheet_text = 256U << 20U;  ///< bytes
inline constexpr std::size_t most_sheets = 1000;

/// Whether the bytes are those of an Office Open XML workbook (.xlsx or .xlsm), whole or cut short.
bool is_workbook(std::string_view bytes);

/// The worksheets of such a workbook. It throws InputError, and `bytes` must outlive it.
class Workbook {
 public:
  struct Sheet {
    std::string name;
    std::string entry;  ///< in the archive
    bool hidden = false;
  };

  Workbook(std::string_view bytes, const std::string& name);

  [[nodiscard]] const std::vector<Sheet>& sheets() const { return sheets_; }

  /// A sheet as text, with tabs between its cells and with row n on line n. Dates and times are
  /// written as in ISO 8601. A formula gives its stored value, or if it has none, its own text.
  /// Only the first `rows` that hold anything are read.
  [[nodiscard]] std::string text_of(
      const Sheet& sheet, std::size_t rows = std::numeric_limits<std::size_t>::max()) const;

 private:
  void read_strings(const std::string& entry);
  void read_formats(const std::string& entry);
  [[nodiscard]] std::string cell_text(const pugi::xml_node& cell) const;
  void append_row(std::string& text, const pugi::xml_node& row) const;

  Archive archive_;
  std::vector<Sheet> sheets_;
  std::string strings_;                        ///< the shared strings, end to end
  std::vector<std::size_t> string_starts_{0};  ///< with the end of the last
  std::vector<xlsx::CellFormat> formats_;      ///< by the index of a cell's style
  bool from_1904_ = false;
};

}  // namespace groutflow
