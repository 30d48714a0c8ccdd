#pragma once

#include "solver/planar/step.hpp"

namespace groutflow::planar {

struct Pressures {
  Field cells;
  std::vector<double> holes;
};

/// The volume that each cell and each hole of a step fails to account for.
struct Balance {
  std::vector<double> residuals;  ///< by the step's numbering
  std::vector<double> rates;      ///< from each hole
  double error = 0;               ///< the sum of their sizes, over all ranks
  double moved = 0;               ///< the volume that changes place
  double imbalance = 0;   ///< the residuals' sum with their signs: the volume that the step makes
  double compressed = 0;  ///< the volume that the artificial compressibility takes up
};

/// m3/s.
struct Flows {
  EdgeFields edges;
  std::vector<double> links;
  EdgeFields held_back{};  ///< for the State of that name, if grout can slide
};

class Equations {
 public:
  explicit Equations(const Step& step);

  /// Collective.
  [[nodiscard]] Balance balance(const Pressures& at, const std::vector<Control>& controls) const;
  /// Collective. `damping` is a mobility that only the derivatives get.
  void linearise(const Pressures& at, const std::vector<Control>& controls, double damping,
                 Coefficients& matrix) const;
  /// Collective. The derivative of Balance::imbalance by a shift of all the unknown pressures.
  [[nodiscard]] double imbalance_slope(const Pressures& at,
                                       const std::vector<Control>& controls) const;
  /// Collective. Whole for every edge of an owned cell.
  [[nodiscard]] Flows flows(const Pressures& at) const;

  /// What a hole's pump gives in the step, unless it holds a pressure.
  [[nodiscard]] Dual<1> supplied(std::size_t hole, Control control, double pressure) const;

 private:
  /// Four cells round a corner, from the south-west one. The yield law acts on their joint
  /// gradient.
  struct Square {
    std::uint32_t first = 0;
    std::uint32_t edges =
        0;  ///< a bit for each of the south, north, west and east ones that is wet
    double consistency = 0;
    double yield_stress = 0;
  };

  [[nodiscard]] double initial_aperture(const Square& square, std::size_t edge) const;
  template <std::size_t N>
  std::array<Dual<N>, 4> square_flows(const Square& square, const Field& pressure,
                                      double damping) const;
  template <std::size_t N, class Aperture>
  std::array<Dual<N>, 4> flows_through(const Square& square,
                                       const std::array<Dual<N>, 4>& pressures,
                                       const std::array<ApertureMeans<Aperture>, 4>& apertures,
                                       double damping) const;
  [[nodiscard]] Dual<2> link_rate(const Link& link, const Pressures& at, double damping) const;
  /// Calls `use` with each owned wet cell's place, and the volume that it has gained and not by
  /// memory.
  template <class Use>
  void for_storage(const Field& pressure, const Use& use) const;

  /// For one square: half of the flow that Sliding has taken explicitly on each of its edges.
  [[nodiscard]] double explicit_part(const Square& square, std::size_t edge) const;
  /// m3/Pa, of a full cell.
  [[nodiscard]] double compressibility(std::size_t k) const;

  const Step& step_;
  std::array<std::size_t, 4> corners_;
  std::vector<Square> squares_;
};

}  // namespace groutflow::planar
