#include "cli/command_line.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>

#include "io/text/strings.hpp"
#include "io/yaml/tree.hpp"
#include "models/version.hpp"
#include "solver/petsc/session.hpp"
#include "workflows/check/check.hpp"
#include "workflows/check/schema.hpp"

namespace groutflow::cli {
namespace {

constexpr const char* json_help = "Print one JSON object, in SI units";
constexpr const char* petsc_note =
    "Options after -- go to PETSc, as in: -- -snes_monitor -log_view";

CLI::App* add_case_command(CLI::App& app, Arguments& arguments, const char* name,
                           const char* description) {
  CLI::App* command = app.add_subcommand(name, description);
  command->add_option("file", arguments.input, "The case file")->required()->type_name("CASE.yaml");
  command
      ->add_option("--set", arguments.overrides,
                   "Change a key, as in injection.rate=20L/min; null removes it")
      ->type_name("KEY.PATH=VALUE")
      ->allow_extra_args(false);
  return command;
}

CLI::Option* add_text_flag(CLI::App& command, const char* name, std::string& value,
                           const char* type, const char* description) {
  return command.add_option(name, value, description)->type_name(type)->take_last();
}

void add_sheet_flag(CLI::App& command, Arguments& arguments) {
  add_text_flag(command, "--sheet", arguments.file_options.sheet, "NAME",
                "The sheet of a workbook, by its name or number");
}

/// The flags for any table of measurements. `example` is what one of its columns may hold.
void add_table_flags(CLI::App& command, Arguments& arguments, const char* example) {
  const auto by_column = [&](const char* name, std::map<std::string, std::string>& given,
                             const char* type, const std::string& description) {
    const auto set = [&given, name, example](const std::vector<std::string>& values) {
      for (const std::string& value : values) {
        const std::size_t equals = value.find('=');
        if (equals == std::string::npos)
          throw InputError(fmt::format(
              "{0} {1}: this does not say which column it is for\n  Write it as in {0} {2}={1}.",
              name, printable(value), example));
        given[canonical_key(value.substr(0, equals))] = value.substr(equals + 1);
      }
    };
    command.add_option_function<std::vector<std::string>>(name, set, description)
        ->type_name(type)
        ->allow_extra_args(false);
  };
  FileOptions& options = arguments.file_options;
  by_column("--column", options.columns, "WHAT=NAME",
            fmt::format("Name a column by its heading or number, as in {}=3", example));
  by_column("--unit", options.units, "WHAT=UNIT",
            fmt::format("Give a column's unit, as in {}=kPa", example));
  add_text_flag(command, "--decimal-mark", options.decimal_mark, "point|comma",
                "The file's decimal mark")
      ->check(CLI::IsMember({"point", "comma"}, CLI::ignore_case).description(""));
  add_sheet_flag(command, arguments);
}

/// Each of these flags sets a key in the case's `record` section.
void add_record_flags(CLI::App& command, Arguments& arguments) {
  command
      .add_option_function<std::string>(
          "--drive",
          [&arguments](const std::string& value) {
            arguments.overrides.push_back(text_assignment("record.drive", value));
          },
          "Replay the record's pressure or rate, in place of the case's injection")
      ->type_name("pressure|rate")
      ->take_last();
  add_table_flags(command, arguments, "pressure");
  add_text_flag(command, "--date-order", arguments.file_options.date_order, "dmy|mdy|ymd",
                "The order of the record's dates");
  add_text_flag(command, "--stage", arguments.file_options.stage, "NAME",
                "The hole, stage or pump line, in a file that has several");
}

CLI::App* add_field_command(CLI::App& app, Arguments& arguments, const char* name,
                            const char* description, const char* vary) {
  CLI::App* command = add_case_command(app, arguments, name, description);
  command->add_option("record", arguments.records, "A rig's log, observations in YAML, or both")
      ->type_name("RECORD");
  command->add_option("--vary", arguments.varied, vary)->type_name("KEY.PATH=LOW..HIGH");
  command
      ->add_option("-o,--output", arguments.output,
                   fmt::format("The result file (default: CASE-{}.h5, here)", name))
      ->type_name("OUT.h5");
  command->add_option("--residuals", arguments.table, "Write measured and computed values by row")
      ->type_name("OUT.csv");
  command->add_flag("--json", arguments.json, json_help);
  add_record_flags(*command, arguments);
  command->footer(petsc_note);
  return command;
}

CLI::Option* add_plots_flag(CLI::App& command, Arguments& arguments) {
  return command
      .add_option("--plots", arguments.plots, "Also write each plot as a file, in OUT-plots/")
      ->transform(CLI::IsMember({"svg", "png"}, CLI::ignore_case));
}

void add_check_command(CLI::App& app, Arguments& arguments) {
  CLI::App* check = add_case_command(
      app, arguments, "check", "Validate a case, or show what is read from a file of measurements");
  check->get_option("file")
      ->description("A case, a record, water tests, flow curves or an aperture map")
      ->type_name("FILE");
  check->add_option("--as", arguments.kind, "What the file holds, if that is misjudged")
      ->transform(
          CLI::IsMember(std::vector<std::string>(file_kind_names.begin(), file_kind_names.end()),
                        CLI::ignore_case));
  check->add_flag("--json", arguments.json, json_help);
  add_record_flags(*check, arguments);
}

void add_rheology_command(CLI::App& app, Arguments& arguments) {
  CLI::App* command =
      app.add_subcommand("rheology", "Fit a grout's laws to a rheometer's flow curves");
  command->add_option("file", arguments.input, "A table or a workbook of shear rates and stresses")
      ->required()
      ->type_name("FILE");
  command->add_option("--rates", arguments.rates, "Fit only these shear rates, in 1/s")
      ->type_name("LOW..HIGH");
  command
      ->add_option("--ramp", arguments.file_options.ramp,
                   "The part to fit, where the rate rises and falls again (default: down)")
      ->transform(CLI::IsMember({"down", "up", "both"}, CLI::ignore_case));
  add_text_flag(*command, "--sample", arguments.file_options.stage, "NAME",
                "The sample or mix, in a file that has several");
  add_table_flags(*command, arguments, "stress");
  command->add_flag("--json", arguments.json, json_help);
  CLI::Option* page =
      command->add_option("-o,--report", arguments.output, "Write a report with plots")
          ->type_name("OUT.html");
  add_plots_flag(*command, arguments)->needs(page);
}

void add_keys_command(CLI::App& app, Arguments& arguments) {
  CLI::App* keys =
      app.add_subcommand("keys", "List every case key with its unit, range and default");
  CLI::Option* schema =
      keys->add_flag("--schema", arguments.schema,
                     "Print a JSON Schema, with which an editor completes and checks a file");
  keys->add_option("kind", arguments.kind,
                   "The kind of file that the schema is for (default: case)")
      ->transform(CLI::IsMember(std::vector<std::string>(schema_names.begin(), schema_names.end()),
                                CLI::ignore_case))
      ->needs(schema);
}

void add_commands(CLI::App& app, Arguments& arguments) {
  CLI::App* run =
      add_case_command(app, arguments, "run", "Solve a case, and write HDF5 and XDMF files");
  run->add_option("-o,--output", arguments.output, "The result file (default: CASE.h5, here)")
      ->type_name("OUT.h5");
  run->add_flag("--json", arguments.json, json_help);
  run->add_flag("--estimate-error", arguments.estimate_error,
                "Run again on a finer mesh with shorter steps, and give each figure's error");
  run->add_flag("--fresh", arguments.fresh, "Discard the checkpoint of an unfinished planar run");
  run->add_option("--case", arguments.study_case, "The file is a study: run this one of its cases")
      ->type_name("N")
      ->check(CLI::Range(0, 100'000'000).description(""));
  run->add_option_function<std::string>(
         "--record",
         [&arguments](const std::string& path) {
           arguments.records.push_back(path);
           arguments.overrides.push_back(text_assignment("record.file", path));
         },
         "A rig's log, for --drive")
      ->type_name("RECORD");
  add_record_flags(*run, arguments);
  run->footer(petsc_note);
  CLI::App* sweep = add_case_command(app, arguments, "sweep",
                                     "Run every case of a study, or those that are left");
  sweep->get_option("file")->description("The study file")->type_name("STUDY.yaml");
  sweep->add_option("-o,--output", arguments.output, "The study's folder")->type_name("DIR");
  sweep->add_option("--shard", arguments.shard, "Run only every Nth case, for a job array")
      ->type_name("I/N");
  sweep->add_option("--merge", arguments.merged, "Take in the rows of other folders first")
      ->type_name("DIR");
  sweep->add_flag("--dry-run", arguments.dry_run, "Check the study and count its cases");
  sweep->add_flag("--json", arguments.json, json_help);
  add_sheet_flag(*sweep, arguments);
  sweep->footer(petsc_note);
  add_field_command(app, arguments, "compare", "Compare a case with what was measured",
                    "A key that is known only as a range: predict a range too");
  add_field_command(app, arguments, "fit",
                    "Calibrate keys to what was measured, and write the fitted case",
                    "A key to fit and its bounds, as in fracture.aperture=50um..500um")
      ->add_option("--starts", arguments.starts,
                   "Searches to make (default: 2, and 2 for each key)")
      ->type_name("N")
      ->check(CLI::Range(1, 10'000).description(""));
  CLI::App* report =
      app.add_subcommand("report", "Write one HTML file with the answer and its plots");
  report
      ->add_option("result", arguments.input,
                   "The result of a run, comparison or fit, or a study's folder")
      ->required()
      ->type_name("RESULT");
  report->add_option("-o,--output", arguments.output, "The report (default: beside the result)")
      ->type_name("OUT.html");
  add_plots_flag(*report, arguments);
  CLI::App* design =
      add_case_command(app, arguments, "design",
                       "Work out water tests, and the pressure and GIN that a site allows");
  design->get_option("file")
      ->description("The site file, or a file of water tests")
      ->type_name("SITE.yaml");
  design->add_flag("--json", arguments.json, json_help);
  design->add_option("--csv", arguments.table, "Write the stages, or else the water tests, in SI")
      ->type_name("OUT.csv");
  CLI::Option* page =
      design->add_option("-o,--report", arguments.output, "Write a report with charts")
          ->type_name("OUT.html");
  add_plots_flag(*design, arguments)->needs(page);
  add_sheet_flag(*design, arguments);
  add_rheology_command(app, arguments);
  add_check_command(app, arguments);
  app.add_subcommand("verify", "Compare the solver with exact and independently computed solutions")
      ->footer(petsc_note)
      ->add_flag("--json", arguments.json, json_help);
  add_keys_command(app, arguments);
}

void refuse_unknown_command(const CLI::App& app, const std::string& word) {
  std::vector<std::string_view> names;
  for (const CLI::App* command : app.get_subcommands({})) names.emplace_back(command->get_name());
  if (word.starts_with('-') || std::find(names.begin(), names.end(), word) != names.end()) return;
  throw InputError(fmt::format("unknown command \"{}\"\n  {}The commands are {}.", printable(word),
                               did_you_mean(word, names), listed(names, "and")));
}

void refuse_unknown_flags(const CLI::App& command, const std::vector<std::string>& words) {
  std::vector<std::string> flags;
  for (const CLI::Option* option : command.get_options()) {
    for (const std::string& name : option->get_lnames()) flags.push_back("--" + name);
  }
  for (const std::string& word : words) {
    const std::string flag = word.substr(0, word.find('='));
    if (!flag.starts_with("--") || std::ranges::find(flags, flag) != flags.end()) continue;
    throw InputError(fmt::format(
        "{} has no flag {}\n  {}See groutflow {} --help, and put PETSc's options after --.",
        command.get_name(), printable(flag), did_you_mean(flag, {flags.begin(), flags.end()}),
        command.get_name()));
  }
}

}  // namespace

std::optional<std::string> parse_command_line(std::vector<std::string> words,
                                              Arguments& arguments) {
  const auto dashes = std::find(words.begin(), words.end(), "--");
  if (dashes != words.end()) arguments.petsc_options.assign(dashes + 1, words.end());
  words.erase(dashes, words.end());

  CLI::App app("groutflow: how far grout spreads in a fracture, and at what pressure.",
               "groutflow");
  app.set_version_flag("--version",
                       fmt::format("groutflow {} (PETSc {})", program_version(), petsc_version()));
  app.require_subcommand(1);
  add_commands(app, arguments);
  app.footer("Exit status: 0 done, 1 the solve or a verification failed, 2 bad input.");
  if (words.empty()) throw InputError("no command was given\n\n" + app.help());
  refuse_unknown_command(app, words.front());
  try {
    app.parse(std::vector(words.rbegin(), words.rend()));
  } catch (const CLI::Success& answer) {
    if (launcher_rank() == 0) app.exit(answer);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    for (const CLI::App* command : app.get_subcommands()) refuse_unknown_flags(*command, words);
    throw InputError(
        fmt::format("{}\n  See groutflow --help. Quote a value that holds spaces, and put "
                    "PETSc's options after --.",
                    printable(error.what(), 400)));
  }
  const std::string& command = app.get_subcommands().front()->get_name();
  if (command == "run" || command == "compare" || command == "fit")
    std::ranges::move(record_overrides(arguments.file_options),
                      std::back_inserter(arguments.overrides));
  if (command == "design" && !arguments.file_options.sheet.empty())
    arguments.overrides.push_back(
        text_assignment("water_test.sheet", arguments.file_options.sheet));
  return command;
}

}  // namespace groutflow::cli
