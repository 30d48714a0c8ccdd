#include <fmt/format.h>

#include <cmath>
#include <memory>
#include <span>
#include <utility>

#include "io/map/formats.hpp"
#include "io/map/raw_values.hpp"
#include "io/map/text_lines.hpp"

#ifdef GROUTFLOW_HAS_TIFF
#include <tiffio.h>

// NOLINTBEGIN(cppcoreguidelines-pro-type-vararg): libtiff reads every tag so
namespace groutflow::maps {
namespace {

constexpr std::uint32_t geotiff_pixel_scale = 33550;
constexpr std::uint32_t gdal_no_data = 42113;

struct Close {
  void operator()(TIFF* image) const { TIFFClose(image); }
};
using Image = std::unique_ptr<TIFF, Close>;

[[noreturn]] void refuse_damaged(const MapFile& file) {
  refuse(file, 0, "this TIFF is damaged, or its compression is not known",
         "Save it again, without compression.");
}

Image open_image(const MapFile& file) {
  TIFFSetErrorHandler(nullptr);
  TIFFSetWarningHandler(nullptr);
  Image image(TIFFOpen(file.path.c_str(), "rm"));
  if (!image) refuse_damaged(file);
  return image;
}

template <class Value>
Value tag(TIFF* image, std::uint32_t number) {
  Value value{};
  TIFFGetFieldDefaulted(image, number, &value);
  return value;
}

/// The values of a tag that is not the standard's own.
template <class Value>
std::span<const Value> private_tag(TIFF* image, std::uint32_t number, TIFFDataType type) {
  const TIFFField* field = TIFFFindField(image, number, type);
  std::uint32_t count = 0;
  const Value* values = nullptr;
  if (field == nullptr || TIFFFieldReadCount(field) != TIFF_VARIABLE2 ||
      TIFFGetField(image, number, &count, &values) != 1)
    return {};
  return {values, count};
}

struct Picture {
  ValueType type;
  std::uint32_t columns = 0;
  std::uint32_t rows = 0;
  bool top_first = true;
  double no_data = 0;
};

Picture picture_in(const MapFile& file, TIFF* image) {
  const auto format = tag<std::uint16_t>(image, TIFFTAG_SAMPLEFORMAT);
  const auto bits = tag<std::uint16_t>(image, TIFFTAG_BITSPERSAMPLE);
  const auto orientation = tag<std::uint16_t>(image, TIFFTAG_ORIENTATION);
  constexpr std::array kinds{'?', 'u', 'i', 'f'};  // by the sample format
  Picture picture{{kinds.at(format < kinds.size() ? format : 0), bits % 8 == 0 ? bits / 8U : 0},
                  tag<std::uint32_t>(image, TIFFTAG_IMAGEWIDTH),
                  tag<std::uint32_t>(image, TIFFTAG_IMAGELENGTH),
                  orientation == ORIENTATION_TOPLEFT};
  if (tag<std::uint16_t>(image, TIFFTAG_SAMPLESPERPIXEL) != 1 || !picture.type.known() ||
      tag<std::uint16_t>(image, TIFFTAG_PHOTOMETRIC) == PHOTOMETRIC_PALETTE)
    refuse(file, 0, "this TIFF has colours, or values of an unusual size",
           "Save the apertures themselves, as one grey channel of 8, 16, 32 or 64 bits.");
  if (!picture.top_first && orientation != ORIENTATION_BOTLEFT)
    refuse(file, 0, "this TIFF is stored turned or mirrored", "Save it upright.");
  check_size(file, picture.columns, picture.rows);
  const std::span<const char> text = private_tag<char>(image, gdal_no_data, TIFF_ASCII);
  picture.no_data =
      number_in(std::string_view(text.begin(), std::ranges::find(text, '\0'))).value_or(0);
  return picture;
}

/// The image is read in bands of one row, or of one row of tiles.
void for_image_rows(const MapFile& file, const UseRow& use) {
  const Image image = open_image(file);
  const Picture picture = picture_in(file, image.get());
  const bool tiled = TIFFIsTiled(image.get()) != 0;
  const std::uint32_t width =
      tiled ? tag<std::uint32_t>(image.get(), TIFFTAG_TILEWIDTH) : picture.columns;
  const std::uint32_t height = tiled ? tag<std::uint32_t>(image.get(), TIFFTAG_TILELENGTH) : 1;
  const std::size_t size = std::size_t{width} * height * picture.type.bytes;
  if (size == 0 || 1.0 * height * std::max(width, picture.columns) > most_cells_held ||
      std::cmp_not_equal(tiled ? TIFFTileSize(image.get()) : TIFFScanlineSize(image.get()), size))
    refuse_damaged(file);
  std::vector<char> raw(size);
  std::vector<std::vector<double>> band(std::min(height, picture.rows),
                                        std::vector<double>(picture.columns));
  const auto read_block = [&](std::uint32_t left, std::uint32_t top) {
    if ((tiled ? TIFFReadTile(image.get(), raw.data(), left, top, 0, 0)
               : TIFFReadScanline(image.get(), raw.data(), top)) < 0)
      refuse_damaged(file);
    for (std::size_t row = 0; row < band.size(); ++row) {
      for (std::size_t i = 0; i < std::min(width, picture.columns - left); ++i) {
        const double value = picture.type.read(&raw[(row * width + i) * picture.type.bytes]);
        const bool missing = std::abs(value - picture.no_data) <= 1e-6 * std::abs(picture.no_data);
        band[row][left + i] = missing ? 0 : value;
      }
    }
  };
  for (std::uint32_t row = 0; row < picture.rows; ++row) {
    for (std::uint32_t left = 0; left < picture.columns && row % height == 0; left += width)
      read_block(left, row);
    if (!use(static_cast<int>(picture.top_first ? picture.rows - 1 - row : row),
             band[row % height]))
      return;
  }
}

}  // namespace

MapSource open_tiff(const MapFile& file) {
  MapSource map{file, [file](int /*first*/, const UseRow& use) { for_image_rows(file, use); }};
  const Image image = open_image(file);
  const std::span<const double> scale =
      private_tag<double>(image.get(), geotiff_pixel_scale, TIFF_DOUBLE);
  if (scale.size() >= 2) map.cell = square_cell(file, scale[0], scale[1]);
  // The smaller copies that mapping programs add are no images of their own.
  if (TIFFReadDirectory(image.get()) == 1 &&
      (tag<std::uint32_t>(image.get(), TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) == 0)
    refuse(file, 0, "this TIFF is a stack of images", "Save the one that holds the apertures.");
  return map;
}

}  // namespace groutflow::maps
// NOLINTEND(cppcoreguidelines-pro-type-vararg)

#else

groutflow::MapSource groutflow::maps::open_tiff(const MapFile& file) {
  refuse(file, 0, "this is a TIFF, and groutflow was built without libtiff",
         "Install it and build groutflow again, or save the map as a text grid.");
}

#endif
