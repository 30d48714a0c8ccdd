#include "solver/radial/dense_elimination.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace groutflow::radial {
namespace {

/// Writes an equation's derivatives by the pressures and by the growth of the area.
void write_row(const std::vector<NodeEquations>& equations, std::size_t node, std::size_t which,
               const Scales& scales, std::span<double> row) {
  const std::size_t front = equations.size() - 2;
  const std::vector<double>& non_local = equations[node].non_local[which];
  std::copy(non_local.begin(), non_local.end(), row.begin());
  for (const Block& block : equations[node].blocks) {
    row[block.column] += block.column > front ? 0 : block.by[which].pressure;
    if (block.column == front) row.back() += block.by[which].flow;
  }
  const Unknowns unit = scales.unit(front);
  const double weight = scales.weights(node)[which];
  for (double& entry : row.first(front + 1)) entry *= weight * unit.pressure;
  row.back() *= weight * unit.flow;
}

void add_row(std::span<double> row, double factor, std::span<const double> other) {
  for (std::size_t k = 0; k < row.size(); ++k) row[k] += factor * other[k];
}

double size_of(std::span<const double> row) {
  return std::transform_reduce(row.begin(), row.end(), 0.0, std::plus(),
                               [](double entry) { return std::abs(entry); });
}

/// Scales a row to a 1-norm of one, and returns the factor.
double normalise(std::span<double> row) {
  const double weight = 1 / size_of(row);
  for (double& entry : row) entry *= weight;
  return weight;
}

}  // namespace

bool DenseElimination::factor(const std::vector<NodeEquations>& equations, const Scales& scales) {
  const std::size_t size = equations.size();
  const std::size_t front = size - 2;
  nodes_.resize(front + 1);
  for (std::size_t node = 0; node <= front; ++node) {
    const auto& blocks = equations[node].blocks;
    const auto [cell, face] = scales.weights(node);
    const double unit = scales.unit(0).flow;
    const double own = node < front ? unit : 0;
    nodes_[node] = {cell * unit * blocks[before].by[0].flow, cell * own * blocks[itself].by[0].flow,
                    face * own * blocks[itself].by[1].flow,
                    face * unit * blocks[copy_block].by[1].flow};
  }

  flows_.resize((front + 1) * size);
  const auto flow = [&](std::size_t face) { return std::span(flows_).subspan(face * size, size); };
  for (std::size_t node = front; node > 0; --node) {
    const std::span<double> row = flow(node - 1);
    write_row(equations, node, 0, scales, row);
    add_row(row, nodes_[node].cell_by_outer, flow(node));
    const double factor = -1 / nodes_[node].cell_by_inner;
    for (double& entry : row) entry *= factor;
  }

  injection_.assign(flow(0).begin(), flow(0).end());
  right_.resize(size);
  system_.reset(size);
  for (std::size_t node = 0; node <= front; ++node) {
    const std::span<double> row = system_.row(node);
    ByFlows& by = nodes_[node];
    write_row(equations, node, 1, scales, row);
    if (by.face_by_injection != 0) add_row(row, by.face_by_injection, injection_);
    by.stiff = std::abs(by.face_by_own) * size_of(flow(node)) > 1e3 * size_of(row);
    if (by.stiff) std::ranges::copy(row, right_.begin());
    add_row(row, by.face_by_own, flow(node));
    by.weight = normalise(row);
    if (by.stiff) {
      std::ranges::transform(
          right_, flow(node).begin(),
          [factor = -1 / by.face_by_own](double entry) { return factor * entry; });
    }
  }
  const std::span<double> pump = system_.row(size - 1);
  write_row(equations, 0, 0, scales, pump);
  add_row(pump, nodes_[0].cell_by_outer, injection_);
  pump_weight_ = normalise(pump);
  return system_.factor();
}

void DenseElimination::solve(const std::vector<NodeEquations>& equations, const Scales& scales,
                             Solution& update, RightSide side) {
  const std::size_t size = equations.size();
  const std::size_t front = size - 2;
  const auto residual = [&](std::size_t node, std::size_t which) {
    return scales.weights(node)[which] * right_side(equations, node, side)[which];
  };
  // First the flows that would balance the cells if nothing else moved.
  update.assign(size, {});
  for (std::size_t node = front; node > 0; --node) {
    update[node - 1].flow = (residual(node, 0) - nodes_[node].cell_by_outer * update[node].flow) /
                            nodes_[node].cell_by_inner;
  }
  const double injection = update[0].flow + residual(size - 1, 1);
  right_.back() = pump_weight_ * (residual(0, 0) - nodes_[0].cell_by_outer * update[0].flow);
  for (std::size_t node = 0; node <= front; ++node) {
    const ByFlows& by = nodes_[node];
    const double force = residual(node, 1) - by.face_by_injection * injection;
    right_[node] = by.weight * (force - by.face_by_own * update[node].flow);
    if (by.stiff) update[node].flow = force / by.face_by_own;
  }
  system_.solve(right_);

  update[front].flow = right_.back();
  for (std::size_t node = 0; node <= front; ++node) {
    const double flow = std::transform_reduce(right_.begin(), right_.end(), &flows_[node * size],
                                              update[node].flow);
    update[node] = {right_[node] * scales.unit(node).pressure, flow * scales.unit(node).flow};
  }
  const std::array<double, 2> copy = right_side(equations, front + 1, side);
  update.back() = {update.front().pressure + copy[0], update.front().flow + copy[1]};
}

}  // namespace groutflow::radial
