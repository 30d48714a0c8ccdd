#include <fmt/format.h>

#include "cli/console.hpp"
#include "cli/field_test.hpp"
#include "cli/signals.hpp"
#include "io/results/output_lock.hpp"

namespace groutflow::cli {
namespace {

void compare_alone(const Arguments& arguments, const FieldTest& test) {
  std::vector<KeyRange> ranges = varied_keys(arguments);
  for (const KeyRange& range : test.ranges) {
    const auto same = [&range](const KeyRange& other) { return other.key == range.key; };
    if (std::none_of(ranges.begin(), ranges.end(), same)) ranges.push_back(range);
  }
  const std::filesystem::path path = result_path(arguments, "compare");
  check_output(path, arguments);
  check_output(arguments.table, arguments);
  const OutputLock lock(path);
  const ResultStore store(path);
  const Comparison comparison = groutflow::compare(
      test, {}, ranges, [](const Sample&, const auto&) { return !stop_requested(); });
  require_finished(arguments, store, comparison.prediction);
  deliver(arguments, store, comparison, findings_of(test, comparison), "comparison",
          [&](const std::string& output) { return json_comparison(test, comparison, output); });
}

}  // namespace

int compare(const Arguments& arguments) {
  return with_petsc(arguments.petsc_options, [&arguments](const Ranks& ranks) {
    catch_signals();
    const FieldTest test = shared_field_test(arguments, ranks);
    on_every_rank(ranks, [&] {
      if (ranks.root()) compare_alone(arguments, test);
    });
    return done;
  });
}

}  // namespace groutflow::cli
