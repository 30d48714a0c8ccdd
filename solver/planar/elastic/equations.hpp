#pragma once

#include "solver/planar/elastic/convolution.hpp"
#include "solver/planar/elastic/tips.hpp"
#include "solver/planar/equations.hpp"

// The volume balance of an elastic crack in one step. A vector of unknowns holds the openings of
// the channel's owned cells, and then the rate from each hole. The pressures follow from the
// openings.
namespace groutflow::planar {

class CrackEquations {
 public:
  /// Collective, as all the rest is.
  CrackEquations(const TimeStep& step, Tips& tips, Convolution& convolution);

  /// Brings the residuals, the Jacobian and the preconditioner up to date. `damping` is a mobility
  /// that is added in the Jacobian only.
  void evaluate(std::span<const double> unknowns, const std::vector<Control>& controls,
                double damping);
  /// Brings only the front, the openings and the pressures up to date.
  void set(std::span<const double> unknowns);

  /// In m3.
  [[nodiscard]] const std::vector<double>& residuals() const { return residuals_; }
  /// The product of the Jacobian with a vector.
  void multiply(std::span<const double> change, std::span<double> product);
  /// The Jacobian with each pressure tied to its own cell's opening alone.
  [[nodiscard]] const Coefficients& preconditioner() const { return preconditioner_; }
  /// Collective. The step's length over the time in which flow evens out the whole crack's
  /// pressure.
  [[nodiscard]] double drainage_number() const;

  /// The sum of the cells' residuals, in which the flows cancel: the volume that the step makes.
  [[nodiscard]] double imbalance(std::span<const double> unknowns);
  /// The same from the linearised equations, where evaluate() was last given `before`. The
  /// derivative is by the logarithm of a factor on all the openings.
  [[nodiscard]] Dual<1> linearised_imbalance(std::span<const double> before,
                                             std::span<const double> unknowns) const;
  /// What each owned cell loses to leak-off.
  [[nodiscard]] Field losses() const;

  [[nodiscard]] const Field& openings() const { return opening_; }
  /// Over the entry pressure, in the channel.
  [[nodiscard]] const Field& pressures() const { return pressure_; }
  [[nodiscard]] double hole_pressure(std::size_t hole) const { return holes_[hole].value; }
  /// The same behind a closed valve. A yield stress that grows there holds the pressure, but cannot
  /// raise it.
  [[nodiscard]] double shut_in_pressure(std::size_t hole) const {
    return std::min(holes_[hole].value, std::max(from_.holes[hole].pressure, round_holes_[hole]));
  }
  [[nodiscard]] const Supply& supply(std::size_t hole) const { return supplies_[hole]; }
  /// In the step, at a rate.
  [[nodiscard]] double take(std::size_t hole, double rate) const;
  [[nodiscard]] Flows flows(std::span<const double> rates) const;

 private:
  /// Gives the channel's cells their openings, and the pressures that those and the tips' need.
  void pressures_for(std::span<const double> openings, const Field& of_tips, Field& opening,
                     Field& pressure);
  /// The volume that each cell of the channel has gained, with its tips' and with what they lose,
  /// beyond BDF2's history.
  [[nodiscard]] std::vector<Dual<1>> storage(std::span<const double> unknowns) const;
  /// The share of its leak-off that a cell with that opening can supply.
  [[nodiscard]] Dual<1> supplied_share(double opening) const;
  [[nodiscard]] Dual<1> lost_in_channel(std::size_t k, double opening) const;
  [[nodiscard]] Dual<1> lost_at_tip(const TipLink& link, double ribbon_opening) const;
  /// Through the south, north, west and east edges of the four cells round a vertex, towards the
  /// east and north. The derivatives are by their pressures, and then by their openings.
  template <std::size_t N>
  [[nodiscard]] std::array<Dual<N>, 4> square_flows(const Square& square, double damping) const;
  void add_square(const Square& square, double damping);
  void add_leak_secants(std::span<const double> openings, double stiffness);
  void add_pump(std::size_t hole, double rate, Control control);
  /// By hole: the means of the pressure and of the opening in the cells that it feeds.
  [[nodiscard]] std::vector<double> at_sources(const Field& pressure, const Field& opening) const;

  const Domain& domain_;
  const State& from_;
  TimeStep time_;
  bool newtonian_;
  Tips& tips_;
  Convolution& convolution_;
  const Numbering& channel_;
  std::array<std::size_t, 4> corners_;
  std::vector<Square> squares_;
  std::vector<std::size_t> loading_;  ///< the tips' open cells, and then those of radial starts
  std::vector<Source> sources_;       ///< of the holes that are linked
  std::vector<Supply> supplies_;
  /// By hole. A crack that is smaller than its cells is far wider at the hole than their mean.
  std::vector<double> least_openings_;

  Field opening_;
  Field pressure_;
  std::vector<Dual<2>> holes_;       ///< their pressures, by the rate and by the opening
  std::vector<double> round_holes_;  ///< the pressures of the cells that they feed
  std::vector<double> residuals_;
  std::vector<Dual<1>> gains_;  ///< storage()
  std::vector<Stencil> by_pressure_;
  std::vector<Stencil> by_opening_;
  std::vector<std::array<double, 2>>
      pumps_;  ///< each hole's equation, by its rate and its pressure
  Coefficients preconditioner_;

  // Room for multiply().
  Field of_tips_;
  Field opening_change_;
  Field pressure_change_;
  std::vector<double> loads_;
};

}  // namespace groutflow::planar
