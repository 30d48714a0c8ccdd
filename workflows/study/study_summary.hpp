#pragma once

#include <string>

#include "io/study/tables.hpp"
#include "workflows/study/dispatch.hpp"

namespace groutflow {

/// The main percentiles and indices, and a closing line that counts the rows.
std::string plain_study_summary(const Study& study, const StudyTally& tally,
                                const std::string& folder);

std::string json_study_summary(const StudyTally& tally, std::size_t resumed,
                               const DispatchCost& cost);

}  // namespace groutflow
