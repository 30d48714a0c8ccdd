#include "io/results/xdmf.hpp"

#include <fmt/format.h>

#include <sstream>

namespace groutflow::xdmf {

pugi::xml_node add_element(pugi::xml_node parent, const char* name,
                           std::initializer_list<std::pair<const char*, std::string>> attributes) {
  pugi::xml_node element = parent.append_child(name);
  for (const auto& [key, value] : attributes) element.append_attribute(key) = value.c_str();
  return element;
}

void refer(pugi::xml_node parent, const std::string& place, const char* type,
           const std::string& shape) {
  add_element(parent, "DataItem",
              {{"Format", "HDF"}, {"NumberType", type}, {"Precision", "4"}, {"Dimensions", shape}})
      .text() = place.c_str();
}

Series::Series(std::string name)
    : name_(std::move(name)),
      snapshots_(add_element(
          add_element(document_, "Xdmf", {{"Version", "2.0"}}).append_child("Domain"), "Grid",
          {{"Name", name_}, {"GridType", "Collection"}, {"CollectionType", "Temporal"}})) {}

pugi::xml_node Series::add_snapshot(double time) {
  const pugi::xml_node grid =
      add_element(snapshots_, "Grid", {{"Name", name_}, {"GridType", "Uniform"}});
  add_element(grid, "Time", {{"Value", fmt::format("{}", time)}});
  return grid;
}

std::string Series::text() const {
  std::ostringstream text;
  document_.save(text, " ");
  return text.str();
}

}  // namespace groutflow::xdmf
