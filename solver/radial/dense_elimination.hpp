#pragma once

#include <vector>

#include "solver/petsc/dense_system.hpp"
#include "solver/radial/equations.hpp"
#include "solver/radial/scales.hpp"

namespace groutflow::radial {

/// Solves Newton's linear system for elastic walls. The flow through a face equals what the cells
/// beyond it gain, so the flows are eliminated first. That halves the unknowns and cuts the cost of
/// the LU factorisation to an eighth. The factors are scaled by Scales, so later Runge-Kutta stages
/// can reuse them.
class DenseElimination {
 public:
  /// Returns false if the matrix is singular.
  bool factor(const std::vector<NodeEquations>& equations, const Scales& scales);

  void solve(const std::vector<NodeEquations>& equations, const Scales& scales, Solution& update,
             RightSide side = RightSide::residual);

 private:
  /// The derivatives of a node's two equations by the flows.
  struct ByFlows {
    double cell_by_inner = 0;
    double cell_by_outer = 0;
    double face_by_own = 0;
    double face_by_injection = 0;
    double weight = 0;  ///< scales the face's row to a 1-norm of one
    /// In grout that is at rest or has set, the flow is far below the rounding error of the
    /// volumes. It is then recovered from the face's force balance instead.
    bool stiff = false;
  };

  // The unknowns that are left are the pressures and then the growth of the area. The equations are
  // the faces' and then the pump's.
  std::vector<ByFlows> nodes_;
  std::vector<double> flows_;      ///< a row for each face: its flow by the unknowns
  std::vector<double> injection_;  ///< the rate by the unknowns, from the volumes
  double pump_weight_ = 1;
  std::vector<double> right_;
  DenseSystem system_;
};

}  // namespace groutflow::radial
