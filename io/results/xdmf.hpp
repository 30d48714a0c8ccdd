#pragma once

#include <pugixml.hpp>
#include <string>

// For source files only: this header includes pugixml, and is not installed.
namespace groutflow::xdmf {

pugi::xml_node add_element(pugi::xml_node parent, const char* name,
                           std::initializer_list<std::pair<const char*, std::string>> attributes);

/// Adds a reference to values of four bytes, at `FILE:/PATH`.
void refer(pugi::xml_node parent, const std::string& place, const char* type,
           const std::string& shape);

/// An index of grids in time.
class Series {
 public:
  explicit Series(std::string name);

  pugi::xml_node add_snapshot(double time);
  [[nodiscard]] std::string text() const;

 private:
  std::string name_;
  pugi::xml_document document_;
  pugi::xml_node snapshots_;
};

}  // namespace groutflow::xdmf
