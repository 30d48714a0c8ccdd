#pragma once

#include "solver/planar/elastic/contact.hpp"
#include "solver/planar/step.hpp"
#include "solver/planar/tuning.hpp"

// An open joint between elastic walls keeps the unknowns and the front of any other joint. Its
// opening is a function of all the pressures at once.
namespace groutflow::planar {

/// The walls in one step. All of it is collective.
class Jacking {
 public:
  Jacking(const Step& step, Contact& contact);

  /// Finds the openings for the pressures in `at`, to a relative tolerance. False if it cannot.
  bool open_walls(Pressures& at, double tolerance);

  /// Whether the walls were open anywhere.
  [[nodiscard]] bool open() const { return contact_.open(); }

  /// The change of the last openings for a small one of the step's unknowns.
  [[nodiscard]] Openings response(std::span<const double> change,
                                  double tolerance = tuning::response_tolerance);

 private:
  /// A cell in a hole's zone, whose pressure lies between those of the hole and of its ring.
  struct ZoneCell {
    std::size_t cell = 0;
    std::size_t hole = 0;
    double ring_weight = 0;
    double area = 0;  ///< whose opening the hole fills without the links
  };

  void add_zone(std::size_t hole);
  void load_zones(std::span<const double> hole_pressures, Field& load) const;
  /// A ring cell holds its sector of the zone, and so takes the mean opening of the two. `whole`
  /// is false for a change of the opening.
  [[nodiscard]] Openings with_zones(Field opening, bool whole) const;

  const Step& step_;
  const Domain& domain_;
  Contact& contact_;
  std::vector<ZoneCell> zones_;
  std::vector<double> ring_fills_;  ///< by hole
  Field opening_;                   ///< the last, of each cell alone
  std::vector<bool> loaded_;        ///< whether each unknown cell's pressure acts on the walls
};

}  // namespace groutflow::planar
