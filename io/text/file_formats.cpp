#include "io/text/file_formats.hpp"

#include <array>
#include <utility>

namespace groutflow {
namespace {

using namespace std::string_view_literals;
using Mark = std::pair<std::string_view, std::string_view>;

/// A zip archive names its entries in plain text.
constexpr auto zip_entries =
    std::to_array<Mark>({{"xl/workbook.bin", "a binary Excel workbook (.xlsb)"},
                         {"xl/workbook.xml", "an Excel workbook (.xlsx)"},
                         {"opendocument.spreadsheet", "an OpenDocument spreadsheet (.ods)"},
                         {"opendocument.text", "an OpenDocument text (.odt)"},
                         {"word/document.xml", "a Word document (.docx)"},
                         {"ppt/presentation.xml", "a PowerPoint presentation (.pptx)"},
                         {"Index/Document.iwa", "an Apple Numbers or Pages document"},
                         {".npy", "an archive of NumPy arrays (.npz)"}});

/// An OLE compound file names its streams in UTF-16.
constexpr auto compound_streams =
    std::to_array<Mark>({{"E\0n\0c\0r\0y\0p\0t\0e\0d\0P\0"sv, "a workbook with a password"},
                         {"W\0o\0r\0d\0D\0o\0c\0u\0"sv, "a Word 97-2003 document (.doc)"}});

constexpr auto signatures =
    std::to_array<Mark>({{"%PDF-", "a PDF document"},
                         {"\x89PNG", "a PNG picture"},
                         {"\xFF\xD8\xFF", "a JPEG picture"},
                         {"II*\0"sv, "a TIFF picture"},
                         {"MM\0*"sv, "a TIFF picture"},
                         {"\x1F\x8B", "a file compressed by gzip"},
                         {"7z\xBC\xAF", "a 7-Zip archive"},
                         {"Rar!\x1A", "a RAR archive"},
                         {"\x89HDF", "an HDF5 file"},
                         {"CDF\x01", "a NetCDF file"},
                         {"CDF\x02", "a NetCDF file"},
                         {"\x93NUMPY", "a NumPy array (.npy)"},
                         {"MATLAB 5.0 MAT", "a MATLAB file (.mat)"},
                         {"MATLAB 7.3 MAT", "a MATLAB file (.mat)"},
                         {"PAR1\x15", "a Parquet file"},
                         {"SQLite format 3", "an SQLite database"},
                         {"\0\x01\0\0Standard "sv, "an Access database, such as gINT keeps"},
                         {"TDSm", "a LabVIEW file (.tdms)"},
                         {"\"TOB1\"", "a Campbell logger's binary table (TOB1)"},
                         {"\"TOB3\"", "a Campbell logger's binary table (TOB3)"}});

template <std::size_t count>
std::string_view by_contents(std::string_view bytes, const std::array<Mark, count>& marks,
                             std::string_view otherwise) {
  for (const auto& [mark, name] : marks) {
    if (bytes.find(mark) != std::string_view::npos) return name;
  }
  return otherwise;
}

}  // namespace

bool is_zip(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

std::optional<std::string_view> binary_format(std::string_view bytes) {
  if (is_zip(bytes)) return by_contents(bytes, zip_entries, "a zip archive");
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    return by_contents(bytes, compound_streams, "an Excel 97-2003 workbook (.xls)");
  for (const auto& [mark, name] : signatures) {
    if (bytes.starts_with(mark)) return name;
  }
  return std::nullopt;
}

}  // namespace groutflow
