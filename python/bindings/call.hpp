#pragma once

#include <pybind11/pybind11.h>

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "workflows/collective.hpp"
#include "workflows/frontend.hpp"

// How Python calls a workflow. python/groutflow/_core.pyi describes the classes to Python.
namespace groutflow::python {

namespace py = pybind11;

/// What every workflow is given.
struct Call {
  std::string input;  ///< the name of the case, study or site
  /// The YAML of inputs that were given as dicts, by the names that stand in for their files.
  std::map<std::string, std::string> texts;
  std::vector<std::string> overrides;
  std::optional<int> communicator;
  std::string petsc_options;
  bool in_main_thread = true;  ///< no other receives signals

  /// Gives the `texts`, and any other file by `from_disk`.
  [[nodiscard]] FileReader reader(FileReader from_disk) const;
};

/// Runs `work` while other Python threads go on. Only one such work runs at a time, because PETSc
/// and HDF5 are not thread-safe. It must touch no Python object.
void exclusively(const std::function<void()>& work);

/// The same, with PETSc started. The frontend sends notes to Python's log, and asks to stop when a
/// signal handler raises an exception, which is then raised again after `work` has ended.
void with_petsc(const Call& call, const std::function<void(const Ranks&, const Frontend&)>& work);

/// Bytes that are not UTF-8, as a file's name may have, are replaced.
py::str to_text(std::string_view text);
py::list to_texts(const std::vector<std::string>& texts);

/// For numpy.frombuffer(). The module so uses none of NumPy's C interface, and works with any
/// version of it.
py::bytearray to_buffer(const std::vector<double>& values);

/// Turns C++ exceptions into those of groutflow.errors, and ends PETSc as Python exits.
void bind_calls(py::module_& module);
void bind_files(py::module_& module);
void bind_workflows(py::module_& module);

}  // namespace groutflow::python
