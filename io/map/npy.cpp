#include <fmt/format.h>

#include <charconv>
#include <fstream>

#include "io/errors.hpp"
#include "io/map/formats.hpp"
#include "io/map/raw_values.hpp"
#include "io/text/strings.hpp"

// NumPy's format: a magic string, a version, the length of a header, that header as a Python
// dictionary, and then the values.
namespace groutflow::maps {
namespace {

constexpr std::size_t longest_header = 65536;

struct Array {
  ValueType type;
  std::size_t offset = 0;
  std::size_t rows = 0;
  std::size_t columns = 0;
  bool by_columns = false;
};

/// The text after a key of the dictionary, between the two marks.
std::string_view entry(std::string_view header, std::string_view key, char opening, char closing) {
  const std::size_t colon = header.find(':', header.find(key));
  const std::size_t start = header.find(opening, colon);
  if (start == std::string_view::npos) return {};
  return header.substr(start + 1, header.find(closing, start + 1) - start - 1);
}

std::size_t count_in(std::string_view text) {
  text = trimmed(text);
  std::size_t count = 0;
  std::from_chars(text.data(), text.data() + text.size(), count);
  return count;
}

Array array_in(const MapFile& file) {
  std::ifstream stream(file.path, std::ios::binary);
  std::string text(longest_header, '\0');
  stream.read(text.data(), std::ssize(text));
  const std::size_t start = text[6] == 1 ? 10 : 12;
  const ValueType length{'u', start - 8, std::endian::native != std::endian::little};
  Array array{.type = {}, .offset = start + static_cast<std::size_t>(length.read(&text[8]))};
  const std::string_view header = std::string_view(text).substr(start, array.offset - start);

  const std::string_view type = entry(header, "descr", '\'', '\'');
  if (type.size() >= 3)
    array.type = {type[1], count_in(type.substr(2)),
                  (type[0] == '>') == (std::endian::native == std::endian::little)};
  if (type.size() < 3 || !array.type.known())
    refuse(file, 0, fmt::format("the array's type is \"{}\"", printable(type)),
           "Save it as integers, or as real numbers of 32 or 64 bits.");
  const std::string_view shape = entry(header, "shape", '(', ')');
  const std::vector<std::string_view> sizes = split(shape, ',');
  if (sizes.size() != 2 || trimmed(sizes[1]).empty())
    refuse(file, 0, fmt::format("the array's shape is ({})", printable(shape)),
           "Save one of two dimensions: rows of y, and columns of x.");
  array.rows = count_in(sizes[0]);
  array.columns = count_in(sizes[1]);
  check_size(file, static_cast<double>(array.columns), static_cast<double>(array.rows));
  array.by_columns = trimmed(entry(header, "fortran_order", ':', ',')) == "True";
  std::error_code ignored;
  if (std::filesystem::file_size(file.path, ignored) <
      array.offset + array.rows * array.columns * array.type.bytes)
    refuse(file, 0, "the array ends too soon", "Copy or save it again.");
  return array;
}

/// An array that is stored by columns is read in bands of rows.
void for_array_rows(const MapFile& file, const Array& array, int first, const UseRow& use) {
  std::ifstream stream(file.path, std::ios::binary);
  const std::size_t size = array.type.bytes;
  const std::size_t band = array.by_columns ? 256 : 1;
  std::vector<char> raw(band * array.columns * size);
  std::vector<double> values(array.columns);
  const auto read = [&](std::size_t from, std::size_t count, std::size_t to) {
    stream.seekg(static_cast<std::streamoff>(array.offset + from * size));
    stream.read(&raw[to * size], static_cast<std::streamsize>(count * size));
  };
  for (auto top = static_cast<std::size_t>(first); top < array.rows; top += band) {
    const std::size_t rows = std::min(band, array.rows - top);
    if (!array.by_columns) read(top * array.columns, array.columns, 0);
    for (std::size_t i = 0; i < array.columns && array.by_columns; ++i)
      read(i * array.rows + top, rows, i * band);
    for (std::size_t row = 0; row < rows; ++row) {
      for (std::size_t i = 0; i < array.columns; ++i)
        values[i] = array.type.read(&raw[(i * band + row) * size]);
      if (!stream || !use(static_cast<int>(top + row), values)) return;
    }
  }
}

}  // namespace

MapSource open_npy(const MapFile& file) {
  return {file, [file, array = array_in(file)](int first, const UseRow& use) {
            for_array_rows(file, array, first, use);
          }};
}

}  // namespace groutflow::maps
