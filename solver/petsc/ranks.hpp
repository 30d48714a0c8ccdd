#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace groutflow {

/// The processes that share a piece of work. Needs a PetscSession.
class Ranks {
 public:
  static Ranks all();
  static Ranks alone();
  /// The ranks of a communicator, given by the handle from MPI_Comm_c2f().
  static Ranks of(int handle) { return Ranks(handle); }

  [[nodiscard]] int rank() const;
  [[nodiscard]] int size() const;
  [[nodiscard]] bool root() const { return rank() == 0; }
  [[nodiscard]] bool last() const { return rank() + 1 == size(); }

  /// Collective: whether the flag is set on any rank.
  [[nodiscard]] bool any(bool flag) const;

  /// Collective: the text of the lowest rank that has one.
  [[nodiscard]] std::optional<std::string> first(const std::optional<std::string>& text) const;

  /// Collective: replaces each value by its sum over the ranks.
  void sum(std::span<double> values) const;

  /// Collective: replaces each value by its greatest on any rank.
  void greatest(std::span<double> values) const;

  /// Collective: the values of every rank, in the order of the ranks.
  [[nodiscard]] std::vector<double> gathered(std::span<const double> own) const;

  /// Ends every rank at once, for a failure that the others cannot be told of.
  void abort(int status) const;

  /// For MPI_Comm_f2c(). It keeps mpi.h out of this header.
  [[nodiscard]] int handle() const { return handle_; }

 private:
  explicit Ranks(int handle) : handle_(handle) {}
  int handle_;
};

}  // namespace groutflow
