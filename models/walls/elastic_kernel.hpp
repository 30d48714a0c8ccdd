#pragma once

#include <algorithm>
#include <cmath>

#include "models/walls/elastic.hpp"
#include "models/walls/half_space.hpp"
#include "numerics/simd.hpp"

// The integrands of an elastic disc's quadrature, several nodes at a time.
namespace groutflow::elastic {

using Node = ElasticDisc::Node;

/// One mode's phi at a batch of nodes, and the share in it of a unit pressure on the borehole and
/// on each ring.
struct Shares {
  explicit Shares(std::size_t count) : shares(count), by_penetration(count) {}

  std::size_t size = 0;  ///< of the shares that are not all zero
  SimdVector phi{};
  SimdVector phi_by_penetration{};
  std::vector<SimdVector> shares;
  std::vector<SimdVector> by_penetration;
};

/// The opening mode in a full space.
class Kernel : public Shares {
 public:
  explicit Kernel(const ElasticDisc& disc)
      : Shares(disc.loads().pressures.size()),
        disc_(disc),
        loads_(disc.loads()),
        roots_(shares.size() + 1),
        root_slopes_(disc.loads().depth ? shares.size() : 0),
        inverse_sums_(shares.size()) {}

  /// Takes the batch that begins at `first`. Spare lanes repeat the last node, with no weight.
  void evaluate(std::span<const Node> nodes, std::size_t first) {
    const auto node = [&](std::size_t lane) {
      return nodes[std::min(first + lane, nodes.size() - 1)];
    };
    fractions = simd_generate([&](std::size_t lane) { return node(lane).place.fraction; });
    weights =
        simd_generate([&](std::size_t j) { return first + j < nodes.size() ? node(j).weight : 0; });
    size = node(simd_width - 1).place.ring + 2;

    const SimdVector s = fractions;
    const double length = loads_.penetration;
    const double hole_radius = loads_.hole_radius;
    roots_[0] = simd_generate([&](std::size_t j) { return hole_radius + s[j] * length; });
    for (std::size_t k = 1; k < size; ++k) {
      const double face = loads_.faces[k - 1];
      roots_[k] = simd_generate([&](std::size_t j) {
        return std::sqrt(length * std::max(s[j] - face, 0.0) *
                         (2 * hole_radius + length * (s[j] + face)));
      });
    }
    roots_[size] = {};
    // A ring's share is the difference of the roots of its faces. It is taken as a quotient, which
    // keeps its digits for a thin ring.
    SimdVector sum{};
    for (std::size_t k = 0; k < size; ++k) {
      const SimdVector inner = roots_[k];
      const SimdVector outer = roots_[k + 1];
      const double squares = disc_.squares(k).value;
      const double pressure = loads_.pressures[k];
      const SimdVector inverse =
          simd_generate([&](std::size_t j) { return 1 / (inner[j] + outer[j] + tiny); });
      const SimdVector share = simd_generate(
          [&](std::size_t j) { return std::min(inner[j] * inner[j], squares) * inverse[j]; });
      sum = simd_generate([&](std::size_t j) { return sum[j] + pressure * share[j]; });
      inverse_sums_[k] = inverse;
      shares[k] = share;
    }
    phi = sum;
  }

  void differentiate() {
    const SimdVector s = fractions;
    const double length = loads_.penetration;
    const double hole_radius = loads_.hole_radius;
    const SimdVector drift =
        simd_generate([&](std::size_t j) { return length * disc_.drift(s[j]); });
    const SimdVector moved = simd_generate([&](std::size_t j) { return roots_[0][j] * drift[j]; });
    SimdVector inner = simd_generate(
        [&](std::size_t j) { return s[j] + drift[j]; });  // for the roots' derivatives
    SimdVector sum{};
    for (std::size_t k = 0; k < size; ++k) {
      const double face = k + 1 < size ? loads_.faces[k] : 0;
      const double squares = disc_.squares(k).slope[0];
      const double pressure = loads_.pressures[k];
      const SimdVector root = roots_[k + 1];
      const SimdVector outer = simd_generate([&](std::size_t j) {
        const double slope =
            ((s[j] - face) * (hole_radius + length * (s[j] + face)) + moved[j]) / (root[j] + tiny);
        return root[j] > 0 ? slope : 0;
      });
      const SimdVector share = simd_generate([&](std::size_t j) {
        const double passed =
            (squares - shares[k][j] * (inner[j] + outer[j])) * inverse_sums_[k][j];
        return root[j] > 0 ? passed : inner[j];
      });
      sum = simd_generate([&](std::size_t j) { return sum[j] + pressure * share[j]; });
      by_penetration[k] = share;
      if (!root_slopes_.empty()) root_slopes_[k] = inner;
      inner = outer;
    }
    phi_by_penetration = sum;
  }

  /// The stress intensity in a mode, of a disc whose edge is at a lane's node.
  [[nodiscard]] Response intensity(const Shares& mode, std::size_t lane, bool with_slopes) const {
    const double x = roots_[0][lane];
    const double factor = intensity_factor(x);
    Response result{factor * mode.phi[lane], std::vector<double>(with_slopes ? shares.size() : 0)};
    if (!with_slopes) return result;
    for (std::size_t k = 0; k < size; ++k) result.derivatives[k] = factor * mode.shares[k][lane];
    const double spreading = fractions[lane] + loads_.penetration * disc_.drift(fractions[lane]);
    result.derivatives.back() =
        factor * mode.phi_by_penetration[lane] - result.value * spreading / (2 * x);
    return result;
  }

  [[nodiscard]] const SimdVector& root(std::size_t k) const { return roots_[k]; }
  /// By the penetration. It is kept only under a free surface.
  [[nodiscard]] const SimdVector& root_slope(std::size_t k) const { return root_slopes_[k]; }

  SimdVector fractions{};
  SimdVector weights{};

 private:
  static constexpr double tiny = 1e-150;

  const ElasticDisc& disc_;
  const RingLoads& loads_;
  std::vector<SimdVector> roots_;  ///< sqrt(x^2 - r^2), for the axis and each face inside x
  std::vector<SimdVector> root_slopes_;
  std::vector<SimdVector> inverse_sums_;
};

/// Both modes under a free surface.
class HalfSpaceKernel {
 public:
  HalfSpaceKernel(const ElasticDisc& disc, double depth)
      : modes{Shares(disc.loads().pressures.size()), Shares(disc.loads().pressures.size())},
        loads_(disc.loads()),
        depth_(depth) {}

  /// Takes the batch that `full` holds, with its derivatives if `with_slopes`.
  void evaluate(const Kernel& full, bool with_slopes) {
    look_up(full.root(0), with_slopes);
    for (Shares& mode : modes) mode.phi = mode.phi_by_penetration = {};
    // The terms are for a pressure on all that lies outside a face, so a ring has their difference.
    std::array<Terms, 2> faces{};
    for (std::size_t k = full.size; k-- > 0;) {
      Terms& inner = faces[k % 2];
      const Terms& outer = faces[1 - k % 2];
      with_slopes ? terms_at<true>(full, k, inner) : terms_at<false>(full, k, inner);
      const double pressure = loads_.pressures[k];
      for (const Mode mode : both_modes) {
        Shares& own = modes[mode];
        own.size = full.size;
        const double in_full_space = mode == opening_mode ? 1 : 0;
        const auto put = [&](SimdVector& share, SimdVector& phi, const SimdVector& base,
                             const SimdVector& from, const SimdVector& to) {
          share = simd_generate(
              [&](std::size_t j) { return in_full_space * base[j] + (from[j] - to[j]); });
          phi = simd_generate([&](std::size_t j) { return phi[j] + pressure * share[j]; });
        };
        put(own.shares[k], own.phi, full.shares[k], inner.values[mode], outer.values[mode]);
        if (with_slopes)
          put(own.by_penetration[k], own.phi_by_penetration, full.by_penetration[k],
              inner.slopes[mode], outer.slopes[mode]);
      }
    }
  }

  std::array<Shares, 2> modes;

 private:
  using ByMode = std::array<SimdVector, 2>;

  struct Terms {
    ByMode values;
    ByMode slopes;  ///< by the penetration
  };

  /// Neighbouring nodes share most of their rows of the table, so each row is taken once for all.
  void look_up(const SimdVector& radii, bool with_slopes) {
    inverse_radii_ = simd_generate([&](std::size_t j) { return 1 / radii[j]; });
    const std::size_t first = TablePlace(radii.front() / depth_).first_row;
    row_weights_.clear();
    for (std::size_t j = 0; j < simd_width; ++j) {
      const TablePlace place(radii[j] / depth_);
      const std::size_t offset = std::max(place.first_row, first) - first;
      row_weights_.resize(std::max(row_weights_.size(), offset + TablePlace::rows));
      for (std::size_t i = 0; i < TablePlace::rows; ++i) {
        row_weights_[offset + i].weight[j] = place.weights[i];
        row_weights_[offset + i].by_log_radius[j] = place.by_log_radius[i];
      }
    }
    terms_ = 0;
    for (std::size_t i = 0; i < row_weights_.size(); ++i) {
      const SurfaceTerms& row = table_row(Traction::pressure, first + i);
      for (; terms_ < row.size; ++terms_) coefficients_[terms_] = by_log_radius_[terms_] = {};
      for (std::size_t n = 0; n < row.size; ++n) {
        for (const Mode mode : both_modes) {
          const auto add = [factor = row.coefficients[mode][n]](SimdVector& sum,
                                                                const SimdVector& weight) {
            sum = simd_generate([&](std::size_t j) { return sum[j] + factor * weight[j]; });
          };
          add(coefficients_[n][mode], row_weights_[i].weight);
          if (with_slopes) add(by_log_radius_[n][mode], row_weights_[i].by_log_radius);
        }
      }
    }
  }

  /// x eta^3 g(eta) at the axis or a face. Horner's rule takes most of a shallow run, and its sums
  /// stay in registers only as the compiler's own vectors.
  template <bool WithSlopes>
  void terms_at(const Kernel& full, std::size_t k, Terms& terms) const {
    using Lanes = double __attribute__((vector_size(32)));
    // A SimdVector is aligned only as a double. Clang honours that only for a packed member.
    struct __attribute__((packed, may_alias)) Unaligned {
      Lanes lanes;
    };
    constexpr std::size_t width = sizeof(Lanes) / sizeof(double);
    for (std::size_t j = 0; j < simd_width; j += width) {
      const auto in = [j](const SimdVector& all) -> const Unaligned& {
        return *reinterpret_cast<const Unaligned*>(&all[j]);
      };
      const auto out = [j](SimdVector& all) -> Unaligned& {
        return *reinterpret_cast<Unaligned*>(&all[j]);
      };
      const Lanes root = in(full.root(k)).lanes;
      const Lanes eta = root * in(inverse_radii_).lanes;
      const Lanes z = 2 * eta * eta - 1;
      for (const Mode mode : both_modes) {
        Lanes sum{};
        Lanes by_z{};
        Lanes by_log_radius{};
        for (std::size_t n = terms_; n-- > 0;) {
          if constexpr (WithSlopes) {
            by_z = by_z * z + sum;
            by_log_radius = by_log_radius * z + in(by_log_radius_[n][mode]).lanes;
          }
          sum = sum * z + in(coefficients_[n][mode]).lanes;
        }
        out(terms.values[mode]).lanes = eta * eta * root * sum;
        if constexpr (WithSlopes) {
          const Lanes stretch = in(full.root_slope(0)).lanes * in(inverse_radii_).lanes;
          const Lanes root_slope = in(full.root_slope(k)).lanes;
          const Lanes z_slope = 4 * eta * (root_slope * in(inverse_radii_).lanes - eta * stretch);
          out(terms.slopes[mode]).lanes = eta * eta *
                                          (root * (by_z * z_slope + by_log_radius * stretch) +
                                           (3 * root_slope - 2 * root * stretch) * sum);
        }
      }
    }
  }

  struct RowWeights {
    SimdVector weight{};
    SimdVector by_log_radius{};
  };

  const RingLoads& loads_;
  double depth_;
  std::size_t terms_ = 0;
  SimdVector inverse_radii_{};
  std::vector<RowWeights> row_weights_;
  std::array<ByMode, SurfaceTerms::capacity> coefficients_{};
  std::array<ByMode, SurfaceTerms::capacity> by_log_radius_{};
};

}  // namespace groutflow::elastic
