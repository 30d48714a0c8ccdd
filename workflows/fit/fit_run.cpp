#include "workflows/fit/fit_run.hpp"

#include <fmt/format.h>

#include <chrono>
#include <fstream>

#include "io/results/pending_file.hpp"
#include "io/text/strings.hpp"
#include "workflows/collective.hpp"
#include "workflows/fit/fit.hpp"
#include "workflows/outputs.hpp"

namespace groutflow {
namespace {

/// Returns the path of the fitted case, and makes `output` that of the result.
std::filesystem::path split_output(std::filesystem::path& output) {
  std::filesystem::path named = output;
  if (named.empty()) return named;
  const std::string extension = lower_case(named.extension().string());
  if (extension != ".yaml" && extension != ".yml") return named.replace_extension(".yaml");
  output.replace_extension(".h5");
  return named;
}

/// The fitted case takes its name from the result's, which a case of the user's may have too.
void keep_users_file(const std::filesystem::path& path, const Frontend& frontend) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) return;
  std::string first_line;
  std::ifstream file(path);
  if (!std::getline(file, first_line) || first_line.starts_with(fitted_case_heading)) return;
  const auto kept = std::filesystem::path(path).replace_extension(".kept.yaml");
  copy_file(path, kept, std::filesystem::copy_options::overwrite_existing, error);
  if (error) {
    throw InputError(fmt::format("cannot keep a copy of {}: {}\n  Name another file with -o.",
                                 printable(path.string(), 4096), error.message()));
  }
  frontend.note(fmt::format("The fitted case will replace {}, which is kept as {}.", path.string(),
                            kept.string()));
}

Observer fit_progress(const Frontend& frontend, bool is_root) {
  using Clock = std::chrono::steady_clock;
  return [&frontend, is_root, started = Clock::now(), shown = 0.0](const auto&...) mutable {
    const double seconds = std::chrono::duration<double>(Clock::now() - started).count();
    if (is_root && seconds >= shown + 1)
      frontend.progress(fmt::format("Fitting: {:.0f} s", shown = seconds));
    return !frontend.stop_requested();
  };
}

}  // namespace

FinishedFit fit_and_store(const FieldTest& test, FieldRequest request,
                          std::optional<std::size_t> starts, const Ranks& ranks,
                          const Frontend& frontend) {
  FinishedFit finished;
  finished.case_path = split_output(request.output);
  std::optional<FieldStore> store;  // on the first rank
  on_every_rank(ranks, [&] {
    if (!ranks.root()) return;
    check_output(finished.case_path, request.inputs);
    store.emplace(request);
    keep_users_file(finished.case_path, frontend);
  });
  Fit result;
  on_every_rank(ranks, [&] {
    result = fit(test, request.ranges, starts.value_or(2 + 2 * request.ranges.size()), ranks,
                 fit_progress(frontend, ranks.root()));
  });
  frontend.progress("");
  finished.converged = result.converged;
  on_every_rank(ranks, [&] {
    if (!store) return;
    store->require_finished(result.comparison.prediction);
    const std::filesystem::path& path = finished.case_path;
    if (!path.empty()) PendingFile(path, fitted_case(test, result, path.parent_path())).commit();
    finished.run = store->deliver(
        result.comparison, findings_of(test, result), "fit",
        [&](const std::string& output) { return json_fit(test, result, output, path.string()); },
        [&](Hdf5Image& image) {
          write_profiles(image, result);
          image.write({"/fit/case", "text", "the case in YAML, with the fitted values"},
                      fitted_case(test, result, std::nullopt));
        });
  });
  return finished;
}

}  // namespace groutflow
