#include <cmath>

#include "solver/planar/equations.hpp"
#include "solver/planar/tuning.hpp"

// The part of the Equations that reaches beyond a cell's neighbours: the links from the holes, and
// the response to an elastic joint's opening.
namespace groutflow::planar {

Dual<2> Equations::rate_through(const Link& link, const Dual<2>& drop,
                                const ApertureMeans<Dual<2>>& aperture) const {
  const Dual<2> cap = tuning::mobility_cap * step_.unit_mobility * link.sector.conductance(1) *
                      aperture.third * drop;
  const Dual<2> rate =
      link.one_way && drop.value < 0
          ? 0.0
          : link.sector.rate(drop, aperture, tuning::plug_compliance * step_.unit_mobility);
  return std::abs(rate.value) > std::abs(cap.value) ? cap : rate;
}

double Equations::uptake(const Link& link, const Openings& openings) const {
  if (openings.hole_uptake.empty()) return 0;
  const RingCell& ring = *link.ring;
  return ring.angle / step_.domain.wells[ring.hole].angle * openings.hole_uptake[ring.hole];
}

Dual<2> Equations::link_rate(const Link& link, const Pressures& at, double damping) const {
  const std::size_t hole = link.ring->hole;
  const Dual<2> inner = Dual<2>::variable(at.holes[hole], 0);
  const Dual<2> outer = Dual<2>::variable(at.cells[link.ring->cell], 1);
  const ApertureMeans<Dual<2>> aperture =
      with_initial<2>(step_.walls.at_hole(hole),
                      link.ring->apertures.mean() + at.openings.at_hole(hole))
          .between(inner, outer);
  const Dual<2> drop = inner - outer + link.gravity_head;
  return rate_through(link, drop, aperture) + uptake(link, at.openings) +
         drop.apply(0, damping * link.sector.conductance(aperture.third.value));
}

double Equations::link_rate_by_opening(const Link& link, const Pressures& at) const {
  const std::size_t hole = link.ring->hole;
  const Dual<2> aperture =
      Dual<2>::variable(link.ring->apertures.mean() + at.openings.at_hole(hole), 0);
  return rate_through(link, at.holes[hole] - at.cells[link.ring->cell] + link.gravity_head,
                      linear_means(aperture, aperture))
      .slope[0];
}

void Equations::add_response(const OpeningDerivatives& by_opening, const Openings& change,
                             const std::vector<Control>& controls,
                             std::span<double> residuals) const {
  const Grid& grid = step_.domain.grid;
  const std::vector<std::size_t>& cells = step_.numbering.cells();
  for (std::size_t i = 0; i < cells.size(); ++i) {
    for (std::size_t place = 0; place < 9; ++place)
      residuals[i] += by_opening.cells[i][place] * change.cells[grid.around(cells[i], place)];
  }
  std::vector<double> from_holes(controls.size());
  for (std::size_t i = 0; i < step_.links.size(); ++i) {
    const RingCell& ring = *step_.links[i].ring;
    const double volume = by_opening.links[i] * change.holes[ring.hole] +
                          step_.implicit_step * uptake(step_.links[i], change);
    residuals[step_.numbering.place(ring.cell)] -= volume;
    if (controls[ring.hole] != Control::pressure) from_holes[ring.hole] += volume;
  }
  grid.ranks().sum(from_holes);
  for (std::size_t hole = 0; hole < controls.size(); ++hole)
    residuals[cells.size() + hole] += from_holes[hole];
}

}  // namespace groutflow::planar
