#pragma once

#include <vector>

#include "models/grout/grout.hpp"
#include "numerics/dual.hpp"

// Parcels keep their order in radial flow. The one with a volume W ahead of it entered when W had
// been injected, so the record of the injection gives its age with no numerical diffusion.
namespace groutflow {

/// The injected volume against time, in pieces over which the rate changes evenly.
class InjectionLog {
 public:
  /// Results carry derivatives by the two volumes that bound the parcels, and by the volume and
  /// the skew of the piece that is being injected.
  using Number = Dual<4>;

  struct Piece {
    double start = 0;     ///< s
    double duration = 0;  ///< s
    double volume = 0;    ///< m3
    double skew = 0;      ///< (last rate - first rate) / (last rate + first rate)
  };

  struct Mean {
    Number consistency;
    Number yield_stress;
    Number clock_time;  ///< s
  };

  /// Adds a time step. `after_break` says that a discontinuity or a pause preceded it.
  void append(double start, double duration, double volume, double first_rate, double last_rate,
              bool after_break);

  /// Mean properties, at the end of `pending`, of the parcels with between `first` and `last` of
  /// volume ahead of them. `pending` follows the log and is not yet part of it.
  [[nodiscard]] Mean mean(const Grout& grout, const Piece& pending, bool after_break, double first,
                          double last) const;

  [[nodiscard]] double volume() const { return volumes_.back(); }

 private:
  void push(const Piece& piece);
  [[nodiscard]] std::size_t piece_at(double volume) const;
  [[nodiscard]] Dual<2> entry_time(double first, double last) const;

  std::vector<Piece> pieces_;
  std::vector<double> volumes_{0};  ///< injected before each piece, then in all
  std::vector<double> moments_{0};  ///< integral of the entry time over that volume
  std::vector<double> breaks_;      ///< volumes at which the entry time jumps or bends
};

/// The skew of a piece between two rates, kept where the piece can be inverted.
Dual<1> skew(double first_rate, double last_rate);

}  // namespace groutflow
