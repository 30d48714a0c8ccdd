#pragma once

#include <optional>
#include <vector>

#include "models/result.hpp"
#include "models/walls/elastic_shape.hpp"
#include "solver/radial/state.hpp"

namespace groutflow::radial {

/// Whether the non-local elastic response is needed: the walls are elastic, and either the ground
/// is split or some pressure exceeds the joint's opening threshold.
bool walls_interact(const Problem& problem, const Solution& solution);

/// The elastic ground's response to a solution. Nothing for a local wall law.
std::optional<ElasticDisc> elastic_disc(const Problem& problem, const Solution& solution,
                                        double penetration);

/// Fills in the heave over rings that are in rising order.
void set_heave(const Overburden& overburden, const std::vector<OpenedRing>& rings,
               GroundResponse& response);

/// The walls of any model under a solution. Pressures count from the entry pressure.
class Walls {
 public:
  /// `plastic_stress` is a State's, and shapes the pressure between the points.
  Walls(const Problem& problem, const Solution& solution, double penetration,
        std::span<const double> plastic_stress = {});

  /// At a point of the mesh: the hole's wall, the mean of a cell, or the front.
  [[nodiscard]] double aperture(std::size_t point) const;
  [[nodiscard]] double pressure(std::size_t point) const;
  [[nodiscard]] double radius(std::size_t point) const;
  /// Of the point's cell; zero at the hole's wall and the front.
  [[nodiscard]] double area(std::size_t point) const;
  [[nodiscard]] std::size_t points() const { return problem_.mesh.points.size(); }

  /// At any radius from the hole's wall outwards. The pressure is above atmospheric.
  [[nodiscard]] ProbeReading probe(double r) const;

  /// In all the cells.
  [[nodiscard]] double volume() const;

  /// The radius out to which the walls are forced apart.
  [[nodiscard]] double jacked_radius() const;
  [[nodiscard]] double stress_intensity() const;
  [[nodiscard]] std::vector<OpenedRing> opened_rings() const;
  /// `rings` are opened_rings().
  [[nodiscard]] GroundResponse ground_response(const std::vector<OpenedRing>& rings) const;

 private:
  [[nodiscard]] double pressure_at(double r) const;
  /// Of the displaced water, at or beyond the front.
  [[nodiscard]] double water_pressure(double r) const;
  /// Over the area of a point's cell.
  [[nodiscard]] double mean_pressure(std::size_t point) const;
  [[nodiscard]] double smooth_edge() const;

  const Problem& problem_;
  const Solution& solution_;
  std::span<const double> plastic_stress_;
  double hole_radius_;
  double penetration_;
  LocalAperture<0> law_;
  std::optional<ElasticShape> disc_;
  std::vector<Response> openings_;
};

}  // namespace groutflow::radial
