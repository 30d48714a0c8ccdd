#pragma once

#include "io/record/columns.hpp"
#include "io/table/row_groups.hpp"

// The holes, stages and pump lines of a rig's table. Functions here throw InputError.
namespace groutflow {

struct StagedTable {
  RecordCells record;
  std::vector<RowGroup> stages;  ///< those that answer to the user's choice
};

StagedTable read_staged_table(const std::shared_ptr<const Source>& source,
                              const RecordFormat& format, std::vector<std::string>& warnings);

/// The rows of one stage. The result points into `whole`.
RecordCells stage_cells(const RecordCells& whole, const RowGroup& stage);

[[noreturn]] void refuse_several_stages(const StagedTable& table);

}  // namespace groutflow
