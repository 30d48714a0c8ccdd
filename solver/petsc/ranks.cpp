#include "solver/petsc/ranks.hpp"

#include <mpi.h>

#include <numeric>

namespace groutflow {

Ranks Ranks::all() { return Ranks(MPI_Comm_c2f(MPI_COMM_WORLD)); }

Ranks Ranks::alone() { return Ranks(MPI_Comm_c2f(MPI_COMM_SELF)); }

int Ranks::rank() const {
  int rank = 0;
  MPI_Comm_rank(MPI_Comm_f2c(handle_), &rank);
  return rank;
}

int Ranks::size() const {
  int size = 1;
  MPI_Comm_size(MPI_Comm_f2c(handle_), &size);
  return size;
}

bool Ranks::any(bool flag) const {
  int value = flag ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT, MPI_MAX, MPI_Comm_f2c(handle_));
  return value != 0;
}

std::optional<std::string> Ranks::first(const std::optional<std::string>& text) const {
  MPI_Comm comm = MPI_Comm_f2c(handle_);
  int sender = text ? rank() : size();
  MPI_Allreduce(MPI_IN_PLACE, &sender, 1, MPI_INT, MPI_MIN, comm);
  if (sender == size()) return std::nullopt;
  std::string shared = text.value_or("");
  int length = static_cast<int>(shared.size());
  MPI_Bcast(&length, 1, MPI_INT, sender, comm);
  shared.resize(static_cast<std::size_t>(length));
  MPI_Bcast(shared.data(), length, MPI_CHAR, sender, comm);
  return shared;
}

void Ranks::sum(std::span<double> values) const {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_SUM,
                MPI_Comm_f2c(handle_));
}

void Ranks::greatest(std::span<double> values) const {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_MAX,
                MPI_Comm_f2c(handle_));
}

std::vector<double> Ranks::gathered(std::span<const double> own) const {
  MPI_Comm comm = MPI_Comm_f2c(handle_);
  const int count = static_cast<int>(own.size());
  std::vector<int> counts(static_cast<std::size_t>(size()));
  MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, comm);
  std::vector<int> starts(counts.size() + 1);
  std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  std::vector<double> all(static_cast<std::size_t>(starts.back()));
  MPI_Allgatherv(own.data(), count, MPI_DOUBLE, all.data(), counts.data(), starts.data(),
                 MPI_DOUBLE, comm);
  return all;
}

void Ranks::abort(int status) const { MPI_Abort(MPI_Comm_f2c(handle_), status); }

}  // namespace groutflow
