#include "workflows/fit/fit.hpp"

#include <fmt/format.h>

#include <chrono>

#include "cli/console.hpp"
#include "cli/field_test.hpp"
#include "cli/signals.hpp"
#include "io/results/output_lock.hpp"
#include "io/results/pending_file.hpp"
#include "io/text/display.hpp"
#include "io/text/strings.hpp"

namespace groutflow::cli {
namespace {

namespace fs = std::filesystem;

/// Returns the paths of the result file and the fitted case. -o may name either of them, and the
/// other gets the same name with its own extension.
std::pair<fs::path, fs::path> result_and_case(const Arguments& arguments) {
  const fs::path named = result_path(arguments, "fit");
  const std::string extension = lower_case(named.extension().string());
  if (extension == ".yaml" || extension == ".yml")
    return {fs::path(named).replace_extension(".h5"), named};
  return {named, fs::path(named).replace_extension(".yaml")};
}

Observer progress_observer(bool is_root) {
  using Clock = std::chrono::steady_clock;
  return [is_root, started = Clock::now(), shown = 0.0](const Sample&, const auto&) mutable {
    const double seconds = std::chrono::duration<double>(Clock::now() - started).count();
    if (is_root && seconds >= shown + 1)
      show_progress(fmt::format("Fitting: {:.0f} s", shown = seconds));
    return !stop_requested();
  };
}

}  // namespace

int fit(const Arguments& arguments) {
  return with_petsc(arguments.petsc_options, [&arguments](const Ranks& ranks) {
    catch_signals();
    const FieldTest test = shared_field_test(arguments, ranks);
    const std::pair<fs::path, fs::path> paths = result_and_case(arguments);
    std::optional<OutputLock> lock;
    std::optional<ResultStore> store;
    on_every_rank(ranks, [&] {
      if (!ranks.root()) return;
      for (const fs::path& path : {paths.first, paths.second, fs::path(arguments.table)})
        check_output(path, arguments);
      lock.emplace(paths.first);
      store.emplace(paths.first);
    });
    Fit result;
    on_every_rank(ranks, [&] {
      const std::vector<KeyRange> ranges = varied_keys(arguments);
      result = groutflow::fit(test, ranges, arguments.starts.value_or(2 + 2 * ranges.size()), ranks,
                              progress_observer(ranks.root()));
    });
    show_progress("");
    on_every_rank(ranks, [&] {
      if (!store) return;
      require_finished(arguments, *store, result.comparison.prediction);
      PendingFile fitted(paths.second, fitted_case(test, result, paths.second.parent_path()));
      fitted.commit();
      deliver(
          arguments, *store, result.comparison, findings_of(test, result), "fit",
          [&](const std::string& output) {
            return json_fit(test, result, output, paths.second.string());
          },
          [&result](Hdf5Image& image) { write_profiles(image, result); });
      if (!arguments.json) print(fmt::format("The fitted case: {}\n", paths.second.string()));
    });
    return result.converged ? done : failed;
  });
}

}  // namespace groutflow::cli
