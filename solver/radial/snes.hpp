#pragma once

#include <memory>
#include <string_view>

#include "solver/radial/iterate.hpp"

namespace groutflow::radial {

/// How a run of Newton's method ended.
struct Verdict {
  bool converged = false;
  int iterations = 0;
  std::string_view reason;  ///< in PETSc's words
};

/// Newton's method by PETSc's SNES, under the user's options. A DMDA spreads the nodes, and with
/// them the equations and the matrix, over the ranks.
class Snes {
 public:
  Snes(const Ranks& ranks, const Case& c);
  ~Snes();
  Snes(const Snes&) = delete;
  Snes& operator=(const Snes&) = delete;
  Snes(Snes&&) = delete;
  Snes& operator=(Snes&&) = delete;

  [[nodiscard]] NodeRange own() const;

  /// Collective. Leaves the answer in `iterate`.
  Verdict solve(Iterate& iterate, const Solution& guess);

  /// Collective. Gives every rank the entries that the others own.
  void all_gather(std::vector<NodeOutcome>& by_node) const;

 private:
  class Objects;
  std::unique_ptr<Objects> objects_;
};

}  // namespace groutflow::radial
