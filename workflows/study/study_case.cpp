#include "workflows/study/study_case.hpp"

#include <fmt/format.h>

#include "io/results/plane_store.hpp"
#include "io/results/result_file.hpp"
#include "io/text/strings.hpp"
#include "postproc/warnings.hpp"
#include "solver/petsc/errors.hpp"
#include "workflows/run/analysis.hpp"
#include "workflows/run/stored_summary.hpp"

namespace groutflow {
namespace {

/// An error's problem and remedy, without the excerpt between them.
std::string on_one_line(std::string_view message) {
  const std::vector<std::string_view> lines = split(message, '\n');
  return lines.size() == 1 ? std::string(message)
                           : fmt::format("{}. {}", lines.front(), trimmed(lines.back()));
}

std::filesystem::path fields_path(const std::filesystem::path& folder, std::size_t index) {
  const std::filesystem::path group = folder / "fields" / fmt::format("{:04}", index / 1000);
  std::error_code reported_on_saving;
  std::filesystem::create_directories(group, reported_on_saving);
  return group / fmt::format("case-{}.h5", index);
}

RunResult run_with_snapshots(const CaseFile& file, PlaneStore& store, const Observer& observer) {
  store.prepare();
  PlaneObserver fields;
  fields.snapshot = std::bind_front(&PlaneStore::write_snapshot, &store);
  return analyse(file.definition, Ranks::alone(), observer, fields);
}

}  // namespace

std::optional<Row> run_study_case(const Study& study, std::size_t index,
                                  const std::filesystem::path& folder, const Observer& observer) {
  CaseFile file;
  RunResult result;
  std::optional<PlaneStore> snapshots;
  try {
    file = study.case_at(index);
    if (study.fields && file.definition.plane)
      snapshots.emplace(snapshot_folder(fields_path(folder, index)), file, Ranks::alone().handle());
    result = snapshots ? run_with_snapshots(file, *snapshots, observer)
                       : analyse(file.definition, Ranks::alone(), observer);
  } catch (const InputError& error) {
    return Row{index, "invalid", {}, {}, on_one_line(error.what()), {}};
  } catch (const PetscOptionError&) {
    throw;
  } catch (const OutputError&) {
    throw;
  } catch (const std::exception& error) {
    return Row{index, "failed", {}, {}, on_one_line(error.what()), {}};
  }
  if (result.stop_reason == StopReason::interrupted) return std::nullopt;

  std::vector<std::string> warnings = warnings_of(file.definition, result);
  warnings.insert(warnings.begin(), file.warnings.begin(), file.warnings.end());
  if (snapshots) {
    const std::vector<std::string> damaged = snapshots->drop_damaged_snapshots();
    warnings.insert(warnings.end(), damaged.begin(), damaged.end());
  }
  if (study.fields)
    ResultStore(fields_path(folder, index), snapshots ? &*snapshots : nullptr)
        .save(file, result, warnings, summary_data(file, result, warnings, std::nullopt));
  if (result.stop_reason == StopReason::endless)
    return Row{index, "invalid", {}, {}, "this case never stops: " + result.remark, {}};
  if (!completed(result.stop_reason))
    return Row{index, "failed", {}, {}, "the solve failed " + result.remark, {}};
  Row row{index,
          "ok",
          std::string(name(result.stop_reason)),
          {},
          {},
          result_numbers(file.definition, result),
          named_numbers(file.definition, result)};
  for (const std::string& warning : warnings)
    row.warnings += (row.warnings.empty() ? "" : " ") + warning;
  return row;
}

}  // namespace groutflow
