#pragma once

#include <hdf5.h>

#include <cstddef>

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

inline void start_library() {
  H5dont_atexit();  // every object is closed here, and the library's own clean-up is slow
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

}  // namespace groutflow::hdf5
