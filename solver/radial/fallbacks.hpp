#pragma once

#include <array>
#include <cstddef>
#include <string_view>

// What the radial solver does when its first choice fails. Each use is counted in the result.
namespace groutflow::radial {

/// From the innermost to the outermost.
enum class Fallback : std::size_t {
  damped_newton,           ///< a Runge-Kutta stage is solved again, by shorter updates
  backward_euler_at_tip,   ///< a crack's step failed by ESDIRK
  backward_euler_at_rest,  ///< ESDIRK overshot the moment of rest
  other_control,           ///< the pump's first guess had no solution after a discontinuity
  shorter_step,            ///< Newton's method failed on a step
  restart,                 ///< shorter steps did not help, so a discontinuity is assumed
  longer_step,             ///< they did not help after a discontinuity either
  solid_grout,             ///< no step converged, and the run ended because the grout is solid
  shorter_start_up,        ///< the start-up phase failed, or the run ended or slowed too soon
  other_mesh,              ///< the run failed, and was repeated with a quarter more cells
};

inline constexpr auto fallback_names = std::to_array<std::string_view>(
    {"damped_newton", "backward_euler_at_tip", "backward_euler_at_rest", "other_control",
     "shorter_step", "restart", "longer_step", "solid_grout", "shorter_start_up", "other_mesh"});

struct FallbackCounts {
  std::array<int, fallback_names.size()> uses{};

  void count(Fallback fallback) { ++uses.at(static_cast<std::size_t>(fallback)); }

  FallbackCounts& operator+=(const FallbackCounts& other) {
    for (std::size_t i = 0; i < uses.size(); ++i) uses.at(i) += other.uses.at(i);
    return *this;
  }
};

}  // namespace groutflow::radial
