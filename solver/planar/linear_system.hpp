#pragma once

#include <functional>
#include <memory>
#include <span>

#include "solver/planar/grid.hpp"

namespace groutflow::planar {

/// A cell's coefficients for the 3 by 3 cells round it, by rows.
using Stencil = std::array<double, 9>;
inline constexpr std::size_t centre = 4;
/// Where the neighbours of Grid::neighbours() stand in a Stencil.
inline constexpr std::array<std::size_t, 4> beside{5, 3, 7, 1};

/// Where one corner of a square of four cells stands in the Stencil of another. They go by rows.
constexpr std::size_t place_in_stencil(std::size_t own, std::size_t other) {
  return centre + other / 2 * 3 + other % 2 - own / 2 * 3 - own % 2;
}

/// The unknowns of some cells, numbered across the ranks, with a few more that all ranks share.
class Numbering {
 public:
  /// Collective. `cells` are owned ones, by rising index.
  Numbering(const Grid& grid, std::vector<std::size_t> cells, std::size_t shared);

  [[nodiscard]] const std::vector<std::size_t>& cells() const { return cells_; }
  /// How many cells all the ranks have.
  [[nodiscard]] double total() const { return total_; }
  /// The number of this rank's first cell.
  [[nodiscard]] double first() const { return first_; }
  [[nodiscard]] std::size_t shared() const { return shared_; }
  /// Negative for a cell with no unknown.
  [[nodiscard]] double number(std::size_t k) const { return numbers_[k]; }
  [[nodiscard]] bool has(std::size_t k) const { return numbers_[k] >= 0; }
  /// The place among cells() of an owned cell that has an unknown. Any other's is past the end.
  [[nodiscard]] std::size_t place(std::size_t k) const {
    return numbers_[k] < first_ ? cells_.size() : static_cast<std::size_t>(numbers_[k] - first_);
  }

 private:
  std::vector<std::size_t> cells_;
  Field numbers_;
  double first_ = 0;
  double total_ = 0;  ///< of cells
  std::size_t shared_;
};

/// The two matrix entries that couple an owned cell and a shared unknown.
struct Coupling {
  std::size_t place = 0;
  std::size_t shared = 0;
  double in_cell = 0;
  double in_shared = 0;
};

struct Coefficients {
  std::vector<Stencil> cells;
  std::vector<Coupling> couplings;
  std::vector<double> shared;  ///< their diagonal, the same on every rank
};

/// Solves for a Numbering's unknowns with PETSc. Vectors hold the owned cells, then the shared
/// ones.
class LinearSystem {
 public:
  enum class Kind {
    symmetric,
    diffusion,
    transport,
    non_local,        ///< a Product gives the system, and the matrix only preconditions it
    partly_non_local  ///< the system is the sum of the matrix and a Product
  };

  /// The product of a matrix with a vector.
  using Product = std::function<void(std::span<const double> vector, std::span<double> product)>;

  /// If `corners` is false, the stencils' corner entries are stored only where they are not zero.
  LinearSystem(const Grid& grid, Kind kind, bool corners);
  ~LinearSystem();
  LinearSystem(const LinearSystem&) = delete;
  LinearSystem& operator=(const LinearSystem&) = delete;
  LinearSystem(LinearSystem&&) = delete;
  LinearSystem& operator=(LinearSystem&&) = delete;

  /// Collective. The numbering must outlive the solves for it.
  void renumber(const Numbering& numbering);

  /// Has the solves of this numbering use a factorisation, whatever their size.
  void factorise() { ask_for(Method::direct, 2); }

  /// Collective. Replaces the right-hand side by the solution. False if that has not converged.
  bool solve(const Coefficients& matrix, std::vector<double>& values, double tolerance,
             const Product& product = {});

  /// The mean number of Krylov iterations, over the solves that used no factorisation.
  [[nodiscard]] double iterations() const {
    return iterated_ > 0 ? 1.0 * iterations_ / iterated_ : 0;
  }
  [[nodiscard]] int solves() const { return solves_; }

 private:
  struct Objects;

  /// The preconditioners, from the cheapest. Each gives way to the next where it is slow.
  enum class Method { geometric, algebraic, direct };

  [[nodiscard]] Method cheapest_method() const;
  void ask_for(Method method, int numberings);
  void choose_solver();
  void use_shell_matrix();
  bool iterate(double tolerance);

  const Grid& grid_;
  Kind kind_;
  bool corners_;
  const Numbering* numbering_ = nullptr;
  std::unique_ptr<Objects> objects_;
  int iterations_ = 0;
  int iterated_ = 0;
  int solves_ = 0;
  bool reuse_ = false;  ///< whether the next solve reuses the preconditioner
  int quick_ = 0;       ///< the most iterations after which it does
  Method in_use_ = Method::algebraic;
  Method wanted_ = Method::geometric;
  int wanted_for_ = 0;  ///< more numberings
};

}  // namespace groutflow::planar
