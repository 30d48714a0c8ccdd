#pragma once

#include <hdf5.h>

#include <array>

#include "models/plane.hpp"

// For source files only: this header includes HDF5, and is not installed.
namespace groutflow::hdf5 {

/// Owns an identifier. `Check` throws if it is not valid.
template <class Check>
class Handle {
 public:
  explicit Handle(hid_t id) : id_(Check()(id)) {}
  ~Handle() { H5Idec_ref(id_); }
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  Handle(Handle&&) = delete;
  Handle& operator=(Handle&&) = delete;

  operator hid_t() const { return id_; }  // NOLINT(google-explicit-constructor)

 private:
  hid_t id_;
};

/// Selects a window as a hyperslab of the dataspace `grid`. Returns a new dataspace of the window's
/// size, or a negative number on failure.
inline hid_t select(hid_t grid, const Window& window) {
  const std::array start{static_cast<hsize_t>(window.y), static_cast<hsize_t>(window.x)};
  const std::array size{static_cast<hsize_t>(window.height), static_cast<hsize_t>(window.width)};
  if (H5Sselect_hyperslab(grid, H5S_SELECT_SET, start.data(), nullptr, size.data(), nullptr) < 0)
    return -1;
  return H5Screate_simple(2, size.data(), nullptr);
}

/// Many cluster file systems have no locks. HDF5 1.12.0 can only be told so by the environment's
/// HDF5_USE_FILE_LOCKING.
inline herr_t leave_unlocked([[maybe_unused]] hid_t access) {
#if H5_VERS_MAJOR == 1 && H5_VERS_MINOR == 12 && H5_VERS_RELEASE == 0
  return 0;
#else
  return H5Pset_file_locking(access, false, true);
#endif
}

inline void start_library() {
  H5dont_atexit();  // every object is closed here, and the library's own clean-up is slow
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

}  // namespace groutflow::hdf5
