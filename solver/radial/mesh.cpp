#include "solver/radial/mesh.hpp"

#include <cmath>

namespace groutflow::radial {
namespace {

/// Distances from the hole grow as the square of the index, for the logarithmic pressure there, and
/// from the front as its cube, which makes the (R - r)^(1/3) opening of a splitting tip smooth. The
/// small uniform part keeps the last cell of a very fine mesh well above rounding.
double grading(double x) {
  constexpr double even = 1e-3;
  const double rest = 1 - x;
  return 1 - even * rest - (1 - even) * rest * rest * rest * (1 + 3 * x);
}

/// The tip of an elastic crack affects the whole opening, and the error from the last cell falls
/// only as about the square root of that cell's size. Grading with the fourth power of the index
/// keeps the scheme second order.
double crack_grading(double x) {
  constexpr double even = 1e-6;
  const double rest = 1 - x;
  return 1 - even * rest - (1 - even) * rest * rest * rest * rest * (1 + 4 * x);
}

}  // namespace

Mesh::Mesh(int cell_count, bool crack) : faces{0}, points{0} {
  for (int face = 1; face <= cell_count; ++face) {
    const double inner = faces.back();
    const double x = static_cast<double>(face) / cell_count;
    faces.push_back(face == cell_count ? 1 : (crack ? crack_grading : grading)(x));
    // In the last cell the point stands where the tip's opening equals its mean over the cell.
    const double place = face == cell_count ? 1 - 27.0 / 64 : 0.5;
    points.push_back(inner + place * (faces.back() - inner));
  }
  points.push_back(1);
  const double root = std::cbrt(1 - faces[faces.size() - 2]);
  tip_opening = root * root;
}

}  // namespace groutflow::radial
