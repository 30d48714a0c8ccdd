#include "workflows/collective.hpp"

#include <fmt/format.h>

#include <optional>

#include "io/text/decode.hpp"
#include "solver/petsc/errors.hpp"

namespace groutflow {

bool is_bad_input(const std::exception& error) {
  if (const auto* shared = dynamic_cast<const SharedError*>(&error)) return shared->bad_input;
  return dynamic_cast<const InputError*>(&error) != nullptr ||
         dynamic_cast<const PetscOptionError*>(&error) != nullptr;
}

void on_every_rank(const Ranks& ranks, const std::function<void()>& work) {
  std::optional<std::string> mine;
  try {
    work();
  } catch (const std::exception& error) {
    mine = fmt::format("{}{}", is_bad_input(error) ? 'i' : 'f', error.what());
  }
  if (const auto first = ranks.first(mine))
    throw SharedError(first->substr(1), first->front() == 'i');
}

FileReader shared_reader(const Ranks& ranks) {
  return [ranks](const std::filesystem::path& path, std::size_t limit) {
    std::optional<std::string> bytes;
    on_every_rank(ranks, [&] {
      if (ranks.root()) bytes = read_bytes(path, limit);
    });
    return ranks.first(bytes).value_or("");
  };
}

}  // namespace groutflow
