#pragma once

#include "io/record/log.hpp"
#include "models/case.hpp"

// A record's mix column, as the changes of a case's mixes.
namespace groutflow {

inline constexpr std::size_t most_mix_changes = 1000;

/// The changes within `record`, which is a part of the log. They are the case's own unless it has
/// mixes and the log has such a column. The first change is then to the mix that the record begins
/// with, at a volume of zero. Throws InputError for a name that the case lacks.
std::vector<MixChange> mix_changes_in(const RecordLog& log, const Record& record, const Case& c);

/// Gives the case those changes, and warns of what that sets aside or leaves unused.
void follow_mix_column(const RecordLog& log, const Record& record, Case& c,
                       std::vector<std::string>& warnings);

/// The density of the mix at the pump in each row of a record.
std::vector<double> densities_in(const RecordLog& log, const Record& record, const Case& c);

}  // namespace groutflow
