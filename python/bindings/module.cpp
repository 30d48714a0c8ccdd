#include "models/version.hpp"
#include "python/bindings/call.hpp"

PYBIND11_MODULE(_core, module) {
  module.doc() = "The compiled part of groutflow. It is internal, and may change in any release.";
  module.attr("version") = std::string(groutflow::program_version());
  groutflow::python::bind_calls(module);
  groutflow::python::bind_files(module);
  groutflow::python::bind_workflows(module);
}
