#pragma once

#include <vector>

#include "solver/planar/elastic/convolution.hpp"

namespace groutflow::planar {

/// The opening of a joint between elastic walls, under a given load. In each cell the opening and
/// the contact stress are at least zero, and one of them is zero. That is a linear complementarity
/// problem, which a primal-dual active set method solves. All of it is collective.
class Contact {
 public:
  Contact(const Grid& grid, double plane_modulus);

  /// `load` is each owned cell's pressure less its normal stress. `opening` holds a first guess,
  /// and gets the solution, whose stresses err by `tolerance` of the load. False if it cannot.
  bool solve(const Field& load, double tolerance, Field& opening);

  /// For after the grid has changed.
  void forget_cells() { any_open_ = false; }

  /// Whether the last solution is open anywhere.
  [[nodiscard]] bool open() const { return any_open_; }

  /// Replaces a small change of the load by that of the opening, to a relative `tolerance`.
  void respond(Field& change, double tolerance);

 private:
  /// Gives the convolution every cell that is open, or that the load and the opening could part.
  /// False if there is none.
  bool select_candidates(const Field& load, const Field& opening);
  /// Conjugate gradients for the open cells. Adds the opening that the `load` calls for, until the
  /// 2-norm of what is left of that has fallen by `reduction` or is under `floor`.
  void add_opening(std::vector<double> load, double reduction, double floor,
                   std::vector<double>& opening);
  /// The load less what the walls need to stand so open, in each candidate.
  [[nodiscard]] std::vector<double> unbalanced(const Field& load, std::vector<double> opening);

  const Grid& grid_;
  double plane_modulus_;
  Convolution convolution_;
  std::vector<std::size_t> candidates_;
  std::vector<bool> is_open_;  ///< by candidate
  bool any_open_ = false;
};

}  // namespace groutflow::planar
