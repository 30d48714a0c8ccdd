#pragma once

#include "io/record/settings.hpp"
#include "io/table/heading.hpp"
#include "workflows/check/check.hpp"
#include "workflows/json.hpp"

// The check of each kind of file. `warnings` are those that decoding it gave.
namespace groutflow {

/// Also lists them in `json`.
TextTable column_table(const ReadColumns& columns, Json& json);

FileCheck check_record(const std::shared_ptr<const Source>& source, const RecordSettings& settings,
                       std::vector<std::string> warnings);
FileCheck check_flow_curves(const std::shared_ptr<const Source>& source, const FileToCheck& file,
                            std::vector<std::string> warnings);
FileCheck check_water_tests(const FileToCheck& file, const FileReader& read);
FileCheck check_map(const FileToCheck& file);

}  // namespace groutflow
