#pragma once

#include <optional>
#include <string>

#include "models/case.hpp"

namespace groutflow {

struct HoleWarning {
  std::string text;
  double severity = 0;  ///< the greater, the worse; it ranks the holes that have this warning
};

/// Collects the warnings of one check over all holes, or all joints of a stage, and merges them
/// into one message.
class WorstHole {
 public:
  /// `alone` is the hole's own case, from hole_case().
  void add(const Case& alone, std::optional<HoleWarning> warning);
  void add(const std::string& name, std::optional<HoleWarning> warning);

  /// The worst hole's warning. Where the case has several holes, it names that one and any others
  /// that have the warning too.
  [[nodiscard]] std::optional<std::string> text(const Case& c) const;
  /// The same, with names that follow a `place` such as "In joint", unless that is empty.
  [[nodiscard]] std::optional<std::string> text(std::string_view place) const;

 private:
  std::vector<std::pair<std::string, HoleWarning>> found_;
};

}  // namespace groutflow
