#include "workflows/fit/fit_run.hpp"

#include <fmt/format.h>

#include <chrono>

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
          std::vector<std::string> assignments;
          assignments.reserve(result.keys.size());
          for (const FittedKey& key : result.keys)
            assignments.push_back(key.range.assignment(key.estimate.value));
          image.write({"/fit/assignments", "text", "each fitted value, as --set takes it"},
                      assignments);
        });
  });
  return finished;
}

}  // namespace groutflow
