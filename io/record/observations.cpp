#include "io/record/observations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/case/sections.hpp"
#include "io/study/parameters.hpp"
#include "io/text/decode.hpp"
#include "io/text/number.hpp"
#include "io/text/strings.hpp"
#include "io/yaml/reference.hpp"

namespace groutflow {
namespace {

constexpr Key observed_time{.name = "time",
                            .kind = &kinds::time,
                            .range = case_file::duration_range,
                            .description = "Time since grouting began.",
                            .form = Form::value_or_pair};
constexpr Key observed_pressure{.name = "pressure",
                                .kind = &kinds::pressure,
                                .range = case_file::pressure_range,
                                .description = "Pressure in the fracture, above atmospheric.",
                                .form = Form::value_or_pair};
constexpr Key observed_rate{.name = "rate",
                            .kind = &kinds::rate,
                            .range = {"0 L/min", case_file::rate_range.high},
                            .description = "Injection rate.",
                            .form = Form::value_or_pair};
constexpr Key observed_volume{.name = "volume",
                              .kind = &kinds::volume,
                              .range = {"1e-9 L", "1e9 m3"},
                              .description = "Take.",
                              .form = Form::value_or_pair};
constexpr Key observed_radius{.name = "radius",
                              .kind = &kinds::length,
                              .range = {"1e-9 m", "100 km"},
                              .description = "Radius of the front.",
                              .form = Form::value_or_pair};
constexpr Key observed_aperture{.name = "aperture",
                                .kind = &kinds::length,
                                .range = {"0 m", "10 m"},
                                .description = "Aperture, or width of a vein.",
                                .form = Form::value_or_pair};
constexpr Key observed_heave{.name = "heave",
                             .kind = &kinds::length,
                             .range = {"0 m", "10 m"},
                             .description = "Rise of the surface at the hole.",
                             .form = Form::value_or_pair};
constexpr Key extent(const char* name, const char* description) {
  return {.name = name,
          .kind = &kinds::length,
          .range = {"-100 km", "100 km"},
          .description = description,
          .form = Form::value_or_pair};
}
constexpr Key x_min =
    extent("x_min", "Least x of the grout, from a plane's origin or else from the hole.");
constexpr Key x_max = extent("x_max", "Greatest x of the grout.");
constexpr Key y_min = extent("y_min", "Least y of the grout.");
constexpr Key y_max = extent("y_max", "Greatest y of the grout.");
/// In the order of Quantity.
constexpr std::array measured_keys{&observed_time,
                                   &observed_pressure,
                                   &observed_rate,
                                   &observed_volume,
                                   &observed_radius,
                                   &observed_aperture,
                                   &observed_heave,
                                   &x_min,
                                   &x_max,
                                   &y_min,
                                   &y_max};

constexpr std::array moment_keys{&observed_time, &observed_pressure, &observed_volume,
                                 &observed_radius};
constexpr Key when{.name = "when",
                   .description =
                       "When the observation was made: the moment at which one of these values was "
                       "first reached. The default is the end of the run.",
                   .keys = moment_keys};
constexpr Key at{.name = "at",
                 .kind = &kinds::length,
                 .range = observed_radius.range,
                 .applies = "to a pressure or an aperture",
                 .description = "Distance from the axis of the hole. The default is its wall."};
constexpr Key error{.name = "error",
                    .description =
                        "Standard error, with a unit or in %. Without it, a fit assumes 5 % for a "
                        "single value, and a uniform distribution over a range."};
constexpr Key label{.name = "label", .description = "A name for the observation."};
constexpr std::array observation_keys{&observed_time,
                                      &observed_pressure,
                                      &observed_rate,
                                      &observed_volume,
                                      &observed_radius,
                                      &observed_aperture,
                                      &observed_heave,
                                      &x_min,
                                      &x_max,
                                      &y_min,
                                      &y_max,
                                      &when,
                                      &at,
                                      &error,
                                      &label};

constexpr Key title{.name = "title", .description = "A remark for the reader of the file."};
constexpr Key observations{
    .name = "observations",
    .description =
        "The observations. Each has one measured quantity, as a value or as a range [low, high].",
    .keys = observation_keys,
    .form = Form::list,
    .required = true};
constexpr Key vary{.name = "vary",
                   .description =
                       "Case keys that are known only as ranges, each with [low, high]. `compare` "
                       "predicts a range from them.",
                   .form = Form::case_keys};
constexpr std::array file_keys{&title, &observations, &vary};
constexpr Key file_key{.name = "", .description = "", .keys = file_keys};

Quantity quantity_of(const Key* key) {
  return static_cast<Quantity>(std::find(measured_keys.begin(), measured_keys.end(), key) -
                               measured_keys.begin());
}

const Key& only_one(Section& section, std::span<const Key* const> keys, std::string_view remedy) {
  const auto given = [&section](const Key* key) { return section.has(*key); };
  if (std::count_if(keys.begin(), keys.end(), given) != 1) {
    std::vector<std::string_view> names;
    for (const Key* key : keys) names.push_back(key->name);
    section.fail(fmt::format("exactly one of {} is needed here", listed(names)), remedy);
  }
  return **std::find_if(keys.begin(), keys.end(), given);
}

Observation read_observation(const Field& field) {
  Section section(field);
  const Key& key = only_one(section, measured_keys,
                            "Give the moment under when and the place under at, as in {time: 25 "
                            "min, when: {pressure: 5 bar}}.");
  Observation observation;
  observation.quantity = quantity_of(&key);
  const std::vector<Field> ends = section[key].items();
  if (ends.empty() || ends.size() > 2 || ends.front().quantity() > ends.back().quantity())
    section[key].fail("this is neither a value nor a range", "Write one value, or [low, high].");
  observation.low = ends.front().quantity();
  observation.high = ends.back().quantity();
  if (const auto name = section.find(label))
    observation.label = trimmed(printable(name->text(), 200));
  if (&key == &observed_pressure || &key == &observed_aperture)
    observation.radius = section.optional_quantity(at);
  if (const auto size = section.find(error)) {
    constexpr Key share{
        .name = "error", .kind = &kinds::number, .range = {"0.001 %", "1000 %"}, .description = ""};
    observation.error =
        size->text().ends_with('%')
            ? size->as(share).quantity() * std::abs(observation.low + observation.high) / 2
            : size->as(key).quantity();
    if (*observation.error <= 0)
      size->fail("the error is zero", "Give one above zero, with its unit.");
  }
  if (section.has(when)) {
    Section moment = section.section(when);
    const Key& reached = only_one(moment, moment_keys, "Write it as in when: {pressure: 5 bar}.");
    if (&reached == &key)
      moment.fail("this is the measure itself", "Give another quantity's value.");
    observation.when = {quantity_of(&reached), moment[reached].quantity()};
  }
  section.finish();
  return observation;
}

KeyRange range_between(std::string_view key, std::string_view low, std::string_view high,
                       const Location& where) {
  const auto refuse = [&](std::string_view problem, std::string_view remedy) {
    throw InputError(where, key, problem, remedy);
  };
  const std::string first = plain_signs(low);
  const std::string second = plain_signs(high);
  KeyRange range{dotted(key), where, 0, 0, {}, 1};
  try {
    const LeadingNumber from = read_number(first);
    const LeadingNumber to = read_number(second);
    range.unit = from.rest.empty() ? to.rest : from.rest;
    const std::optional<Measure> one = measure_of(with_unit(1, range.unit));
    const std::optional<Measure> end = measure_of(second);
    if (!one || !end || !same_dimension(one->dimension, end->dimension))
      refuse("the bounds are not two quantities of one kind",
             "Give each with a known unit, as in 50um..500um.");
    range.unit_in_si = one->value;
    range.low = from.value;
    range.high = to.rest == range.unit ? to.value : end->value / one->value;
  } catch (const ValueError& problem) {
    refuse(problem.what(), problem.remedy);
  }
  if (range.low >= range.high)
    refuse("the first bound is not under the second", "Give the lower one first.");
  return range;
}

}  // namespace

double KeyRange::at(double share) const {
  return std::clamp(low > 0 ? low * std::pow(high / low, share) : low + share * (high - low), low,
                    high);
}

double KeyRange::share_of(double value) const {
  return low > 0 ? std::log(value / low) / std::log(high / low) : (value - low) / (high - low);
}

std::string KeyRange::assignment(double value) const {
  return fmt::format("{}={}", key, with_unit(value, unit));
}

KeyRange read_key_range(const std::string& argument) {
  const std::string text = decode(argument, "--vary").text;
  const Location where{std::make_shared<const Source>(Source{"--vary " + text, "", false}), 0};
  const std::size_t equals = text.find('=');
  const std::size_t dots = text.find("..", equals);
  if (dots == std::string::npos || equals == 0 || text.find("...") != std::string::npos) {
    throw InputError(where, "", "this is not a key with two bounds",
                     "Write key.path=LOW..HIGH, as in --vary fracture.aperture=50um..500um.");
  }
  const std::string_view all = text;
  return range_between(all.substr(0, equals), all.substr(equals + 1, dots - equals - 1),
                       all.substr(dots + 2), where);
}

ObservationFile read_observations(const std::shared_ptr<const Source>& source) {
  if (source->text.size() > largest_yaml_file)
    throw InputError({source, 0}, "", "the file is larger than the limit of 1 MiB",
                     "Give a long series as a table.");
  YamlNode document = parse_yaml(source);
  if (document.find("borehole") != nullptr)
    throw InputError(document.where, "", "this is a case, not a record",
                     "Name the case first, and then the record.");
  refuse_mixed_marks(document);
  ObservationFile file;
  const bool bare = document.type == YamlNode::Type::list;
  const Field list = bare ? Field(document, observations, "observations")
                          : Section(Field(document, file_key, ""))[observations];
  const std::vector<Field> items = list.items();
  if (items.empty() || items.size() > most_observations)
    list.fail(fmt::format("the list needs 1 to {} observations", most_observations),
              "Give a longer series as a table.");
  for (const Field& item : items) file.observations.push_back(read_observation(item));

  const YamlNode* ranges = bare ? nullptr : document.find(vary.name);
  if (ranges == nullptr) return file;
  const auto refuse = [](const YamlNode& node) {
    throw InputError(node.key_where, node.key, "a key with two bounds is needed here",
                     "Write it as in injection.rate: [40 L/min, 70 L/min].");
  };
  if (ranges->type != YamlNode::Type::map) refuse(*ranges);
  for (const YamlNode& entry : ranges->children) {
    if (entry.type != YamlNode::Type::list || entry.children.size() != 2) refuse(entry);
    file.ranges.push_back(range_between(entry.key, entry.children.front().text,
                                        entry.children.back().text, entry.key_where));
  }
  return file;
}

bool holds_observations(const std::string& name, std::string_view bytes) {
  const std::string suffix = lower_case(std::filesystem::path(name).extension().string());
  const std::string start = lower_case(ascii_start(bytes));
  return suffix == ".yaml" || suffix == ".yml" || start.starts_with("observations:") ||
         start.find("\nobservations:\n") != std::string::npos;
}

std::string observation_reference() {
  return fmt::format(
      "\n## Observation files\n\n[Records](../guides/records.md) explains these.\n\n{}",
      key_table(file_key.keys));
}

const Key& observation_file_key() { return file_key; }

}  // namespace groutflow
