#pragma once

#include <memory>
#include <span>
#include <vector>

#include "solver/planar/grid.hpp"

namespace groutflow::planar {

/// The net pressure at the centre of a square cell, for a unit opening of the cell that lies so
/// many `columns` and `rows` away, in a full space. It is in units of E' over the cells' width.
double influence(int columns, int rows);

/// The pressures that a set of openings needs, by the displacement discontinuity method. The sum
/// over the cells is a convolution, which a distributed FFT takes exactly on a window of twice
/// their extent. All of it is collective.
class Convolution {
 public:
  /// Throws if groutflow was built without FFTW.
  Convolution(const Grid& grid, double plane_modulus);
  ~Convolution();
  Convolution(const Convolution&) = delete;
  Convolution& operator=(const Convolution&) = delete;
  Convolution(Convolution&&) = delete;
  Convolution& operator=(Convolution&&) = delete;

  /// Chooses the owned cells that may be open. Some rank must have one.
  void select(std::span<const std::size_t> cells);

  /// Replaces the openings of those cells by their net pressures.
  void apply(std::span<double> values);

  /// Roughly the inverse of apply(): it is exact for a periodic window, so this is a circulant
  /// preconditioner.
  void precondition(std::span<double> values);

  /// Pa/m: what a cell's own opening adds to its pressure.
  [[nodiscard]] double own_stiffness() const { return stiffness_ * influence(0, 0); }

 private:
  class Transform;

  const Grid& grid_;
  double stiffness_;
  std::unique_ptr<Transform> transform_;
};

}  // namespace groutflow::planar
