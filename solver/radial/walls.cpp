#include "solver/radial/walls.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/displaced_water.hpp"
#include "models/surface/heave.hpp"

namespace groutflow::radial {

bool walls_interact(const Problem& problem, const Solution& solution) {
  const Case& c = problem.definition;
  if (!c.fracture.non_local()) return false;
  const double threshold = c.opening_threshold();
  return c.splits() || std::any_of(solution.begin(), solution.end() - 1,
                                   [=](const Unknowns& node) { return node.pressure > threshold; });
}

std::optional<ElasticDisc> elastic_disc(const Problem& problem, const Solution& solution,
                                        double penetration) {
  const Case& c = problem.definition;
  const auto* rock = c.fracture.elastic_ground_if_any();
  if (rock == nullptr) return std::nullopt;
  const double threshold = c.opening_threshold();
  RingLoads loads{c.borehole.radius,  penetration,
                  problem.mesh.faces, {},
                  std::nullopt,       c.ground.depth_under_free_surface()};
  if (!c.splits()) loads.beyond = -threshold;
  loads.pressures.reserve(problem.nodes());
  for (std::size_t node = 0; node <= problem.front_node(); ++node) {
    loads.pressures.push_back(solution[node].pressure - threshold);
  }
  return ElasticDisc(*rock, std::move(loads));
}

void set_heave(const Overburden& overburden, const std::vector<OpenedRing>& rings,
               GroundResponse& response) {
  const HeavePeak peak = greatest_heave(overburden, rings);
  response.heave = peak.height;
  response.heave_x = peak.place.x;
  response.heave_at_hole = peak.place.x == 0 ? peak.height : overburden.heave(rings, 0);
}

Walls::Walls(const Problem& problem, const Solution& solution, double penetration,
             std::span<const double> plastic_stress)
    : problem_(problem),
      solution_(solution),
      plastic_stress_(plastic_stress),
      hole_radius_(problem.definition.borehole.radius),
      penetration_(penetration),
      law_(local_aperture<0>(problem.definition, hole_radius_ + penetration)) {
  if (auto disc = elastic_disc(problem, solution, penetration)) {
    openings_ = disc->ring_openings();
    disc_.emplace(std::move(*disc));
  }
}

double Walls::radius(std::size_t point) const {
  return hole_radius_ + problem_.mesh.points[point] * penetration_;
}

double Walls::area(std::size_t point) const {
  return point == 0 || point + 1 == points()
             ? 0
             : problem_.mesh.area(point - 1, hole_radius_, penetration_);
}

double Walls::pressure(std::size_t point) const {
  if (point + 1 < points()) return solution_[point].pressure;
  return problem_.definition.cracks() ? solution_[point - 1].pressure
                                      : water_pressure(radius(point));
}

double Walls::water_pressure(double r) const {
  return solution_[problem_.front_node()].flow * water_resistance<0>(problem_.definition, r).value +
         0.0;
}

double Walls::aperture(std::size_t point) const {
  if (!disc_) return law_.at(pressure(point)).value;
  const bool in_cell = point > 0 && point + 1 < points();
  return law_.initial +
         (in_cell ? std::max(openings_[point - 1].value, 0.0) : disc_->opening(radius(point)));
}

// The walls of a pinched tip overlap slightly. The volume counts that, but aperture() does not.
double Walls::volume() const {
  double sum = 0;
  for (std::size_t point = 1; point + 1 < points(); ++point)
    sum += area(point) * (disc_ ? law_.initial + openings_[point - 1].value : aperture(point));
  return sum;
}

double Walls::pressure_at(double r) const {
  const std::vector<double>& places = problem_.mesh.points;
  const auto after =
      std::upper_bound(places.begin() + 1, places.end() - 1, (r - hole_radius_) / penetration_);
  const auto outer = static_cast<std::size_t>(after - places.begin());
  // A yield stress makes the pressure linear in r, and a viscosity linear in r^(1 - n), or in ln r.
  const double inner = radius(outer - 1);
  const double length = radius(outer) - inner;
  double plastic = 0;
  if (!plastic_stress_.empty() && plastic_stress_[outer - 1] != 0) {
    const double force =
        (pressure(outer - 1) - pressure(outer)) *
        (aperture(std::max<std::size_t>(outer - 1, 1)) + aperture(std::min(outer, points() - 2))) /
        2;
    plastic = std::clamp(2 * length * plastic_stress_[outer - 1] / force, 0.0, 1.0);
  }
  // The nearer the grout is to rest, the less its viscous stress changes with the flow.
  const double n = problem_.entering().flow_index;
  const double power = 1 - n / (1 + n * plastic);
  const auto stretched = [&](double at) {
    return power == 0 ? std::log(at / inner) : std::expm1(power * std::log(at / inner));
  };
  const double fraction =
      std::lerp(stretched(r) / stretched(radius(outer)), (r - inner) / length, plastic);
  return law_.interpolate(pressure(outer - 1), pressure(outer),
                          std::isfinite(fraction) ? std::clamp(fraction, 0.0, 1.0) : 0);
}

double Walls::mean_pressure(std::size_t point) const {
  if (problem_.definition.cracks()) return pressure(point);  // the mean is what loads its walls
  const std::vector<double>& faces = problem_.mesh.faces;
  const double middle = hole_radius_ + (faces[point - 1] + faces[point]) / 2 * penetration_;
  const double gauss =
      (faces[point] - faces[point - 1]) / 2 * penetration_ * std::numbers::inv_sqrt3;
  return ((middle - gauss) * pressure_at(middle - gauss) +
          (middle + gauss) * pressure_at(middle + gauss)) /
         (2 * middle);
}

ProbeReading Walls::probe(double r) const {
  const Case& c = problem_.definition;
  const double opened = disc_ ? disc_->opening(r) : 0;
  if (r >= radius(points() - 1))
    return {r, c.ground.water_pressure + water_pressure(r), law_.initial + opened};
  const double p = pressure_at(r);
  return {r, c.entry_pressure() + p, law_.at(p).value + opened};
}

// The radius of the open disc is sensitive to the piecewise constant pressure near its edge, so it
// is recomputed with the pressure interpolated onto finer rings.
double Walls::smooth_edge() const {
  constexpr int parts = 3;
  const Case& c = problem_.definition;
  const std::vector<double>& coarse = problem_.mesh.faces;
  const double stress = c.ground.normal_stress.value_or(0);
  std::vector<double> faces{0};
  std::vector<double> pressures{c.entry_pressure() + pressure(0) - stress};
  for (std::size_t cell = 0; cell + 1 < coarse.size(); ++cell) {
    const double width = (coarse[cell + 1] - coarse[cell]) / parts;
    for (int part = 0; part < parts; ++part) {
      pressures.push_back(c.entry_pressure() +
                          pressure_at(hole_radius_ + (faces.back() + width / 2) * penetration_) -
                          stress);
      faces.push_back(part + 1 < parts ? faces.back() + width : coarse[cell + 1]);
    }
  }
  const RingLoads loads{hole_radius_,
                        penetration_,
                        faces,
                        pressures,
                        c.entry_pressure() - stress,
                        c.ground.depth_under_free_surface()};
  return std::max(ElasticShape({c.fracture.elastic_ground(), loads}).radius(), hole_radius_);
}

double Walls::jacked_radius() const {
  if (disc_)
    return problem_.definition.splits() || disc_->radius() == 0 ? disc_->radius() : smooth_edge();
  const double threshold = problem_.definition.opening_threshold();
  const auto jacked = [&](std::size_t point) {
    return law_.opened_by(pressure(point)) && pressure(point) > threshold;
  };
  std::size_t point = points() - 1;
  while (point > 0 && !jacked(point - 1)) --point;
  if (point == 0) return 0;
  if (jacked(point)) return radius(point);  // the displaced water holds even the front open
  const double inner = law_.potential(pressure(point - 1));
  const double fraction =
      (inner - law_.potential(threshold)) / (inner - law_.potential(pressure(point)));
  return radius(point - 1) * std::pow(radius(point) / radius(point - 1), fraction);
}

double Walls::stress_intensity() const {
  return disc_ ? std::max(disc_->stress_intensity(), 0.0) : 0;
}

std::vector<OpenedRing> Walls::opened_rings() const {
  std::vector<double> radii;
  std::vector<double> volumes;
  radii.reserve(problem_.mesh.faces.size());
  for (const double face : problem_.mesh.faces) radii.push_back(hole_radius_ + face * penetration_);
  for (std::size_t point = 1; point + 1 < points(); ++point)
    volumes.push_back(area(point) * (aperture(point) - law_.initial));
  // An elastic joint can stand open ahead of the grout.
  const double front = hole_radius_ + penetration_;
  if (disc_ && disc_->radius() > front) {
    constexpr int count = 16;
    double left = disc_->volume_beyond(front);
    for (int i = 1; i <= count; ++i) {
      radii.push_back(front + (disc_->radius() - front) * i / count);
      const double beyond = disc_->volume_beyond(radii.back());
      volumes.push_back(std::exchange(left, beyond) - beyond);
    }
  }
  // Only the heave needs the slip.
  const Ground& ground = problem_.definition.ground;
  const std::vector<double> slips = disc_ && ground.free_surface && ground.overburden()
                                        ? disc_->slips(radii)
                                        : std::vector<double>(volumes.size());
  std::vector<OpenedRing> rings;
  for (std::size_t i = 0; i < volumes.size(); ++i) {
    if (volumes[i] > 0) rings.push_back({radii[i], radii[i + 1], volumes[i], slips[i]});
  }
  return rings;
}

GroundResponse Walls::ground_response(const std::vector<OpenedRing>& rings) const {
  const Case& c = problem_.definition;
  GroundResponse response;
  response.opening = aperture(0) - law_.initial;
  for (const OpenedRing& ring : rings) response.opened_volume += ring.volume;
  const std::optional<Overburden> overburden = c.ground.overburden();
  if (!overburden) return response;

  set_heave(*overburden, rings, response);
  response.uplift_force = pi * hole_radius_ * hole_radius_ * (c.entry_pressure() + pressure(0));
  for (std::size_t point = 1; point + 1 < points(); ++point) {
    response.uplift_force += area(point) * (c.entry_pressure() + mean_pressure(point));
  }
  response.uplift = response.uplift_force / overburden->cone_weight(hole_radius_ + penetration_);
  return response;
}

}  // namespace groutflow::radial
