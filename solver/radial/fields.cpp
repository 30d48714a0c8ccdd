#include "solver/radial/fields.hpp"

#include <algorithm>
#include <cmath>

#include "models/grout/slot_flow.hpp"
#include "solver/radial/hole_state.hpp"
#include "solver/radial/walls.hpp"

namespace groutflow::radial {
namespace {

/// The grout as functions of position, between its walls.
class Fields : public Walls {
 public:
  Fields(const Problem& problem, const State& state)
      : Walls(problem, state.solution, state.penetration(), state.plastic_stress),
        problem_(problem),
        state_(state) {}

  [[nodiscard]] double flux(std::size_t point) const {
    const std::size_t front = problem_.front_node();
    const double flow = across_cell(point, [&](std::size_t face) {
      return state_.solution[face].flow * (face == front ? aperture(front + 1) : 1);
    });
    return flow / (2 * pi * radius(point));
  }

  [[nodiscard]] double label(std::size_t point) const {
    return across_cell(point, [&](std::size_t face) { return state_.label(face); });
  }

  /// As in LossLaw. The front has that of the last cell.
  [[nodiscard]] double loss(std::size_t point) const {
    if (state_.losses.empty()) return 0;
    const double own = state_.losses[std::min(point, problem_.front_node())].loss;
    // Elastic walls keep at the hole only the cake within their initial aperture.
    const double at_hole =
        problem_.definition.fracture.non_local() ? std::max(own, state_.losses[1].loss) : own;
    return point == 0 ? at_hole : own;
  }

  /// On one wall.
  [[nodiscard]] double cake(std::size_t point, double whole_aperture) const {
    return std::min(problem_.loss_law.cake_per_loss * loss(point), whole_aperture) / 2;
  }

  /// The walls of a joint rest on each other at their initial aperture.
  [[nodiscard]] double drained(std::size_t point, double whole_aperture) const {
    if (state_.losses.empty()) return whole_aperture;
    return std::clamp(problem_.loss_law.drained(whole_aperture, loss(point)),
                      problem_.definition.fracture.aperture,
                      std::max(whole_aperture, problem_.definition.fracture.aperture));
  }

  /// Over the hole. Any slip shrinks with the opened volume.
  [[nodiscard]] double drained_heave(const Overburden& ground,
                                     std::vector<OpenedRing> rings) const {
    const double initial = problem_.definition.fracture.aperture;
    double volume = 0;
    double drained_volume = 0;
    std::size_t point = 1;
    for (OpenedRing& ring : rings) {
      while (point + 1 < points() && radius(point) < ring.inner) ++point;
      volume += ring.volume;
      ring.volume =
          point + 1 < points() ? area(point) * (drained(point, aperture(point)) - initial) : 0;
      drained_volume += ring.volume;
    }
    for (OpenedRing& ring : rings) ring.slip *= drained_volume / volume;
    return ground.heave(rings, 0);
  }

  [[nodiscard]] double age(double label) const {
    return state_.volume() == 0 ? 0 : problem_.age(state_.now, label);
  }

  /// Of the parcel with a State::label().
  [[nodiscard]] std::size_t mix(double label) const {
    return problem_.batches[problem_.batch_at(label)].mix;
  }

  [[nodiscard]] Rheology rheology(std::size_t mix, double age) const {
    const Grout& grout = problem_.definition.grout_of(mix);
    return rheology_at(grout, grout.clock == Clock::age ? age : state_.now.time);
  }

 private:
  /// A quantity known at the faces, at a point: linear in the area across the point's cell.
  template <class AtFace>
  [[nodiscard]] double across_cell(std::size_t point, const AtFace& at_face) const {
    if (point == 0) return at_face(0);
    if (point + 1 == points() || state_.volume() == 0) return at_face(point - 1);
    const Mesh& mesh = problem_.mesh;
    const double inner = radius(0) + mesh.faces[point - 1] * state_.penetration();
    const double width = (mesh.points[point] - mesh.faces[point - 1]) * state_.penetration();
    const double fraction = ring_area(inner, width) / area(point);
    return (1 - fraction) * at_face(point - 1) + fraction * at_face(point);
  }

  const Problem& problem_;
  const State& state_;
};

/// The Reynolds number rho v b / mu at the hole's wall. It uses the apparent viscosity of the grout
/// of median age, because on the age clock the viscosity of the entering grout may be zero.
double reynolds_number(const Case& c, const Fields& fields, const Sample& sample) {
  if (sample.rate <= 0) return 0;
  const double flux = sample.rate / (2 * pi * c.borehole.radius);
  const std::size_t mix = fields.mix(sample.volume);
  const Rheology grout = fields.rheology(mix, fields.age(sample.volume / 2));
  return wall_reynolds(grout, c.grout_of(mix).density, flux, sample.aperture);
}

}  // namespace

Sample sample_of(const Problem& problem, const State& state, double rate,
                 std::vector<OpenedRing>* rings) {
  const Case& c = problem.definition;
  const Fields fields(problem, state);
  const std::vector<OpenedRing> opened = fields.opened_rings();
  if (rings != nullptr) add_rings(opened, problem.count, *rings);

  Sample sample;
  sample.time = state.now.time;
  sample.radius = c.borehole.radius + state.penetration();
  sample.pressure = c.entry_pressure() + state.solution.front().pressure;
  sample.rate = rate;
  sample.ground = fields.ground_response(opened);
  sample.aperture = c.fracture.aperture + sample.ground.opening;
  sample.stress_intensity = fields.stress_intensity();
  sample.volume = state.volume();
  sample.jacked_radius = fields.jacked_radius();
  sample.reynolds = reynolds_number(c, fields, sample);

  sample.leaked_volume = state.leaked;
  sample.cake = fields.cake(0, sample.aperture);
  sample.drained_aperture = fields.drained(0, sample.aperture);
  if (const std::optional<Overburden> ground = c.ground.overburden())
    sample.ground.drained_heave =
        c.has_losses() ? fields.drained_heave(*ground, opened) : sample.ground.heave_at_hole;

  sample.mass_error = std::abs((fields.volume() + state.leaked) / state.volume() - 1);
  for (const double radius : c.output.probes) sample.probes.push_back(fields.probe(radius));
  return sample;
}

Profile profile_of(const Problem& problem, const State& state) {
  const Case& c = problem.definition;
  const Fields fields(problem, state);
  const double origin = state.volume() > 0 ? c.entry_pressure() : c.ground.water_pressure;
  Profile profile;
  profile.time = state.now.time;
  profile.opened = fields.opened_rings();
  for (std::size_t point = 0; point < fields.points(); ++point) {
    const double age = fields.age(fields.label(point));
    const std::size_t mix = fields.mix(fields.label(point));
    const Rheology grout = fields.rheology(mix, age);
    profile.mix.push_back(static_cast<double>(mix + 1));
    profile.radius.push_back(fields.radius(point));
    profile.area.push_back(fields.area(point));
    profile.pressure.push_back(origin + fields.pressure(point));
    profile.aperture.push_back(fields.aperture(point));
    profile.flux.push_back(fields.flux(point));
    profile.viscosity.push_back(grout.consistency);
    profile.yield_stress.push_back(grout.yield_stress);
    profile.age.push_back(age);
    profile.loss.push_back(fields.loss(point));
    profile.cake.push_back(fields.cake(point, profile.aperture.back()));
    profile.drained_aperture.push_back(fields.drained(point, profile.aperture.back()));
  }
  return profile;
}

Sample dry_sample(const Case& c, double time, double pressure) {
  Sample sample;
  sample.time = time;
  sample.radius = c.borehole.radius;
  sample.pressure = pressure;
  sample.aperture = sample.drained_aperture = c.fracture.aperture;
  for (const double radius : c.output.probes) {
    sample.probes.push_back({radius, c.ground.water_pressure, c.fracture.aperture});
  }
  return sample;
}

}  // namespace groutflow::radial
