#include "solver/planar/elastic/equations.hpp"

#include <algorithm>
#include <cmath>

#include "solver/petsc/log.hpp"
#include "solver/planar/pumps.hpp"
#include "solver/planar/tuning.hpp"

namespace groutflow::planar {
namespace {

/// The corners at the two ends of a square's edges. They are numbered by rows.
constexpr std::array<std::array<std::size_t, 2>, 4> ends{{{0, 1}, {2, 3}, {0, 2}, {1, 3}}};

/// The opening on the edge between two cells. Out of the thinner it is their harmonic mean, so that
/// the flow cannot empty that cell.
template <class Number>
Number edge_opening(const Number& upstream, const Number& downstream) {
  const Number mean = 0.5 * (upstream + downstream);
  return upstream.value >= downstream.value ? mean : upstream * downstream / mean;
}

/// From a hole's wall to the radius at which radial flow has the pressure of the cells that it
/// feeds. The derivatives, by the rate and by the opening, are differences.
Dual<2> fall_at_hole(const Domain& domain, const Well& well, const Rheology& grout, double rate,
                     double opening) {
  const Sector disc(
      domain.definition.borehole.radius, well.equivalent_radius, 2 * pi,
      [&grout](double /*radius*/) { return grout; }, [](double /*radius*/) { return 1.0; });
  if (rate <= 0) return disc.drop(0, opening);
  constexpr double nudge = 1e-7;
  Dual<2> fall = disc.drop(rate, opening);
  fall.slope = {(disc.drop(rate * (1 + nudge), opening) - fall.value) / (nudge * rate),
                (disc.drop(rate, opening * (1 + nudge)) - fall.value) / (nudge * opening)};
  return fall;
}

}  // namespace

CrackEquations::CrackEquations(const Domain& domain, const State& from, const Bdf2& time,
                               const Rheology& grout, Tips& tips, Convolution& convolution)
    : domain_(domain),
      from_(from),
      time_(time),
      grout_(grout),
      newtonian_(domain.definition.grout.newtonian()),
      tips_(tips),
      convolution_(convolution),
      channel_(tips.channel()),
      corners_{0, 1, domain.grid.stride(), domain.grid.stride() + 1},
      opening_(domain.grid.field()),
      pressure_(opening_),
      holes_(from.holes.size()),
      pumps_(from.holes.size()),
      of_tips_(opening_),
      opening_change_(opening_),
      pressure_change_(opening_),
      loads_(tips.open_cells().size()) {
  convolution.select(tips.open_cells());
  std::vector<bool> begins_square(opening_.size());
  for (const std::size_t k : channel_.cells()) {
    for (const std::size_t corner : corners_) begins_square[k - corner] = true;
  }
  for (std::size_t k = 0; k < begins_square.size(); ++k) {
    if (begins_square[k]) squares_.push_back(k);
  }
  for (std::size_t hole = 0; hole < from.holes.size(); ++hole)
    supplies_.push_back(supply_of(domain.wells[hole], from.holes[hole], from.time, time.size));
}

double CrackEquations::take(std::size_t hole, double rate) const {
  return time_.implicit_step * rate + time_.history_coefficient * from_.holes[hole].volume_change;
}

void CrackEquations::pressures_for(std::span<const double> openings, const Field& of_tips,
                                   Field& opening, Field& pressure) {
  const std::vector<std::size_t>& cells = tips_.open_cells();
  const std::size_t own = channel_.cells().size();
  for (std::size_t i = 0; i < cells.size(); ++i)
    loads_[i] = opening[cells[i]] = i < own ? openings[i] : of_tips[cells[i]];
  convolution_.apply(loads_);
  for (std::size_t i = 0; i < own; ++i) pressure[cells[i]] = loads_[i];
  domain_.grid.update_ghosts(opening);
  domain_.grid.update_ghosts(pressure);
}

std::vector<double> CrackEquations::at_sources(const Field& pressure, const Field& opening) const {
  std::vector<double> means(2 * holes_.size());
  for (const Source& source : domain_.sources) {
    means[2 * source.hole] += source.share * pressure[source.cell];
    means[2 * source.hole + 1] += source.share * opening[source.cell];
  }
  domain_.grid.ranks().sum(means);
  return means;
}

void CrackEquations::set(std::span<const double> unknowns) {
  const LogScope logged(LogEvent::planar_residual);
  tips_.follow(unknowns);
  tips_.sum_by_tip(
      of_tips_, [](const RibbonCell& /*cell*/, const TipLink& link) { return link.opening.value; });
  pressures_for(unknowns, of_tips_, opening_, pressure_);
  if (!domain_.added_stress.empty()) {
    for (const std::size_t k : channel_.cells()) pressure_[k] += domain_.added_stress[k];
    domain_.grid.update_ghosts(pressure_);
  }
  const std::vector<double> means = at_sources(pressure_, opening_);
  for (std::size_t hole = 0; hole < holes_.size(); ++hole)
    holes_[hole] = means[2 * hole] + fall_at_hole(domain_, domain_.wells[hole], grout_,
                                                  unknowns[channel_.cells().size() + hole],
                                                  means[2 * hole + 1]);
}

std::vector<Dual<1>> CrackEquations::storage(std::span<const double> unknowns) const {
  const auto explicit_volume = [this](std::size_t k) {
    return from_.volume[k] + time_.history_coefficient * from_.volume_change[k];
  };
  std::vector<Dual<1>> gains(channel_.cells().size());
  for (std::size_t i = 0; i < gains.size(); ++i) {
    const std::size_t k = channel_.cells()[i];
    gains[i] = from_.available_area[k] * Dual<1>::variable(unknowns[i], 0) - explicit_volume(k);
  }
  for (const RibbonCell& cell : tips_.ribbon()) {
    for (const TipLink& link : cell.links)
      gains[cell.place] += from_.available_area[link.tip] * link.opening -
                           link.earlier_share * explicit_volume(link.tip);
  }
  return gains;
}

Dual<1> CrackEquations::imbalance(std::span<const double> unknowns) {
  tips_.follow(unknowns);
  const std::vector<Dual<1>> gains = storage(unknowns);
  std::array<double, 2> sums{};
  for (std::size_t i = 0; i < gains.size(); ++i)
    sums = {sums[0] + gains[i].value, sums[1] + gains[i].slope[0] * unknowns[i]};
  domain_.grid.ranks().sum(sums);
  for (const double rate : unknowns.subspan(gains.size())) sums[0] -= time_.implicit_step * rate;
  return Dual<1>::variable(0, 0).apply(sums[0], sums[1]);
}

// As between rigid walls, the flow law acts on one gradient for the whole square, and each edge has
// half of its flow from each of its two squares.
template <std::size_t N>
std::array<Dual<N>, 4> CrackEquations::square_flows(std::size_t first, double damping) const {
  const double cell = domain_.plane.grid.cell;
  std::array<Dual<N>, 4> flows{};     // for a unit mobility, at first
  std::array<Dual<N>, 2> stresses{};  // the sums of their squares, by axis
  std::array<double, 2> edges{};
  for (std::size_t edge = 0; edge < 4; ++edge) {
    const auto [a, b] = ends[edge];
    const std::size_t behind = first + corners_[a];
    const std::size_t ahead = first + corners_[b];
    if (!channel_.has(behind) || !channel_.has(ahead)) continue;
    const Dual<N> fall = Dual<N>::variable(pressure_[behind], a) -
                         Dual<N>::variable(pressure_[ahead], b) +
                         cell * domain_.body_force[edge / 2];
    const Dual<N> own = Dual<N>::variable(opening_[behind], 4 + a);
    const Dual<N> other = Dual<N>::variable(opening_[ahead], 4 + b);
    const Dual<N> opening = fall.value >= 0 ? edge_opening(own, other) : edge_opening(other, own);
    const Dual<N> force = opening * fall;
    flows[edge] = opening * opening * force / 24;
    if (!newtonian_) stresses[edge / 2] += force * force / (4 * cell * cell);
    edges[edge / 2] += 1;
  }
  if (newtonian_) {
    for (Dual<N>& flow : flows) flow = flow / grout_.consistency;
    return flows;
  }
  const Dual<N> stress =
      stresses[0] / std::max(edges[0], 1.0) + stresses[1] / std::max(edges[1], 1.0) + 1e-24;
  const Dual<1> law = mobility(grout_, stress.value, from_.yield_smoothing);
  const Dual<N> factor = stress.apply(law.value, law.slope[0]);
  for (Dual<N>& flow : flows) {
    const Dual<N> damped = flow.apply(0, damping);
    flow = flow * factor + damped;
  }
  return flows;
}

void CrackEquations::add_square(std::size_t first, double damping) {
  const std::array<Dual<8>, 4> flows = square_flows<8>(first, damping);
  const std::array<Dual<8>, 4> outflows{flows[0] + flows[2], flows[3] - flows[0],
                                        flows[1] - flows[2], -flows[1] - flows[3]};
  for (std::size_t corner = 0; corner < 4; ++corner) {
    const std::size_t place = channel_.place(first + corners_[corner]);
    if (place >= by_pressure_.size()) continue;
    const Dual<8> volume = time_.implicit_step * outflows[corner];
    residuals_[place] += volume.value;
    for (std::size_t other = 0; other < 4; ++other) {
      const std::size_t at = place_in_stencil(corner, other);
      by_pressure_[place][at] += volume.slope[other];
      by_opening_[place][at] += volume.slope[4 + other];
    }
  }
}

void CrackEquations::add_pump(std::size_t hole, double rate, Control control) {
  const HoleState& from = from_.holes[hole];
  const Dual<2> taken = Dual<2>::variable(rate, 0).apply(take(hole, rate), time_.implicit_step);
  const Dual<2> pressure = Dual<2>::variable(holes_[hole].value, 1);
  const double entry = domain_.wells[hole].entry_pressure;
  Dual<2> condition = taken - (control == Control::closed ? 0 : supplies_[hole].volume);
  if (control == Control::pressure)
    condition = (pressure - supplies_[hole].pressure) * (from.volume / from_.pressure_scale);
  if (control == Control::gin)
    condition = ((pressure + entry) * (from.volume + taken) - supplies_[hole].gin) /
                (entry + from_.pressure_scale);
  residuals_[by_pressure_.size() + hole] = condition.value;
  pumps_[hole] = condition.slope;
  // The fall at the hole is negative if the hole is wider than its equivalent radius.
  preconditioner_.shared[hole] = std::max(
      condition.slope[0] + condition.slope[1] * holes_[hole].slope[0], 1e-6 * time_.implicit_step);
}

void CrackEquations::evaluate(std::span<const double> unknowns,
                              const std::vector<Control>& controls, double damping) {
  set(unknowns);
  const LogScope logged(LogEvent::planar_jacobian);
  const std::size_t own = channel_.cells().size();
  residuals_.assign(unknowns.size(), 0);
  by_pressure_.assign(own, {});
  by_opening_.assign(own, {});
  preconditioner_ = {std::vector<Stencil>(own), {}, std::vector<double>(holes_.size())};
  const std::vector<Dual<1>> gains = storage(unknowns);
  for (std::size_t i = 0; i < own; ++i) {
    residuals_[i] = gains[i].value;
    by_opening_[i][centre] = gains[i].slope[0];
  }
  for (const std::size_t first : squares_) add_square(first, damping);
  for (std::size_t hole = 0; hole < holes_.size(); ++hole)
    add_pump(hole, unknowns[own + hole], controls[hole]);

  const double stiffness = tuning::local_stiffness * convolution_.own_stiffness();
  for (std::size_t i = 0; i < own; ++i) {
    for (std::size_t at = 0; at < 9; ++at)
      preconditioner_.cells[i][at] = by_opening_[i][at] + stiffness * by_pressure_[i][at];
  }
  for (const Source& source : domain_.sources) {
    const std::size_t place = channel_.place(source.cell);
    residuals_.at(place) -= time_.implicit_step * source.share * unknowns[own + source.hole];
    preconditioner_.couplings.push_back({place, source.hole, -time_.implicit_step * source.share,
                                         pumps_[source.hole][1] * source.share * stiffness});
  }
}

void CrackEquations::multiply(std::span<const double> change, std::span<double> product) {
  tips_.sum_by_tip(of_tips_, [change](const RibbonCell& cell, const TipLink& link) {
    return link.opening.slope[0] * change[cell.place];
  });
  pressures_for(change, of_tips_, opening_change_, pressure_change_);
  const std::size_t own = channel_.cells().size();
  for (std::size_t i = 0; i < own; ++i) {
    double sum = 0;
    for (std::size_t at = 0; at < 9; ++at) {
      const std::size_t k = domain_.grid.around(channel_.cells()[i], at);
      sum += by_pressure_[i][at] * pressure_change_[k] + by_opening_[i][at] * opening_change_[k];
    }
    product[i] = sum;
  }
  for (const Coupling& source : preconditioner_.couplings)
    product[source.place] += source.in_cell * change[own + source.shared];
  const std::vector<double> means = at_sources(pressure_change_, opening_change_);
  for (std::size_t hole = 0; hole < holes_.size(); ++hole) {
    const double rate = change[own + hole];
    const double pressure = means[2 * hole] + holes_[hole].slope[0] * rate +
                            holes_[hole].slope[1] * means[2 * hole + 1];
    product[own + hole] = pumps_[hole][0] * rate + pumps_[hole][1] * pressure;
  }
}

EdgeFields CrackEquations::flows() const {
  EdgeFields edges{domain_.grid.field(), domain_.grid.field()};
  for (const std::size_t first : squares_) {
    const std::array<Dual<0>, 4> halves = square_flows<0>(first, 0);
    for (std::size_t edge = 0; edge < 4; ++edge)
      edges[edge / 2][first + corners_[ends[edge][0]]] += halves[edge].value;
  }
  return edges;
}

}  // namespace groutflow::planar
