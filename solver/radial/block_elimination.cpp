#include "solver/radial/block_elimination.hpp"

namespace groutflow::radial {
namespace {

double dot(const Unknowns& a, const Unknowns& b) {
  return a.pressure * b.pressure + a.flow * b.flow;
}

Unknowns less(const Unknowns& a, double factor, const Unknowns& b) {
  return {a.pressure - factor * b.pressure, a.flow - factor * b.flow};
}

}  // namespace

void BlockElimination::solve(const std::vector<NodeEquations>& equations, Solution& update,
                             RightSide side) {
  const std::size_t front = equations.size() - 2;
  nodes_.resize(front + 1);
  Eliminated inner;
  for (std::size_t node = 0; node <= front; ++node) {
    const auto& blocks = equations[node].blocks;
    // Only the cell's balance reaches back to the node before.
    const Unknowns& back = blocks[before].by[0];
    std::array<Unknowns, 2> pivot = blocks[itself].by;
    pivot[0].pressure -= dot(back, inner.next_pressure);
    std::array by_front{blocks[front_block].by[0].flow - dot(back, inner.front),
                        blocks[front_block].by[1].flow};
    if (node == front) {
      pivot[0].flow += by_front[0];
      pivot[1].flow += by_front[1];
      by_front = {};
    }
    const double inverse =
        1 / (pivot[0].pressure * pivot[1].flow - pivot[0].flow * pivot[1].pressure);
    const auto divided = [&](double cell, double face) {
      return Unknowns{(pivot[1].flow * cell - pivot[0].flow * face) * inverse,
                      (pivot[0].pressure * face - pivot[1].pressure * cell) * inverse};
    };
    const std::array<double, 2> residual = right_side(equations, node, side);
    inner = {divided(residual[0] - dot(back, inner.rest), residual[1]),
             divided(blocks[after].by[0].pressure, blocks[after].by[1].pressure),
             divided(by_front[0], by_front[1]),
             divided(blocks[copy_block].by[0].flow - dot(back, inner.injection),
                     blocks[copy_block].by[1].flow)};
    nodes_[node] = inner;
  }

  for (std::size_t node = front; node-- > 0;) {
    Eliminated& here = nodes_[node];
    for (Unknowns Eliminated::*column : {&Eliminated::rest, &Eliminated::injection}) {
      here.*column = less(less(here.*column, (nodes_[front].*column).flow, here.front),
                          (nodes_[node + 1].*column).pressure, here.next_pressure);
    }
  }

  const std::array<double, 2> copy = right_side(equations, front + 1, side);
  const double injection = (nodes_[0].rest.flow + copy[1]) / (1 + nodes_[0].injection.flow);
  update.resize(equations.size());
  for (std::size_t node = 0; node <= front; ++node)
    update[node] = less(nodes_[node].rest, injection, nodes_[node].injection);
  update.back() = {update.front().pressure + copy[0], injection};
}

}  // namespace groutflow::radial
