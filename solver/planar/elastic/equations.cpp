#include "solver/planar/elastic/equations.hpp"

#include <algorithm>
#include <cmath>

#include "solver/petsc/log.hpp"
#include "solver/planar/leak_off.hpp"
#include "solver/planar/pumps.hpp"
#include "solver/planar/tuning.hpp"

namespace groutflow::planar {
namespace {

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

CrackEquations::CrackEquations(const TimeStep& step, Tips& tips, Convolution& convolution)
    : domain_(step.domain),
      from_(step.from),
      time_(step),
      newtonian_(domain_.definition.grout.newtonian()),
      tips_(tips),
      convolution_(convolution),
      channel_(tips.channel()),
      corners_{0, 1, domain_.grid.stride(), domain_.grid.stride() + 1},
      loading_(tips.open_cells()),
      opening_(domain_.grid.field()),
      pressure_(opening_),
      holes_(from_.holes.size()),
      round_holes_(from_.holes.size()),
      pumps_(from_.holes.size()),
      of_tips_(opening_),
      opening_change_(opening_),
      pressure_change_(opening_) {
  domain_.grid.for_owned([&](std::size_t k) {
    if (tips.in_radial_start()[k] > 0 && from_.volume[k] > 0) loading_.push_back(k);
  });
  loads_.resize(loading_.size());
  convolution.select(loading_);
  Field in_channel(opening_.size());
  for (std::size_t k = 0; k < in_channel.size(); ++k) in_channel[k] = channel_.has(k) ? 1 : 0;
  squares_ = step.squares(channel_, in_channel, from_.pressure, from_.pressure_scale + 1e-100);
  std::ranges::copy_if(domain_.sources, std::back_inserter(sources_),
                       [this](const Source& one) { return from_.holes[one.hole].linked(); });
  const double small =
      domain_.definition.borehole.radius + tuning::seed_cells * domain_.plane.grid.cell;
  for (std::size_t hole = 0; hole < from_.holes.size(); ++hole) {
    const Well& well = domain_.wells[hole];
    const HoleState& own = from_.holes[hole];
    const Supply& supply = supplies_.emplace_back(supply_of(well, own, from_.time, step.size));
    const double take =
        own.volume + (own.control == Control::rate && supply.volume < infinity ? supply.volume : 0);
    least_openings_.push_back(well.radial_start ? well.radial_start->aperture_at_take(take, small)
                                                : 0);
  }
}

double CrackEquations::take(std::size_t hole, double rate) const {
  return time_.implicit_step * rate + time_.history_coefficient * from_.holes[hole].volume_change;
}

void CrackEquations::pressures_for(std::span<const double> openings, const Field& of_tips,
                                   Field& opening, Field& pressure) {
  const std::vector<std::size_t>& cells = loading_;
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
  for (const Source& source : sources_) {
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
  for (const std::size_t k : std::span(loading_).subspan(tips_.open_cells().size()))
    of_tips_[k] = from_.volume[k] / from_.available_area[k];
  pressures_for(unknowns, of_tips_, opening_, pressure_);
  if (!domain_.added_stress.empty()) {
    for (const std::size_t k : channel_.cells()) pressure_[k] += domain_.added_stress[k];
    domain_.grid.update_ghosts(pressure_);
  }
  const std::vector<double> means = at_sources(pressure_, opening_);
  for (std::size_t hole = 0; hole < holes_.size(); ++hole) {
    if (!from_.holes[hole].linked()) continue;
    const double rate = unknowns[channel_.cells().size() + hole];
    const double net = std::abs(means[2 * hole]);
    Dual<2> fall = fall_at_hole(domain_, domain_.wells[hole], time_.grout(time_.fresh_age(hole)),
                                rate, std::max(means[2 * hole + 1], least_openings_[hole]));
    if (means[2 * hole + 1] < least_openings_[hole]) fall.slope[1] = 0;
    // A crack that has drained shut would hold any pressure by its yield stress.
    if (rate <= 0) fall.value = std::clamp(fall.value, -net, net);
    holes_[hole] = means[2 * hole] + fall;
    round_holes_[hole] = means[2 * hole];
  }
}

// It passes smoothly from 1 to 0 at the opening that a drained crack keeps.
Dual<1> CrackEquations::supplied_share(double opening) const {
  const double least = tuning::drained_opening * from_.injected() / from_.area;
  const Dual<1> excess = Dual<1>::variable(opening, 0) - least;
  return excess / sqrt(excess * excess + least * least);
}

Dual<1> CrackEquations::lost_in_channel(std::size_t k, double opening) const {
  return supplied_share(opening) *
         (loss_of_wet_part(time_, k) + loss_of_new_part(time_, k, from_.available_area[k]).value);
}

Dual<1> CrackEquations::lost_at_tip(const TipLink& link, double ribbon_opening) const {
  const Dual<1> area = from_.available_area[link.tip] * link.covered;
  return link.share * supplied_share(ribbon_opening) *
         (loss_of_wet_part(time_, link.tip) + loss_of_new_part(time_, link.tip, area));
}

Field CrackEquations::losses() const {
  Field lost = domain_.grid.field();
  tips_.sum_by_tip(lost, [this](const RibbonCell& cell, const TipLink& link) {
    return lost_at_tip(link, opening_[cell.cell]).value;
  });
  for (const std::size_t k : channel_.cells()) lost[k] = lost_in_channel(k, opening_[k]).value;
  return lost;
}

std::vector<Dual<1>> CrackEquations::storage(std::span<const double> unknowns) const {
  const auto explicit_volume = [this](std::size_t k) {
    const double leaked = domain_.leaks() ? from_.leaked_change[k] : 0;
    return from_.volume[k] + time_.history_coefficient * (from_.volume_change[k] + leaked);
  };
  std::vector<Dual<1>> gains(channel_.cells().size());
  for (std::size_t i = 0; i < gains.size(); ++i) {
    const std::size_t k = channel_.cells()[i];
    gains[i] = from_.available_area[k] * Dual<1>::variable(unknowns[i], 0) - explicit_volume(k);
    if (domain_.leaks()) gains[i] += lost_in_channel(k, unknowns[i]);
  }
  for (const RibbonCell& cell : tips_.ribbon()) {
    for (const TipLink& link : cell.links) {
      gains[cell.place] += from_.available_area[link.tip] * link.opening -
                           link.earlier_share * explicit_volume(link.tip);
      if (domain_.leaks()) gains[cell.place] += lost_at_tip(link, unknowns[cell.place]);
    }
  }
  return gains;
}

double CrackEquations::imbalance(std::span<const double> unknowns) {
  tips_.follow(unknowns);
  std::array sum{0.0};
  for (const Dual<1>& gain : storage(unknowns)) sum[0] += gain.value;
  domain_.grid.ranks().sum(sum);
  for (const double rate : unknowns.last(holes_.size())) sum[0] -= time_.implicit_step * rate;
  return sum[0];
}

Dual<1> CrackEquations::linearised_imbalance(std::span<const double> before,
                                             std::span<const double> unknowns) const {
  std::array<double, 2> sums{};
  for (std::size_t i = 0; i < gains_.size(); ++i) {
    sums[0] += gains_[i].value + gains_[i].slope[0] * (unknowns[i] - before[i]);
    sums[1] += gains_[i].slope[0] * unknowns[i];
  }
  domain_.grid.ranks().sum(sums);
  for (const double rate : unknowns.last(holes_.size())) sums[0] -= time_.implicit_step * rate;
  return Dual<1>::variable(0, 0).apply(sums[0], sums[1]);
}

// As between rigid walls, the flow law acts on one gradient for the whole square, and each edge has
// half of its flow from each of its two squares.
template <std::size_t N>
std::array<Dual<N>, 4> CrackEquations::square_flows(const Square& square, double damping) const {
  const std::size_t first = square.first;
  const double cell = domain_.plane.grid.cell;
  std::array<Dual<N>, 4> flows{};     // for a unit mobility, at first
  std::array<Dual<N>, 2> stresses{};  // the sums of their squares, by axis
  std::array<double, 2> edges{};
  for (std::size_t edge = 0; edge < 4; ++edge) {
    const auto [a, b] = ends[edge];
    const std::size_t behind = first + corners_[a];
    const std::size_t ahead = first + corners_[b];
    if ((square.edges >> edge & 1U) == 0) continue;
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
    for (Dual<N>& flow : flows) flow = flow / square.consistency;
    return flows;
  }
  const Dual<N> stress =
      stresses[0] / std::max(edges[0], 1.0) + stresses[1] / std::max(edges[1], 1.0) + 1e-24;
  const Dual<1> law =
      mobility({square.consistency, square.yield_stress, domain_.definition.grout.flow_index},
               stress.value, from_.yield_smoothing);
  const Dual<N> factor = stress.apply(law.value, law.slope[0]);
  for (Dual<N>& flow : flows) {
    const Dual<N> damped = flow.apply(0, damping);
    flow = flow * factor + damped;
  }
  return flows;
}

void CrackEquations::add_square(const Square& square, double damping) {
  const std::array<Dual<8>, 4> flows = square_flows<8>(square, damping);
  const std::array<Dual<8>, 4> outflows{flows[0] + flows[2], flows[3] - flows[0],
                                        flows[1] - flows[2], -flows[1] - flows[3]};
  for (std::size_t corner = 0; corner < 4; ++corner) {
    const std::size_t place = channel_.place(square.first + corners_[corner]);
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
    condition = (pressure - supplies_[hole].pressure) * (from_.injected() / from_.pressure_scale);
  if (control == Control::gin)
    condition = ((pressure + entry) * (from.volume + taken) - supplies_[hole].gin) /
                (entry + from_.pressure_scale);
  residuals_[by_pressure_.size() + hole] = condition.value;
  pumps_[hole] = condition.slope;
  // The fall at the hole is negative if the hole is wider than its equivalent radius.
  preconditioner_.shared[hole] = std::max(
      condition.slope[0] + condition.slope[1] * holes_[hole].slope[0], 1e-6 * time_.implicit_step);
}

// The Jacobian does not show that leak-off ends as a cell closes. Where flow cannot refill a cell,
// it gets the secant that stops the update there. That vanishes with the residual.
void CrackEquations::add_leak_secants(std::span<const double> openings, double stiffness) {
  for (std::size_t i = 0; i < by_opening_.size(); ++i) {
    const double lost = lost_in_channel(channel_.cells()[i], openings[i]).value;
    if (lost <= 0 || residuals_[i] <= 0) continue;
    const double secant = std::min(residuals_[i], lost) / openings[i];
    by_opening_[i][centre] +=
        secant * secant / (secant + stiffness * std::abs(by_pressure_[i][centre]));
  }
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
  gains_ = storage(unknowns);
  for (std::size_t i = 0; i < own; ++i) {
    residuals_[i] = gains_[i].value;
    by_opening_[i][centre] = gains_[i].slope[0];
  }
  for (const Square& square : squares_) add_square(square, damping);
  for (std::size_t hole = 0; hole < holes_.size(); ++hole)
    add_pump(hole, unknowns[own + hole], controls[hole]);

  const double stiffness = tuning::local_stiffness * convolution_.own_stiffness();
  for (const Source& source : sources_) {
    const std::size_t place = channel_.place(source.cell);
    residuals_.at(place) -= time_.implicit_step * source.share * unknowns[own + source.hole];
    preconditioner_.couplings.push_back({place, source.hole, -time_.implicit_step * source.share,
                                         pumps_[source.hole][1] * source.share * stiffness});
  }
  if (domain_.leaks()) add_leak_secants(unknowns, stiffness);
  for (std::size_t i = 0; i < own; ++i) {
    for (std::size_t at = 0; at < 9; ++at)
      preconditioner_.cells[i][at] = by_opening_[i][at] + stiffness * by_pressure_[i][at];
  }
}

double CrackEquations::drainage_number() const {
  std::array<double, 2> sums{};  // of the conductances, and of the cells' areas
  for (std::size_t i = 0; i < gains_.size(); ++i) {
    sums[0] += by_pressure_[i][centre] / 4;
    sums[1] += from_.available_area[channel_.cells()[i]];
  }
  domain_.grid.ranks().sum(sums);
  // An opening n cells wide is n times softer than one cell, and conducts n squared times less.
  const double width = std::sqrt(channel_.total());
  return sums[0] * convolution_.own_stiffness() / (sums[1] * width * width * width);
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

Flows CrackEquations::flows(std::span<const double> rates) const {
  Flows all{{domain_.grid.field(), domain_.grid.field()}, {}};
  for (const Square& square : squares_) {
    const std::array<Dual<0>, 4> halves = square_flows<0>(square, 0);
    for (std::size_t edge = 0; edge < 4; ++edge)
      all.edges[edge / 2][square.first + corners_[ends[edge][0]]] += halves[edge].value;
  }
  for (const Source& source : sources_)
    all.feeds.push_back({source.cell, source.hole, source.share * rates[source.hole]});
  return all;
}

}  // namespace groutflow::planar
