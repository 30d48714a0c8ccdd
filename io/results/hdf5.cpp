#include "io/results/hdf5.hpp"

#include <mpi.h>

#include <algorithm>
#include <limits>
#include <type_traits>
#include <utility>

#include "io/errors.hpp"
#include "io/results/handle.hpp"

namespace groutflow {
namespace {

static_assert(std::is_same_v<hid_t, std::int64_t>, "HDF5 1.10 or later is needed");

struct WriteCheck {
  template <class Status>
  Status operator()(Status status) const {
    if (status >= 0) return status;
    throw OutputError(
        "the HDF5 library could not write its file\n  The disk, the quota or the memory may be "
        "full.");
  }
};

constexpr WriteCheck checked;
using Id = hdf5::Handle<WriteCheck>;
using hdf5::start_library;

hid_t new_text_type(std::size_t size = H5T_VARIABLE) {
  const hid_t type = checked(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, size));
  checked(H5Tset_cset(type, H5T_CSET_UTF8));
  return type;
}

void set_attribute(hid_t object, const char* name, hid_t type, const void* value) {
  const Id space(H5Screate(H5S_SCALAR));
  const Id attribute(H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, type, value));
}

/// Parallel HDF5 cannot write variable-length strings, so a shared file gets fixed-length ones.
void set_text(hid_t object, const char* name, const std::string& text, bool shared) {
  const char* letters = text.c_str();
  set_attribute(object, name, Id(new_text_type(shared ? text.size() + 1 : H5T_VARIABLE)),
                shared ? static_cast<const void*>(letters) : static_cast<const void*>(&letters));
}

hid_t new_link_rules() {
  const hid_t links = checked(H5Pcreate(H5P_LINK_CREATE));
  checked(H5Pset_create_intermediate_group(links, 1));
  return links;
}

hid_t new_file(const std::filesystem::path& path, hid_t access, std::size_t user_block = 0) {
  checked(hdf5::leave_unlocked(access));
  const Id creation(H5Pcreate(H5P_FILE_CREATE));
  checked(H5Pset_userblock(creation, user_block));
  return checked(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, creation, access));
}

std::vector<float> to_floats(const std::vector<double>& values) {
  std::vector<float> floats(values.size());
  std::ranges::transform(values, floats.begin(), to_float);
  return floats;
}

Hdf5Image::Shape shape_of(const PlaneGrid& grid) {
  return {static_cast<std::size_t>(grid.rows), static_cast<std::size_t>(grid.columns)};
}

hid_t new_space(const PlaneGrid& grid) {
  const std::array sizes{static_cast<hsize_t>(grid.rows), static_cast<hsize_t>(grid.columns)};
  return H5Screate_simple(2, sizes.data(), nullptr);
}

/// Calls `use` with bands of a window's rows that are small enough to hold in memory.
template <class Use>
void for_bands(const Window& window, const Use& use) {
  constexpr int cells_in_band = 1 << 18;
  const int rows = std::max(cells_in_band / window.width, 1);
  for (int row = window.y; row < window.y + window.height; row += rows)
    use(Window{window.x, row, window.width, rows}.within(window));
}

}  // namespace

float to_float(double value) {
  constexpr double largest = std::numeric_limits<float>::max();
  return static_cast<float>(std::clamp(value, -largest, largest));
}

Hdf5Image::Hdf5Image() {
  start_library();
  const Id access(H5Pcreate(H5P_FILE_ACCESS));
  checked(H5Pset_fapl_core(access, 1U << 16U, false));
  // The driver tries to open a file of this name first. No file can have it.
  file_ = checked(H5Fcreate("/dev/null/result", H5F_ACC_TRUNC, H5P_DEFAULT, access));
}

Hdf5Image::Hdf5Image(const std::filesystem::path& path) {
  start_library();
  file_ = new_file(path, Id(H5Pcreate(H5P_FILE_ACCESS)));
}

Hdf5Image::Hdf5Image(const std::filesystem::path& path, int communicator, std::size_t user_block) {
  start_library();
  int ranks = 1;
  MPI_Comm_size(MPI_Comm_f2c(communicator), &ranks);
  shared_ = ranks > 1;
  const Id access(H5Pcreate(H5P_FILE_ACCESS));
#ifdef H5_HAVE_PARALLEL
  if (shared_) checked(H5Pset_fapl_mpio(access, MPI_Comm_f2c(communicator), MPI_INFO_NULL));
#else
  if (shared_)
    throw OutputError(
        "this groutflow was built with a serial HDF5\n  Run a planar case on one rank, or build "
        "with a parallel HDF5.");
#endif
  file_ = new_file(path, access, user_block);
}

Hdf5Image::~Hdf5Image() {
  if (file_ >= 0) H5Fclose(file_);
}

void Hdf5Image::close() { checked(H5Fclose(std::exchange(file_, -1))); }

void Hdf5Image::write_padded(const Label& label, std::string_view letters, std::size_t width) {
  const Id type(new_text_type(width));
  checked(H5Tset_strpad(type, H5T_STR_NULLPAD));
  write(label, type, letters.data(), {letters.size() / width});
}

void Hdf5Image::label_as(std::int64_t dataset, const Label& label) const {
  set_text(dataset, "units", label.units, shared_);
  if (!label.description.empty()) set_text(dataset, "description", label.description, shared_);
}

void Hdf5Image::write(const Label& label, std::int64_t type, const void* data, const Shape& shape,
                      const Window* window, const std::function<void(std::int64_t)>& more) {
  const std::vector<hsize_t> sizes(shape.begin(), shape.end());
  const Id space(H5Screate_simple(static_cast<int>(sizes.size()), sizes.data(), nullptr));
  const Id dataset(H5Dcreate2(file_, label.path.c_str(), type, space, Id(new_link_rules()),
                              H5P_DEFAULT, H5P_DEFAULT));
  if (H5Sget_simple_extent_npoints(space) > 0) {
    // Text is converted through two buffers, of a megabyte each unless they are sized.
    const Id transfer(H5Pcreate(H5P_DATASET_XFER));
    checked(H5Pset_buffer(transfer, 4096, nullptr, nullptr));
#ifdef H5_HAVE_PARALLEL
    if (shared_) checked(H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE));
#endif
    const Id memory(window != nullptr ? hdf5::select(space, *window) : H5Scopy(space));
    const double nothing = 0;  // HDF5 refuses a null pointer even for an empty window
    checked(H5Dwrite(dataset, type, memory, space, transfer, data != nullptr ? data : &nothing));
  }
  if (more) more(dataset);
  label_as(dataset, label);
}

void Hdf5Image::write(const Label& label, std::span<const double> values, const PlaneGrid& grid,
                      const Window& window) {
  write(label, H5T_NATIVE_DOUBLE, values.data(), shape_of(grid), &window);
}

std::size_t Hdf5Image::stored_cells(const PlaneFields::Field& field, const PlaneFields& all,
                                    const PlaneGrid& grid) {
  const std::size_t whole = grid.whole().cells();
  return field.dry_value && 2 * all.extent.cells() < whole ? all.extent.cells() : whole;
}

void Hdf5Image::write(const Label& label, const PlaneFields::Field& field, const PlaneFields& all,
                      const PlaneGrid& grid) {
  if (stored_cells(field, all, grid) < grid.whole().cells())
    return write_wet_part(label, field, all, grid);
  // Each rank writes its dry cells by itself.
  const auto write_dry = [&](hid_t dataset) {
    const Id space(H5Dget_space(dataset));
    for (const Window& part : all.dry) {
      for_bands(part, [&](const Window& band) {
        const Id memory(hdf5::select(space, band));
        checked(H5Dwrite(dataset, H5T_NATIVE_FLOAT, memory, space, H5P_DEFAULT,
                         to_floats(field.dry_values(band)).data()));
      });
    }
  };
  write(label, H5T_NATIVE_FLOAT, to_floats(field.values).data(), shape_of(grid), &all.window,
        write_dry);
}

void Hdf5Image::write_wet_part(const Label& label, const PlaneFields::Field& field,
                               const PlaneFields& all, const PlaneGrid& grid) {
  const std::string stored = "/" + std::string(wet_group) + label.path;
  const Window own = all.window.counted_from(all.extent);
  write({stored, label.units, ""}, H5T_NATIVE_FLOAT, to_floats(field.values).data(),
        shape_of({all.extent.width, all.extent.height, grid.cell}), &own);

  const Id space(new_space(grid));
  const Id wet(hdf5::select(space, all.extent));
  const Id layout(H5Pcreate(H5P_DATASET_CREATE));
  const float dry = to_float(field.dry_value.value());
  checked(H5Pset_fill_value(layout, H5T_NATIVE_FLOAT, &dry));
  checked(H5Pset_virtual(layout, space, ".", stored.c_str(), wet));  // "." is this file
  label_as(Id(H5Dcreate2(file_, label.path.c_str(), H5T_NATIVE_FLOAT, space, H5P_DEFAULT, layout,
                         H5P_DEFAULT)),
           label);
}

void Hdf5Image::copy(const Label& label, std::int64_t source, const std::string& path) {
  const Id dataset(H5Dopen2(source, path.c_str(), H5P_DEFAULT));
  const Id layout(H5Dget_create_plist(dataset));
  if (H5Pget_layout(layout) == H5D_VIRTUAL) {
    copy_wet_part(label, dataset, layout);
  } else {
    const Id options(H5Pcreate(H5P_OBJECT_COPY));
    checked(H5Pset_copy_object(options, H5O_COPY_WITHOUT_ATTR_FLAG));
    checked(
        H5Ocopy(source, path.c_str(), file_, label.path.c_str(), options, Id(new_link_rules())));
  }
  label_as(Id(H5Dopen2(file_, label.path.c_str(), H5P_DEFAULT)), label);
}

void Hdf5Image::copy_wet_part(const Label& label, std::int64_t source, std::int64_t layout) {
  const Id space(H5Dget_space(source));
  std::array<hsize_t, 2> chunk{};
  checked(H5Sget_simple_extent_dims(space, chunk.data(), nullptr));
  for (hsize_t& size : chunk) size = std::min<hsize_t>(size, 64);
  float dry = 0;
  checked(H5Pget_fill_value(layout, H5T_NATIVE_FLOAT, &dry));
  const Id chunked(H5Pcreate(H5P_DATASET_CREATE));
  checked(H5Pset_chunk(chunked, 2, chunk.data()));
  checked(H5Pset_fill_value(chunked, H5T_NATIVE_FLOAT, &dry));
  const Id copied(H5Dcreate2(file_, label.path.c_str(), H5T_NATIVE_FLOAT, space,
                             Id(new_link_rules()), chunked, H5P_DEFAULT));

  std::array<hsize_t, 2> first{};
  std::array<hsize_t, 2> last{};
  checked(H5Sget_select_bounds(Id(H5Pget_virtual_vspace(layout, 0)), first.data(), last.data()));
  const Window wet{static_cast<int>(first[1]), static_cast<int>(first[0]),
                   static_cast<int>(last[1] - first[1] + 1),
                   static_cast<int>(last[0] - first[0] + 1)};
  for_bands(wet, [&](const Window& band) {
    const Id memory(hdf5::select(space, band));
    std::vector<float> values(band.cells());
    checked(H5Dread(source, H5T_NATIVE_FLOAT, memory, space, H5P_DEFAULT, values.data()));
    checked(H5Dwrite(copied, H5T_NATIVE_FLOAT, memory, space, H5P_DEFAULT, values.data()));
  });
}

void Hdf5Image::write(const Label& label, std::span<const double> values, const Shape& shape) {
  write(label, H5T_NATIVE_DOUBLE, values.data(), shape);
}

void Hdf5Image::write(const Label& label, std::span<const float> values, const Shape& shape) {
  write(label, H5T_NATIVE_FLOAT, values.data(), shape);
}

void Hdf5Image::write(const Label& label, std::span<const std::int32_t> values,
                      const Shape& shape) {
  write(label, H5T_NATIVE_INT32, values.data(), shape);
}

void Hdf5Image::write(const Label& label, const std::string& text) {
  const char* letters = text.c_str();
  write(label, Id(new_text_type()), static_cast<const void*>(&letters), {});
}

void Hdf5Image::write(const Label& label, const std::vector<std::string>& texts) {
  std::vector<const char*> letters;
  letters.reserve(texts.size());
  for (const std::string& text : texts) letters.push_back(text.c_str());
  write(label, Id(new_text_type()), static_cast<const void*>(letters.data()), {texts.size()});
}

void Hdf5Image::set(const char* name, const std::string& text) {
  set_text(file_, name, text, shared_);
}

void Hdf5Image::set(const char* name, int value) {
  set_attribute(file_, name, H5T_NATIVE_INT, &value);
}

void Hdf5Image::set(const char* name, double value) {
  set_attribute(file_, name, H5T_NATIVE_DOUBLE, &value);
}

std::string_view Hdf5Image::bytes() const {
  checked(H5Fflush(file_, H5F_SCOPE_GLOBAL));
  // The driver's handle points to its buffer. Copying that would cost as much as the solve.
  void* handle = nullptr;
  checked(H5Fget_vfd_handle(file_, H5P_DEFAULT, &handle));
  return {*static_cast<const char**>(handle),
          static_cast<std::size_t>(checked(H5Fget_file_image(file_, nullptr, 0)))};
}

}  // namespace groutflow
