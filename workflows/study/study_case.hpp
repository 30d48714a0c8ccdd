#pragma once

#include <filesystem>
#include <optional>

#include "io/study/row.hpp"
#include "io/study/study.hpp"
#include "solver/radial/solve.hpp"

namespace groutflow {

/// Solves one case of a study on this rank, and stores its fields in `folder` if the study asks for
/// them. A case that is invalid or fails is a row too; one that is interrupted is none.
std::optional<Row> run_study_case(const Study& study, std::size_t index,
                                  const std::filesystem::path& folder, const Observer& observer);

}  // namespace groutflow
