#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>

#include "solver/radial/friction.hpp"
#include "solver/radial/losses.hpp"
#include "solver/radial/tuning.hpp"

namespace groutflow::radial {

/// The room that the losses leave for the flow at a trial solution: the aperture less any cakes. It
/// can close, and open again.
template <std::size_t N>
class Channel {
 public:
  using Number = Dual<N>;

  /// `openings` are those of the cells, and empty unless elastic walls interact.
  Channel(const RungeKuttaStage& stage, const Solution& solution, const Dual<2>& penetration,
          const LocalAperture<N>& law, std::span<const Response> openings)
      : stage_(stage),
        solution_(solution),
        case_(stage.problem.definition),
        mesh_(stage.problem.mesh),
        law_(law),
        openings_(openings),
        losses_(stage, solution, penetration),
        least_(losses_.least_channel()) {}

  [[nodiscard]] const StageLosses& losses() const { return losses_; }
  /// Whether the flow needs narrow(), or may keep the means of the aperture.
  [[nodiscard]] bool narrows() const { return losses_.law().forms_cake() || case_.cracks(); }

  /// At a point, as the inner one of its face.
  [[nodiscard]] Number inner_aperture(std::size_t point) const {
    return aperture(point, inner_pressure, inner_opening);
  }

  /// The channel at a point, as the outer one of a face. It stays positive.
  [[nodiscard]] Number conducting_at(std::size_t point, const Number& aperture) const {
    return conducting(aperture - losses_.cake(point, outer_pressure, aperture), least_);
  }

  /// What the walls have taken at the hole's wall, and how nearly the cakes have met there.
  [[nodiscard]] NodeLoss loss_at_hole() const {
    if (!losses_.law().forms_cake()) return losses_.outcome(0, stage_.from.losses[1].share, 0);
    // Elastic walls have no opening of their own there, so that cake fills only their first
    // aperture.
    const Number room = lifted() ? law_.initial : inner_aperture(0);
    NodeLoss state = losses_.outcome(0, losses_.room_for_cake(0, inner_pressure, room).value, 0);
    // The cake counts as if it had room to grow, so that the moment at which it has none can be
    // located.
    if (!lifted())
      state.channel = (room.value - losses_.full_cake(0).value) / stage_.from.peak_aperture;
    return state;
  }

  /// In a case with a cake.
  [[nodiscard]] Gap gap(std::size_t point) const {
    const Number whole = inner_aperture(point);
    Dual<2> aperture(whole.value);
    aperture.slope = {whole.by(inner_pressure), whole.by(area_rate)};
    if (point > 0) return losses_.gap(point, aperture);
    const double channel = std::max(channel_at_hole().value, residual_channel(stage_, 0));
    const double cake = whole.value - channel;
    return {cake, aperture - cake, channel, channel / tuning::greatest_change,
            tuning::greatest_change * channel};
  }

  /// Turns the means of a segment's apertures, `inner` and `outer`, into those of the channel
  /// between its cakes.
  [[gnu::noinline]] void narrow(std::size_t face, const Number& inner, const Number& outer,
                                double flow, ApertureMeans<Number>& means,
                                std::optional<PartlyOpen<Number>>& parts,
                                Number& friction_factor) const {
    const bool at_front = face == mesh_.cells();
    Number first =
        face == 0 ? channel_at_hole() : inner - losses_.cake(face, inner_pressure, inner);
    Number second = at_front ? first : outer - losses_.cake(face + 1, outer_pressure, outer);
    const bool by_shares = !case_.cracks();
    const bool has_peclet = face > 0 && !at_front && losses_.law().forms_cake();
    const Number peclet = has_peclet ? peclet_number(face, inner, outer, first, second) : 0.0;
    if (by_shares) {
      // All but a crack keep the means of their apertures, times those of the open shares.
      first = conducting(first, least_) / inner;
      second = at_front ? first : conducting(second, least_) / outer;
    }
    if (peclet.value != 0) {
      if (!by_shares) {
        first = conducting(first, least_);
        second = conducting(second, least_);
      }
      const Number& upstream = peclet.value > 0 ? first : second;
      Number& downstream = peclet.value > 0 ? second : first;
      downstream = upstream + 2 * (downstream - upstream) / (1 + sqrt(1 + peclet * peclet));
    }
    // A cell that closes would throttle its own supply, and so collapse faster than any step can
    // follow. The edge of its open part lies within it then, and only its outflow is cut off.
    const Number edge = tuning::edge_for_flow * (case_.splits() ? mesh_.taper(face) : 1) * first;
    if (second.value < edge.value) second = edge;
    if (!by_shares) {
      friction_factor = 1.0;
      means = upwind_means(first, second, flow, least_, friction_factor);
      return;
    }
    Number by_cake = 1.0;
    const ApertureMeans<Number> shares = upwind_means(first, second, flow, 0, by_cake);
    friction_factor = friction_factor * by_cake;
    const auto scale = [&shares](ApertureMeans<Number>& whole) {
      whole = {whole.first * shares.first, whole.second * shares.second,
               whole.third * shares.third};
    };
    scale(means);
    if (!parts) return;
    scale(parts->open);
    scale(parts->closed);
  }

 private:
  /// Where the walls almost rest on the cake, the cake fixes the pressure, and the channel is
  /// advected and no longer diffused. Central means would then let it alternate from cell to cell.
  /// So they lean upstream with this cell Peclet number, much as in Il'in's scheme. It is the
  /// relative change in the cube of the channel that the pressure drop would make, times the share
  /// of the aperture that is cake. `first` and `second` are the channels.
  [[nodiscard]] Number peclet_number(std::size_t face, const Number& inner, const Number& outer,
                                     const Number& first, const Number& second) const {
    Number narrowing = inner - outer;
    if (lifted()) {
      const double length =
          (mesh_.points[face + 1] - mesh_.points[face]) * stage_.from.penetration();
      narrowing = 2 * length / case_.fracture.elastic_ground().plane_modulus() *
                  (Number::variable(solution_[face].pressure, inner_pressure) -
                   Number::variable(solution_[face + 1].pressure, outer_pressure));
    }
    if (narrowing.value == 0) return 0.0;
    const Number cake = ((inner - first) + (outer - second)) / conducting(inner + outer, least_);
    const Number a = conducting(first, least_);
    const Number b = conducting(second, least_);
    return 3 * narrowing * cake * (a + b) / (2 * a * b);
  }

  /// By how much the hole's pressure is above that in the first cell, where that lifts the walls.
  [[nodiscard]] Number lifting_pressure() const {
    Number held = Number::variable(solution_[1].pressure, outer_pressure);
    if (!case_.splits() && held.value < case_.opening_threshold()) held = case_.opening_threshold();
    const Number excess = Number::variable(solution_[0].pressure, inner_pressure) - held;
    return excess.value > 0 ? excess : 0.0;
  }

  /// Once the walls have opened, the cake in the first cell stands for that at the hole's wall.
  /// Elastic walls have that cell's opening too, which the hole's higher pressure widens by about
  /// the opening of a crack as long as the segment. That vanishes with the cells' size, but without
  /// it no pressure could reopen walls that have closed.
  [[nodiscard]] Number channel_at_hole() const {
    const Number in_cell = aperture(1, outer_pressure, outer_opening);
    Number cake = losses_.cake(0, inner_pressure, Number(law_.initial));
    if (const double room = law_.initial - residual_channel(stage_, 0); cake.value > room)
      cake = room;
    if (const Number other = losses_.cake(1, outer_pressure, in_cell); other.value > cake.value)
      cake = other;
    if (!lifted()) return inner_aperture(0) - cake;
    const double compliance = 4 * mesh_.points[1] * stage_.from.penetration() /
                              case_.fracture.elastic_ground().plane_modulus();
    return in_cell + compliance * lifting_pressure() - cake;
  }

  [[nodiscard]] bool lifted() const { return !openings_.empty(); }

  [[nodiscard]] Number aperture(std::size_t point, Slot pressure, Slot opening) const {
    if (!lifted()) return law_.at(Number::variable(solution_[point].pressure, pressure));
    return law_.initial +
           Number::variable(openings_[std::max<std::size_t>(point, 1) - 1].value, opening);
  }

  const RungeKuttaStage& stage_;
  const Solution& solution_;
  const Case& case_;
  const Mesh& mesh_;
  LocalAperture<N> law_;
  std::span<const Response> openings_;
  StageLosses losses_;
  double least_;
};

}  // namespace groutflow::radial
