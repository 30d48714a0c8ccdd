#pragma once

#include <array>
#include <optional>
#include <string_view>

// How hard a stage may be pumped.
namespace groutflow {

/// In a tie the earlier hazard governs, because a joint that grows as soon as it opens is more
/// serious than one that only opens.
enum class Hazard { uplift, joint_growth, normal_stress };
inline constexpr std::array hazards{Hazard::uplift, Hazard::joint_growth, Hazard::normal_stress};

/// As keys and JSON spell it.
inline std::string_view name(Hazard hazard) {
  constexpr std::array names{"uplift", "joint_growth", "normal_stress"};
  return names.at(static_cast<std::size_t>(hazard));
}

struct Caution {
  double safety_factor = 1;
  std::array<bool, hazards.size()> heeded{true, true, true};

  [[nodiscard]] bool heeds(Hazard hazard) const {
    return heeded.at(static_cast<std::size_t>(hazard));
  }
};

struct StageLimits {
  std::array<std::optional<double>, hazards.size()> pressures;  ///< those that are known
  std::optional<double> gin;                                    ///< by uplift
  Caution caution;

  std::optional<double>& operator[](Hazard hazard) {
    return pressures.at(static_cast<std::size_t>(hazard));
  }
  const std::optional<double>& operator[](Hazard hazard) const {
    return pressures.at(static_cast<std::size_t>(hazard));
  }

  [[nodiscard]] bool heeds(Hazard hazard) const { return caution.heeds(hazard); }

  /// With the safety factor. Nothing for a limit that is not known or not heeded.
  [[nodiscard]] std::optional<double> allowed(Hazard hazard) const {
    const std::optional<double>& limit = (*this)[hazard];
    return limit && heeds(hazard) ? std::optional(*limit / caution.safety_factor) : std::nullopt;
  }

  [[nodiscard]] std::optional<Hazard> governing() const {
    std::optional<Hazard> lowest;
    for (const Hazard hazard : hazards) {
      if (allowed(hazard) && (!lowest || allowed(hazard) < allowed(*lowest))) lowest = hazard;
    }
    return lowest;
  }

  [[nodiscard]] std::optional<double> allowed_pressure() const {
    const std::optional<Hazard> hazard = governing();
    return hazard ? allowed(*hazard) : std::nullopt;
  }

  [[nodiscard]] std::optional<double> allowed_gin() const {
    return gin && heeds(Hazard::uplift) ? std::optional(*gin / caution.safety_factor)
                                        : std::nullopt;
  }
};

}  // namespace groutflow
