#pragma once

#include "solver/planar/ages.hpp"
#include "solver/planar/step.hpp"

namespace groutflow::planar {

/// The residuals of a step's volume balance, in m3, for each cell and each hole.
struct Balance {
  std::vector<double> residuals;      ///< by the step's numbering
  std::vector<double> rates;          ///< from each hole
  double residual_norm = 0;           ///< the residuals' 1-norm, over all ranks
  double moved = 0;                   ///< the sum of the cells' absolute changes in storage
  double imbalance = 0;               ///< the residuals' signed sum: the step's volume error
  double compressed = 0;              ///< the volume that the artificial compressibility takes up
  std::vector<Dual<1>> mobilities{};  ///< of the squares with rigid walls, kept for the Jacobian
};

/// The derivatives of the residuals by the Openings of an elastic joint.
struct OpeningDerivatives {
  std::vector<Stencil> cells;  ///< by the step's numbering
  std::vector<double> links;   ///< of the volume that each link carries, by its hole's opening
  std::vector<double> areas;   ///< the part of `cells` that is storage
};

class Equations {
 public:
  explicit Equations(const Step& step);

  /// Collective.
  [[nodiscard]] Balance balance(const Pressures& at, const std::vector<Control>& controls) const;
  /// Assembles the Jacobian at the pressures of `balance`. `damping` is a mobility that is added in
  /// the Jacobian only, and not in the residual. Collective.
  void linearise(const Pressures& at, const Balance& balance, const std::vector<Control>& controls,
                 double damping, Coefficients& matrix, OpeningDerivatives& by_opening) const;
  /// Collective. Adds the change in the residuals that a `change` of the openings makes.
  void add_response(const OpeningDerivatives& by_opening, const Openings& change,
                    const std::vector<Control>& controls, std::span<double> residuals) const;
  /// Collective. The derivative of Balance::imbalance by a shift of all the unknown pressures,
  /// which changes an elastic joint's openings by `response`.
  [[nodiscard]] double imbalance_derivative(const Pressures& at, const Openings& response,
                                            const std::vector<Control>& controls) const;
  /// Collective. The flows are complete on every edge of an owned cell.
  [[nodiscard]] Flows flows(const Pressures& at) const;

  /// The volume that a hole's pump delivers in the step. It does not apply under pressure control.
  [[nodiscard]] Dual<1> supplied(std::size_t hole, Control control, double pressure) const;

 private:
  /// By edge: the weight of the square of its force in that of the wall stress, and the factor of
  /// its flow. Both are zero for an edge that joins no unknowns.
  struct EdgeWeights {
    std::array<double, 4> stress{};
    std::array<double, 4> flow{};
  };
  /// A square whose walls do not move, as in most of a run's time. Its weights hold its apertures.
  struct RigidSquare {
    EdgeWeights weights;
    std::array<std::uint32_t, 4> places{};  ///< of its corners, as by Numbering::place()
  };

  [[nodiscard]] EdgeWeights edge_weights(const Square& square) const;
  [[nodiscard]] bool is_rigid(const Square& square, const Pressures& at) const;
  /// The fall in pressure along each edge of a square whose walls do not move.
  [[nodiscard]] std::array<double, 4> rigid_drops(const Square& square, const Pressures& at) const;
  /// For each of `rigid_squares_`, with the derivative by the square of the wall stress.
  [[nodiscard]] std::vector<Dual<1>> rigid_mobilities(const Pressures& at) const;
  void add_rigid_square(std::size_t square, const Pressures& at, const Dual<1>& mobile,
                        double damping, std::vector<Stencil>& stencils) const;
  /// The flows through the edges of one of `squares_`, given the rigid_mobilities().
  [[nodiscard]] std::array<double, 4> flows_in(std::size_t square, const Pressures& at,
                                               const std::vector<Dual<1>>& mobilities) const;
  [[nodiscard]] double initial_aperture(const Square& square, std::size_t edge) const;
  /// What the body force, and a change of Domain::pressure_origin(), add to the fall in pressure.
  [[nodiscard]] double head_along(const Square& square, std::size_t edge) const;
  /// Whether elastic walls have parted at any of its corners.
  [[nodiscard]] bool jacked(const Square& square, const Pressures& at) const;
  /// For walls that move. The derivatives are by the corners' pressures, and then by their
  /// openings.
  template <std::size_t N>
  std::array<Dual<N>, 4> square_flows(const Square& square, const Pressures& at,
                                      double damping) const;
  template <std::size_t N>
  std::array<Dual<N>, 4> flows_through(const Square& square,
                                       const std::array<Dual<N>, 4>& pressures,
                                       const std::array<ApertureMeans<Dual<N>>, 4>& apertures,
                                       double damping) const;
  /// Adds a square's derivatives to the stencils of its corners, four by four.
  template <std::size_t N>
  void add_square(const Square& square, const Pressures& at, double damping,
                  const std::array<std::vector<Stencil>*, N / 4>& stencils) const;
  /// The derivatives are by the pressures of the hole and of the cell.
  [[nodiscard]] Dual<2> link_rate(const Link& link, const Pressures& at, double damping) const;
  [[nodiscard]] double link_rate_by_opening(const Link& link, const Pressures& at) const;
  /// The link's share of Openings::hole_uptake. Its ring cell stores that grout too.
  [[nodiscard]] double uptake(const Link& link, const Openings& openings) const;
  [[nodiscard]] Dual<2> rate_through(const Link& link, const Dual<2>& drop,
                                     const ApertureMeans<Dual<2>>& aperture) const;
  /// Calls `use` with each owned wet cell's place and its storage term: the change in its volume
  /// and what leaks off, less the history term of BDF2. Its derivatives are by the pressure and by
  /// the opening.
  template <class Use>
  void for_storage(const Pressures& at, const Use& use) const;

  /// For one square: half of the flow that Sliding has taken explicitly on each of its edges.
  [[nodiscard]] double explicit_part(const Square& square, std::size_t edge) const;
  /// The artificial compressibility of a full cell, in m3/Pa.
  [[nodiscard]] double compressibility(std::size_t k) const;

  const Step& step_;
  std::array<std::size_t, 4> corners_;
  std::vector<Square> squares_;
  std::vector<RigidSquare> rigid_squares_;  ///< by square; empty under a local wall law
  std::array<double, 2> heads_;             ///< of the body force over a cell, along each axis
  double compressibility_;                  ///< per unit of volume
};

}  // namespace groutflow::planar
