#pragma once

#include "io/record/settings.hpp"

// A case's changes of mix, in a run that follows a record.
namespace groutflow {

inline constexpr std::size_t most_mix_changes = 1000;

/// What the pump has delivered between a log's first row and a time. Zero if it holds no flow.
class PumpedVolume {
 public:
  explicit PumpedVolume(const Record& log);

  [[nodiscard]] double at(double time) const;

 private:
  TimeLaw volume_;
};

/// The changes for a run of `record`, which is a part of the log. If the case has mixes and the log
/// has a column for them, they are that column's, and the first is to the mix that enters first, at
/// a volume of zero. Otherwise they are the case's own. Throws InputError for a name that the case
/// lacks.
std::vector<MixChange> mix_changes_in(const RecordLog& log, const Record& record,
                                      const RecordSettings& settings, const Case& c);

/// Warns of a mix column that the case leaves unused, or that sets its own changes aside.
void warn_of_mix_column(const RecordLog& log, const Record& record, const Case& c,
                        std::vector<std::string>& warnings);

/// The density of the mix at the pump in each row of a record.
std::vector<double> densities_in(const RecordLog& log, const Record& record,
                                 const RecordSettings& settings, const Case& c);

}  // namespace groutflow
