#include "cli/field_test.hpp"

#include <fmt/format.h>

#include "cli/console.hpp"
#include "io/results/pending_file.hpp"

namespace groutflow::cli {

FieldTest shared_field_test(const Arguments& arguments, const Ranks& ranks) {
  FieldTest test;
  on_every_rank(ranks, [&] {
    test = load_field_test(arguments.input, arguments.records, arguments.overrides,
                           shared_reader(ranks));
  });
  return test;
}

std::vector<KeyRange> varied_keys(const Arguments& arguments) {
  std::vector<KeyRange> ranges;
  ranges.reserve(arguments.varied.size());
  for (const std::string& text : arguments.varied) ranges.push_back(read_key_range(text));
  return ranges;
}

std::filesystem::path result_path(const Arguments& arguments, std::string_view kind) {
  if (!arguments.output.empty()) return arguments.output;
  return fmt::format("{}-{}.h5", default_result_path(arguments.input).stem().string(), kind);
}

void require_finished(const Arguments& arguments, const ResultStore& store,
                      const Prediction& prediction) {
  if (completed(prediction.run.stop_reason)) return;
  const std::string saved = store.save(prediction.file, prediction.run, {}).string();
  refuse_unfinished(arguments, prediction.file, prediction.run, saved);
  throw std::runtime_error(
      fmt::format("the run was interrupted\n  What was computed is in {}.", saved));
}

void deliver(const Arguments& arguments, const ResultStore& store, const Comparison& comparison,
             const Findings& findings, std::string_view kind,
             const std::function<std::string(const std::string&)>& json,
             const std::function<void(Hdf5Image&)>& store_more) {
  const Prediction& prediction = comparison.prediction;
  std::string saved;
  std::exception_ptr unsaved;
  try {
    saved = store
                .save(prediction.file, prediction.run, comparison.warnings,
                      [&](Hdf5Image& image) {
                        image.set("kind", std::string(kind));
                        image.write({"/findings", "text", "the answer and its tables, in JSON"},
                                    stored(findings));
                        image.write({"/summary", "text", "what --json prints"}, json(""));
                        write_comparison(image, comparison);
                        if (store_more) store_more(image);
                      })
                .string();
    if (!arguments.table.empty()) PendingFile(arguments.table, residual_table(comparison)).commit();
  } catch (const OutputError&) {
    unsaved = std::current_exception();
  }
  print(arguments.json ? json(saved) : plain_text(prediction.file.definition.title, findings));
  if (!arguments.json && !saved.empty())
    print(fmt::format("\nResults: {}. groutflow report plots them.\n", saved));
  print_warnings(comparison.warnings);
  if (unsaved) std::rethrow_exception(unsaved);
}

}  // namespace groutflow::cli
