#include "io/results/hdf5_reader.hpp"

#include <fmt/format.h>

#include <functional>
#include <numeric>

#include "io/errors.hpp"
#include "io/results/handle.hpp"

namespace groutflow {
namespace {

constexpr std::size_t most_values = 1U << 29U;

constexpr const char* not_hdf5 = "this is not an HDF5 file, or it is damaged";

struct Unreadable : std::exception {};

struct ReadCheck {
  template <class Status>
  Status operator()(Status status) const {
    if (status < 0) throw Unreadable();
    return status;
  }
};

constexpr ReadCheck readable;
using ReadId = hdf5::Handle<ReadCheck>;

std::size_t points_in(hid_t space) {
  const auto count = static_cast<std::size_t>(readable(H5Sget_simple_extent_npoints(space)));
  if (count > most_values) throw Unreadable();
  return count;
}

/// Returns the `count` strings, of fixed or variable length, that `read` puts into a buffer.
std::vector<std::string> texts_of(hid_t type, std::size_t count,
                                  const std::function<herr_t(void*)>& read) {
  if (H5Tget_class(type) != H5T_STRING) throw Unreadable();
  std::vector<std::string> texts;
  if (count == 0) return texts;
  if (readable(H5Tis_variable_str(type)) > 0) {
    std::vector<char*> letters(count);
    readable(read(static_cast<void*>(letters.data())));
    for (char* one : letters) {
      texts.emplace_back(one != nullptr ? one : "");
      H5free_memory(one);
    }
    return texts;
  }
  const std::size_t width = H5Tget_size(type);
  if (width > 8 * most_values / count) throw Unreadable();
  std::string letters(width * count, '\0');
  readable(read(letters.data()));
  for (std::size_t i = 0; i < count; ++i) {
    const std::string_view one = std::string_view(letters).substr(i * width, width);
    texts.emplace_back(one.substr(0, one.find('\0')));
  }
  return texts;
}

}  // namespace

template <class Read>
auto Hdf5Reader::guarded(const std::string& path, const Read& read) const {
  try {
    return has(path) ? read() : decltype(read())();
  } catch (const Unreadable&) {
    fail(fmt::format("{} cannot be read", printable(path)));
  }
}

Hdf5Reader::Hdf5Reader(const std::filesystem::path& path) : name_(printable(path.string(), 4096)) {
  hdf5::start_library();
  const ReadId access(H5Pcreate(H5P_FILE_ACCESS));
  hdf5::leave_unlocked(access);
  file_ = H5Fopen(path.c_str(), H5F_ACC_RDONLY, access);
  std::error_code ignored;
  if (file_ < 0) fail(std::filesystem::exists(path, ignored) ? not_hdf5 : "there is no such file");
}

Hdf5Reader::Hdf5Reader(const std::string& name, std::string_view bytes)
    : name_(printable(name, 4096)) {
  hdf5::start_library();
  const ReadId access(H5Pcreate(H5P_FILE_ACCESS));
  H5Pset_fapl_core(access, 1U << 16U, false);
  H5Pset_file_image(access, const_cast<char*>(bytes.data()), bytes.size());
  // No file on disk can have this name. HDF5 takes two images of one name for the same file.
  const std::string unique = fmt::format("/dev/null/{}", static_cast<const void*>(this));
  file_ = H5Fopen(unique.c_str(), H5F_ACC_RDONLY, access);
  if (file_ < 0) fail(not_hdf5);
}

Hdf5Reader::~Hdf5Reader() { H5Fclose(file_); }

void Hdf5Reader::fail(std::string_view problem) const {
  throw InputError(fmt::format("{}: {}\n  Name a file that groutflow wrote, or write it again.",
                               name_, problem));
}

void Hdf5Reader::require_format(std::string_view format, int newest) const {
  if (text_attribute("format") != format) fail(fmt::format("this is no {}", format));
  if (number_attribute("format_version").value_or(0) > newest)
    throw InputError(fmt::format(
        "{}: a later groutflow wrote this file\n  Use that release to read it.", name_));
}

bool Hdf5Reader::has(const std::string& path) const {
  return H5Lexists(file_, path.c_str(), H5P_DEFAULT) > 0;
}

std::vector<std::string> Hdf5Reader::names(const std::string& group) const {
  return guarded(group, [&] {
    H5G_info_t about{};
    readable(H5Gget_info_by_name(file_, group.c_str(), &about, H5P_DEFAULT));
    std::vector<std::string> found;
    for (hsize_t i = 0; i < about.nlinks; ++i) {
      std::array<char, 1024> name{};
      readable(H5Lget_name_by_idx(file_, group.c_str(), H5_INDEX_NAME, H5_ITER_INC, i, name.data(),
                                  name.size(), H5P_DEFAULT));
      found.emplace_back(name.data());
    }
    return found;
  });
}

std::vector<std::size_t> Hdf5Reader::shape(const std::string& path) const {
  return guarded(path, [&] {
    const ReadId space(H5Dget_space(ReadId(H5Dopen2(file_, path.c_str(), H5P_DEFAULT))));
    std::vector<hsize_t> sizes(
        static_cast<std::size_t>(readable(H5Sget_simple_extent_ndims(space))));
    readable(H5Sget_simple_extent_dims(space, sizes.data(), nullptr));
    return std::vector<std::size_t>(sizes.begin(), sizes.end());
  });
}

std::vector<double> Hdf5Reader::numbers(const std::string& path,
                                        std::optional<std::size_t> count) const {
  return guarded(path, [&] {
    const ReadId dataset(H5Dopen2(file_, path.c_str(), H5P_DEFAULT));
    std::vector<double> values(points_in(ReadId(H5Dget_space(dataset))));
    if (count && values.size() != *count) throw Unreadable();
    if (!values.empty())
      readable(H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
    return values;
  });
}

bool Hdf5Reader::is_dataset(const std::string& path) const {
  return guarded(path, [&] {
    return H5Iget_type(ReadId(H5Oopen(file_, path.c_str(), H5P_DEFAULT))) == H5I_DATASET;
  });
}

Hdf5Reader::Values Hdf5Reader::values_in(const std::string& path) const {
  return guarded(path, [&] {
    const ReadId type(H5Dget_type(ReadId(H5Dopen2(file_, path.c_str(), H5P_DEFAULT))));
    if (H5Tget_class(type) == H5T_STRING) return Values::text;
    return H5Tget_class(type) == H5T_INTEGER ? Values::integers : Values::reals;
  });
}

std::vector<double> Hdf5Reader::block(const std::string& path, const Window& window) const {
  if (shape(path).size() != 2) fail(fmt::format("{} is no grid", printable(path)));
  return guarded(path, [&] {
    const ReadId dataset(H5Dopen2(file_, path.c_str(), H5P_DEFAULT));
    const ReadId whole(H5Dget_space(dataset));
    const ReadId part(hdf5::select(whole, window));
    std::vector<double> values(window.cells());
    readable(H5Dread(dataset, H5T_NATIVE_DOUBLE, part, whole, H5P_DEFAULT, values.data()));
    return values;
  });
}

std::vector<std::string> Hdf5Reader::texts(const std::string& path) const {
  return guarded(path, [&] {
    const ReadId dataset(H5Dopen2(file_, path.c_str(), H5P_DEFAULT));
    const ReadId type(H5Dget_type(dataset));
    return texts_of(type, points_in(ReadId(H5Dget_space(dataset))), [&](void* buffer) {
      return H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, buffer);
    });
  });
}

std::string Hdf5Reader::text(const std::string& path) const {
  const std::vector<std::string> all = texts(path);
  return all.empty() ? "" : all.front();
}

std::string Hdf5Reader::text_attribute(const char* name, const std::string& path) const {
  return guarded(path, [&]() -> std::string {
    if (H5Aexists_by_name(file_, path.c_str(), name, H5P_DEFAULT) <= 0) return "";
    const ReadId attribute(H5Aopen_by_name(file_, path.c_str(), name, H5P_DEFAULT, H5P_DEFAULT));
    const ReadId type(H5Aget_type(attribute));
    const std::vector<std::string> all =
        texts_of(type, points_in(ReadId(H5Aget_space(attribute))),
                 [&](void* buffer) { return H5Aread(attribute, type, buffer); });
    return all.empty() ? "" : all.front();
  });
}

std::optional<double> Hdf5Reader::number_attribute(const char* name,
                                                   const std::string& path) const {
  return guarded(path, [&]() -> std::optional<double> {
    if (H5Aexists_by_name(file_, path.c_str(), name, H5P_DEFAULT) <= 0) return std::nullopt;
    const ReadId attribute(H5Aopen_by_name(file_, path.c_str(), name, H5P_DEFAULT, H5P_DEFAULT));
    if (points_in(ReadId(H5Aget_space(attribute))) != 1) throw Unreadable();
    double value = 0;
    readable(H5Aread(attribute, H5T_NATIVE_DOUBLE, &value));
    return value;
  });
}

}  // namespace groutflow
