#pragma once

#include <optional>
#include <vector>

#include "models/result.hpp"
#include "models/walls/elastic_shape.hpp"
#include "solver/radial/state.hpp"

namespace groutflow::radial {

/// Whether the walls are elastic, and not a joint that every pressure leaves shut.
bool walls_interact(const Problem& problem, const Solution& solution);

/// The elastic ground's answer to a solution. Nothing for walls that answer only locally.
std::optional<ElasticDisc> elastic_disc(const Problem& problem, const Solution& solution,
                                        double penetration);

/// The walls of any model under a solution. Pressures count from the entry pressure.
class Walls {
 public:
  /// `plastic_stress` is a State's, and shapes the pressure between the points.
  Walls(const Problem& problem, const Solution& solution, double penetration,
        std::span<const double> plastic_stress = {});

  /// At a point of the mesh: the wall, the mean of a cell, or the front.
  [[nodiscard]] double aperture(std::size_t point) const;
  [[nodiscard]] double pressure(std::size_t point) const;
  [[nodiscard]] double radius(std::size_t point) const;
  /// Of the point's cell; zero at the wall and the front.
  [[nodiscard]] double area(std::size_t point) const;
  [[nodiscard]] std::size_t points() const { return problem_.mesh.points.size(); }

  /// At any radius from the wall outwards. The pressure is above atmospheric.
  [[nodiscard]] ProbeReading probe(double r) const;

  /// In all the cells.
  [[nodiscard]] double volume() const;

  /// How far the walls are forced apart.
  [[nodiscard]] double jacked_radius() const;
  [[nodiscard]] double stress_intensity() const;
  [[nodiscard]] std::vector<OpenedRing> opened_rings() const;
  [[nodiscard]] GroundResponse ground_response() const;

 private:
  [[nodiscard]] double pressure_at(double r) const;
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
