#include <fmt/format.h>

#include <algorithm>

#include "io/study/parameters.hpp"
#include "io/table/table_source.hpp"
#include "io/text/decode.hpp"
#include "io/text/strings.hpp"
#include "io/yaml/reference.hpp"

namespace groutflow {
namespace {

constexpr Key method{
    .name = "method",
    .choices = "grid|latin|sobol|random",
    .fallback = "grid",
    .description = "The full grid, a Latin hypercube, Sobol points or random ones."};
constexpr Key sample_count{.name = "count",
                           .kind = &kinds::number,
                           .range = {"1", "1e8"},
                           .applies = "to latin, sobol and random",
                           .description = "Number of samples."};
constexpr Key seed{
    .name = "seed",
    .kind = &kinds::number,
    .range = {"0", "2147483647"},
    .fallback = "1",
    .applies = "to latin, sobol and random",
    .description = "Seed of the random generator. One seed always gives the same samples."};
constexpr std::array sampling_keys{&method, &sample_count, &seed};

constexpr Key title{.name = "title", .description = "A name for the study."};
constexpr Key base{
    .name = "base",
    .description = "The case that is varied. The path is relative to the study file.",
    .form = Form::file,
    .required = true};
constexpr Key vary{
    .name = "vary",
    .description = "Case keys, each with a list of values, a range or a distribution.",
    .form = Form::case_keys};
constexpr Key table{.name = "table",
                    .description =
                        "A CSV file or a workbook with a case key as the heading of each column, "
                        "and one case in each row.",
                    .form = Form::file};
constexpr Key sheet{.name = "sheet",
                    .description = "The name or number of the table's sheet, in a workbook."};
constexpr Key sampling{
    .name = "sampling", .description = "How cases are chosen.", .keys = sampling_keys};
constexpr Key sensitivity{
    .name = "sensitivity",
    .choices = "true|false",
    .fallback = "false",
    .description = "Find Sobol indices. With d keys this takes d + 2 cases for each sample."};
constexpr Key fields{.name = "fields",
                     .choices = "true|false",
                     .fallback = "false",
                     .description = "Write the HDF5 and XDMF files of every case."};
constexpr std::array top_keys{&title, &base,     &vary,        &table,
                              &sheet, &sampling, &sensitivity, &fields};
constexpr Key study_key{.name = "", .description = "", .keys = top_keys};

std::optional<Sampling> read_sampling(Section& top) {
  Section section = top.section(sampling);
  const std::string_view name = section[method].choice();
  const bool indices = top[sensitivity].choice() == "true";
  if (name == "grid") {
    section.finish();
    if (indices)
      top[sensitivity].fail("Sobol indices need samples",
                            "Add sampling: {method: sobol, count: 1024}.");
    return std::nullopt;
  }
  Sampling result{SamplingMethod::random, static_cast<std::size_t>(section[sample_count].integer()),
                  static_cast<std::uint64_t>(section[seed].integer()), indices};
  if (name == "latin") result.method = SamplingMethod::latin;
  if (name == "sobol") result.method = SamplingMethod::sobol;
  return result;
}

/// Whether setting one key also sets another.
bool replaces(std::string_view key, std::string_view other) {
  return (dotted(other) + ".").starts_with(dotted(key) + ".");
}

void check_parameters(const Study& study, const Section& top) {
  if (study.parameters.empty()) top.fail("the study varies nothing", "Give vary or table.");
  if (study.parameters.size() > 100 || study.size() > most_study_cases) {
    top.fail("the study is too large",
             fmt::format("The limits are 100 keys and {} cases.", most_study_cases));
  }
  for (auto later = study.parameters.begin(); later != study.parameters.end(); ++later) {
    for (auto earlier = study.parameters.begin(); earlier != later; ++earlier) {
      if (!replaces(later->key, earlier->key)) continue;
      throw InputError(
          later->where, later->key,
          fmt::format("this key would replace the values of {}", printable(earlier->key)),
          "Vary a key once, and list it before any key that stands under it.");
    }
  }
}

void warn_of_lost_overrides(Study& study, const std::vector<std::string>& overrides) {
  for (const std::string& assignment : overrides) {
    for (const Parameter& parameter : study.parameters) {
      if (!replaces(parameter.key, split(assignment, '=').front())) continue;
      study.warnings.push_back(
          fmt::format("--set changes the base, but the study varies {} and replaces that value.",
                      printable(parameter.key)));
    }
  }
}

/// Puts the base's values into a table's empty cells, so that the results show what was run.
void fill_from_base(Study& study) {
  for (Parameter& column : study.parameters) {
    const YamlNode* own = find_path(study.base, column.key);
    if (own != nullptr)
      std::replace(column.values.begin(), column.values.end(), std::string(), emit_inline(*own));
  }
}

}  // namespace

Study load_study(const std::filesystem::path& path, const std::vector<std::string>& overrides,
                 const FileReader& read, const std::string& table_sheet) {
  Study study;
  YamlNode document =
      parse_yaml(text_source(read(path, largest_yaml_file), path.string(), study.warnings));
  if (document.find("borehole") != nullptr) {
    throw InputError(document.where, "", "this is a case, not a study",
                     "A study names its case under base, and its keys under vary.");
  }
  refuse_mixed_marks(document);
  Section top(Field(document, study_key, ""), &study_key);
  const auto named_file = [&](const Key& key, std::size_t limit) {
    const std::filesystem::path other = (path.parent_path() / top[key].text()).lexically_normal();
    std::string bytes;
    try {
      bytes = read(other, limit);
    } catch (const std::runtime_error& error) {
      top[key].fail(std::string(split(error.what(), '\n').front()),
                    "The path counts from the study file's folder.");
    }
    if (&key != &table) return text_source(bytes, other.string(), study.warnings);
    const auto suits = [](const std::shared_ptr<const Source>& start) {
      std::vector<std::string> unused;
      return read_table(start, unused).empty() ? 0 : 1;
    };
    const std::string own = top.has(sheet) ? top[sheet].text() : "";
    return table_source(
        bytes, other.string(),
        {table_sheet.empty() ? own : table_sheet, "--sheet or the study's key sheet", suits},
        study.warnings);
  };

  if (const auto name = top.find(title)) study.title = trimmed(printable(name->text(), 1000));
  study.base = parse_yaml(named_file(base, largest_yaml_file));
  for (const std::string& assignment : overrides) apply_override(study.base, assignment);
  study.log = replayed_log(study.base, read);
  study.sampling = read_sampling(top);
  study.fields = top[fields].choice() == "true";
  if (top.has(table)) {
    if (study.sampling)
      top[table].fail("a table lists its cases, and cannot be sampled",
                      "Remove table or sampling.");
    study.parameters = read_table(named_file(table, largest_study_table), study.warnings);
    study.table_columns = study.parameters.size();
    fill_from_base(study);
  }
  if (YamlNode* entries = document.find(vary.name)) {
    if (!top[vary].is_map())
      top[vary].fail(
          "keys are needed here",
          "Write a case key and its values, as in injection.rate: [20 L/min, 40 L/min].");
    for (YamlNode& entry : entries->children) {
      study.parameters.push_back(read_parameter(entry, study.sampling.has_value(), study.warnings));
    }
  }
  check_parameters(study, top);
  warn_of_lost_overrides(study, overrides);
  return study;
}

const Key& study_file_key() { return study_key; }

std::string study_reference() {
  return fmt::format(
      "\n## Study files\n\n[Studies](../guides/studies.md) explains these.\n\n{}\nTo give a key of "
      "`vary` a range or a distribution, put these keys under it.\n\n{}",
      key_table(study_key.keys), key_table(spread_key.keys, "", "the varied key's own unit"));
}

}  // namespace groutflow
