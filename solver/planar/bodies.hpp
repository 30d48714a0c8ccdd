#pragma once

#include <limits>
#include <vector>

#include "solver/planar/domain.hpp"
#include "solver/planar/state.hpp"

// The separate bodies of grout in the plane, by connected-component labelling.
namespace groutflow::planar {

inline constexpr std::size_t no_body = std::numeric_limits<std::size_t>::max();

/// Cells that hold grout and share a side are one body, and so are those on the ring of one hole.
/// Bodies are numbered in the order of their first cells, by rows, for any number of ranks. An
/// activated hole with no grout on its ring is a body of its own, with no area; these come last.
struct BodyLabels {
  std::size_t count = 0;
  /// Indexed as a Field, ghost cells included. An activated hole's zone and its whole ring have the
  /// hole's body, and any other dry cell has no_body.
  std::vector<std::size_t> of_cell;
  std::vector<std::size_t> of_hole;  ///< no_body until the hole is activated
  std::vector<std::size_t> grouted;  ///< the owned cells that hold grout, by rows
};

/// It reads only which cells hold grout, so the walls may depend on its result. Collective.
BodyLabels label_bodies(const Domain& domain, const State& state);

struct Body {
  double area = 0;  ///< the grouted area
  double volume = 0;
  double radius = 0;               ///< of a disc with that area and the sections of its holes
  Point centroid;                  ///< of the area; the hole's place if there is none yet
  double oldest_age = 0;           ///< in its full cells
  std::vector<std::size_t> holes;  ///< none if it has left its hole behind
};

/// Returns the bodies in the order of their labels, the same on every rank. Collective.
std::vector<Body> measure_bodies(const Domain& domain, const State& state,
                                 const BodyLabels& labels);

/// The radius of a disc with each hole's share of the grouted area. The holes of one body share its
/// area in proportion to their takes. The area of grout that has slid away is credited to the holes
/// whose bodies hold less than they have pumped.
std::vector<double> hole_radii(const Domain& domain, const State& state,
                               const std::vector<Body>& bodies);

/// The owned cells of a hole's zone.
std::vector<std::size_t> zone_cells(const Domain& domain, std::size_t hole);

}  // namespace groutflow::planar
