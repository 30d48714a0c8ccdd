#pragma once

#include <array>
#include <vector>

#include "solver/radial/losses.hpp"
#include "solver/radial/stage.hpp"

// The finite-volume equations of a Runge-Kutta stage and their exact Jacobian. Each node has two:
// the volume balance of its cell (the pump's condition at node 0), and the force balance across its
// face.
namespace groutflow::radial {

/// Derivatives of a node's two equations by the two unknowns of the node `column`.
struct Block {
  std::size_t column = 0;
  std::array<Unknowns, 2> by{};
  std::array<double, 2> by_opening{};  ///< by the elastic opening there
};

enum BlockIndex : std::size_t { before, itself, after, front_block, copy_block };

struct NodeEquations {
  std::array<double, 2> residual{};
  /// Indexed by BlockIndex. Blocks with the same column are summed.
  std::array<Block, 5> blocks{};
  /// While elastic walls are open: further derivatives of each equation, by the pressure of every
  /// node up to the front and then by the front's flow.
  std::array<std::vector<double>, 2> non_local;

  NodeOutcome outcome;
  Gap gap;  ///< in a case with a cake
};

/// The right-hand side of Newton's linear system. With `unit_target` its solution is the derivative
/// of the unknowns by RungeKuttaStage::target.
enum class RightSide { residual, unit_target };

inline std::array<double, 2> right_side(const std::vector<NodeEquations>& equations,
                                        std::size_t node, RightSide side) {
  if (side == RightSide::residual) return equations[node].residual;
  return {node == 0 ? 1.0 : 0.0, 0};
}

/// Fills `equations` for the nodes in `range`. Their blocks are filled only `with_jacobian`.
ResidualNorm assemble(const RungeKuttaStage& stage, const Solution& solution, NodeRange range,
                      bool with_jacobian, std::vector<NodeEquations>& equations);

/// The columns of a node's blocks.
std::array<std::size_t, 5> block_columns(std::size_t node, std::size_t nodes);

}  // namespace groutflow::radial
