#include "postproc/hole_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "models/hole_case.hpp"

namespace groutflow {

void WorstHole::add(const Case& alone, std::optional<HoleWarning> warning) {
  add(alone.plane ? alone.plane->holes.front().name : "", std::move(warning));
}

void WorstHole::add(const std::string& name, std::optional<HoleWarning> warning) {
  if (!warning) return;
  // Keep the entries sorted by name, so that the text does not depend on the order of the holes.
  const auto place =
      std::ranges::find_if(found_, [&](const auto& one) { return one.first > name; });
  found_.emplace(place, name, std::move(*warning));
}

std::optional<std::string> WorstHole::text(const Case& c) const {
  return text(hole_count(c) == 1 ? "" : "At hole");
}

std::optional<std::string> WorstHole::text(std::string_view place) const {
  if (found_.empty()) return std::nullopt;
  const auto worst =
      std::ranges::max_element(found_, {}, [](const auto& one) { return one.second.severity; });
  if (place.empty()) return worst->second.text;
  constexpr std::size_t most_named = 8;
  std::string others;
  std::size_t count = 0;
  for (auto one = found_.begin(); one != found_.end(); ++one) {
    if (one != worst && ++count <= most_named)
      others += (count == 1 ? "; also at " : ", ") + one->first;
  }
  if (count > most_named) others += fmt::format(" and {} more", count - most_named);
  return fmt::format("{} ({} {}{}.)", worst->second.text, place, worst->first, others);
}

}  // namespace groutflow
