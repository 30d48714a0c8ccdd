// run, sweep, compare, fit and design. With a communicator, every rank gets what the first has.

#include <pybind11/stl.h>

#include "io/results/history.hpp"
#include "io/results/output_lock.hpp"
#include "postproc/summary.hpp"
#include "python/bindings/call.hpp"
#include "workflows/design/design.hpp"
#include "workflows/fit/fit_run.hpp"
#include "workflows/outputs.hpp"
#include "workflows/run/run.hpp"
#include "workflows/study/sweep.hpp"

namespace groutflow::python {
namespace {

std::string from_root(const std::string& text, const Ranks& ranks) {
  return ranks.first(ranks.root() ? std::optional(text) : std::nullopt).value_or("");
}

/// Collective. Returns the error that `check` throws on the first rank, so that Python can raise it
/// with the result attached.
std::exception_ptr error_of(const Ranks& ranks, const std::function<void()>& check) {
  try {
    on_every_rank(ranks, [&] {
      if (ranks.root()) check();
    });
  } catch (const SharedError&) {
    return std::current_exception();
  }
  return nullptr;
}

/// A run that has ended, in whatever way.
struct Run {
  CaseFile file;
  FinishedRun finished{};
  std::exception_ptr error{};
};

std::unique_ptr<Run> read_run_case(Call call, bool estimate_error) {
  call.petsc_options.clear();  // they are for the solve
  auto run = std::make_unique<Run>();
  with_petsc(call, [&](const Ranks& ranks, const Frontend&) {
    const FileReader read = call.reader(shared_reader(ranks));
    on_every_rank(ranks, [&] {
      run->file = parse_case(read(call.input, largest_yaml_file), call.input, call.overrides, read);
    });
    check_runnable(run->file, estimate_error, ranks);
  });
  return run;
}

/// With an empty `output` no file is written. A `temporary` one is not named in messages.
void solve_run(Run& run, const Call& call, const std::string& output, bool temporary, bool fresh,
               bool estimate_error) {
  with_petsc(call, [&](const Ranks& ranks, const Frontend& frontend) {
    FinishedRun& finished = run.finished;
    if (output.empty()) {
      finished = run_in_memory(run.file, estimate_error, frontend);
    } else {
      std::optional<OutputLock> lock;
      on_every_rank(ranks, [&] {
        if (!ranks.root()) return;
        check_output(output, {call.input, run.file.record.file.string()});
        lock.emplace(output);
      });
      finished = run_and_store(run.file, {output, fresh, estimate_error}, ranks, frontend);
      finished.saved = from_root(finished.saved, ranks);
    }
    run.error = error_of(ranks, [&] {
      refuse_unfinished(call.input, run.file, finished.result, temporary ? "" : finished.saved);
      if (finished.unsaved) std::rethrow_exception(finished.unsaved);
    });
  });
}

/// The name, unit and description of each column, and by name its values and their type.
py::tuple history_of(const Run& run) {
  py::list labels;
  py::dict values;
  for (const HistoryColumn& column :
       history_columns(run.file.definition, run.finished.result.history)) {
    labels.append(std::array{column.name, column.units, column.description});
    values[column.name] =
        py::make_tuple(to_buffer(column.values), column.integer ? "int32" : "float64");
  }
  return py::make_tuple(labels, values);
}

void bind_run(py::module_& module) {
  py::class_<Run>(module, "Run")
      .def(py::init(&read_run_case))
      .def("solve", solve_run)
      .def_property_readonly("planar",
                             [](const Run& run) { return run.file.definition.plane.has_value(); })
      .def_property_readonly("empty",
                             [](const Run& run) { return run.finished.result.history.empty(); })
      .def_property_readonly(
          "interrupted",
          [](const Run& run) { return run.finished.result.stop_reason == StopReason::interrupted; })
      .def_property_readonly("saved", [](const Run& run) { return py::bytes(run.finished.saved); })
      .def("check",
           [](const Run& run) {
             if (run.error) std::rethrow_exception(run.error);
           })
      .def("summary",
           [](const Run& run) {
             const FinishedRun& one = run.finished;
             return to_text(
                 json_summary(run.file.definition, one.result, one.warnings, "", one.errors));
           })
      .def("history", history_of)
      .def("image", [](const Run& run) {
        std::string image;
        exclusively([&] { image = run_image(run.file, run.finished); });
        return py::bytes(image);
      });
}

/// Returns the summary, and the result's file or else its bytes.
py::tuple run_field_test(const Call& call, const std::vector<std::string>& records,
                         const std::vector<std::string>& varied, const std::string& output,
                         bool fitting, std::optional<std::size_t> starts) {
  FinishedFieldRun run;
  with_petsc(call, [&](const Ranks& ranks, const Frontend& frontend) {
    FieldTest test;
    FieldRequest request{records, {}, output};
    request.inputs.push_back(call.input);
    on_every_rank(ranks, [&] {
      test =
          load_field_test(call.input, records, call.overrides, call.reader(shared_reader(ranks)));
      for (const std::string& text : varied) request.ranges.push_back(read_key_range(text));
    });
    run = fitting ? fit_and_store(test, request, starts, ranks, frontend).run
                  : compare_and_store(test, request, frontend);
    on_every_rank(ranks, [&run] {
      if (run.unsaved) std::rethrow_exception(run.unsaved);
    });
    for (std::string* part : {&run.json, &run.saved, &run.image}) *part = from_root(*part, ranks);
  });
  return py::make_tuple(to_text(run.json), py::bytes(run.saved), py::bytes(run.image));
}

/// Returns the summary, and on the first rank the warnings.
py::tuple sweep_study(const Call& call, const std::string& folder, const std::string& shard,
                      const std::vector<std::string>& merged) {
  std::string json;
  std::vector<std::string> warnings;
  with_petsc(call, [&](const Ranks& ranks, Frontend frontend) {
    frontend.warn = [&warnings](const std::vector<std::string>& more) {
      warnings.insert(warnings.end(), more.begin(), more.end());
    };
    Study study;
    on_every_rank(ranks, [&] {
      study = load_study(call.input, call.overrides, call.reader(shared_reader(ranks)));
    });
    if (const auto finished = run_study(study, {folder, shard, merged}, ranks, frontend))
      json = json_study_summary(finished->tally, finished->resumed, finished->cost);
    json = from_root(json, ranks);
  });
  return py::make_tuple(to_text(json), to_texts(warnings));
}

/// Returns the summary and the report.
py::tuple design_site(const Call& call) {
  std::string json;
  Report report;
  exclusively([&] {
    const Design answers = design(load_site(call.input, call.overrides, call.reader(read_bytes)));
    json = json_design(answers);
    report = design_report(answers);
  });
  return py::make_tuple(to_text(json), std::move(report));
}

}  // namespace

void bind_workflows(py::module_& module) {
  bind_run(module);
  module.def("field_test", run_field_test);
  module.def("sweep", sweep_study);
  module.def("design", design_site);
}

}  // namespace groutflow::python
