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

  [[nodiscard]] double volume_ahead(std::size_t point) const {
    return across_cell(point, [&](std::size_t face) {
      return face == problem_.front_node() ? 0 : state_.integrals[face];
    });
  }

  [[nodiscard]] double age(double volume_ahead) const {
    return state_.volume() == 0 ? 0 : problem_.age(state_.now, volume_ahead);
  }

  /// The mix of the grout with a volume ahead of it.
  [[nodiscard]] std::size_t mix(double volume_ahead) const {
    return problem_.batches[problem_.batch_at(volume_ahead)].mix;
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
  if (rings != nullptr) add_rings(fields.opened_rings(), problem.count, *rings);

  Sample sample;
  sample.time = state.now.time;
  sample.radius = c.borehole.radius + state.penetration();
  sample.pressure = c.entry_pressure() + state.solution.front().pressure;
  sample.rate = rate;
  sample.ground = fields.ground_response();
  sample.aperture = c.fracture.aperture + sample.ground.opening;
  sample.stress_intensity = fields.stress_intensity();
  sample.volume = state.volume();
  sample.jacked_radius = fields.jacked_radius();
  sample.reynolds = reynolds_number(c, fields, sample);

  sample.mass_error = std::abs(fields.volume() / state.volume() - 1);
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
    const double age = fields.age(fields.volume_ahead(point));
    const std::size_t mix = fields.mix(fields.volume_ahead(point));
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
  }
  return profile;
}

Sample dry_sample(const Case& c, double time, double pressure) {
  Sample sample;
  sample.time = time;
  sample.radius = c.borehole.radius;
  sample.pressure = pressure;
  sample.aperture = c.fracture.aperture;
  for (const double radius : c.output.probes) {
    sample.probes.push_back({radius, c.ground.water_pressure, c.fracture.aperture});
  }
  return sample;
}

}  // namespace groutflow::radial
