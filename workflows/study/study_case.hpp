#pragma once

#include <filesystem>
#include <optional>

#include "io/study/row.hpp"
#include "io/study/study.hpp"
#include "solver/radial/solve.hpp"

namespace groutflow {

/// Solves one case of a study on this rank, and stores its fields in `folder` if the study asks for
/// them. An invalid or failed case also returns a row. An interrupted case returns nothing.
std::optional<Row> run_study_case(const Study& study, std::size_t index,
                                  const std::filesystem::path& folder, const Observer& observer);

}  // namespace groutflow
