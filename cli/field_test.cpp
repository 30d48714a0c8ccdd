#include "cli/field_test.hpp"

#include <fmt/format.h>

#include "cli/console.hpp"
#include "cli/outputs.hpp"

namespace groutflow::cli {

FieldTest shared_field_test(const Arguments& arguments, const Ranks& ranks) {
  FieldTest test;
  on_every_rank(ranks, [&] {
    test = load_field_test(arguments.input, arguments.records, arguments.overrides,
                           shared_reader(ranks));
  });
  return test;
}

FieldRequest field_request(const Arguments& arguments, std::string_view kind, const Ranks& ranks) {
  FieldRequest request{input_files(arguments), {}, arguments.output, arguments.table};
  on_every_rank(ranks, [&] {
    for (const std::string& text : arguments.varied) request.ranges.push_back(read_key_range(text));
  });
  if (request.output.empty())
    request.output =
        fmt::format("{}-{}.h5", default_result_path(arguments.input).stem().string(), kind);
  return request;
}

void print_field_run(const Arguments& arguments, const FinishedFieldRun& run) {
  print(arguments.json ? run.json : run.text);
  if (!arguments.json && !run.saved.empty())
    print(fmt::format("\nResults: {}. groutflow report plots them.\n", run.saved));
  print_warnings(run.warnings);
  if (run.unsaved) std::rethrow_exception(run.unsaved);
}

}  // namespace groutflow::cli
