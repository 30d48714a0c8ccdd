#include "io/study/parameters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "io/text/number.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

constexpr Key from{
    .name = "from",
    .description =
        "One end of a range. For a normal or log-normal distribution, an optional lower bound.",
    .form = Form::inherited};
constexpr Key to{.name = "to",
                 .description = "The other end, or an optional upper bound.",
                 .form = Form::inherited};
constexpr Key value_count{.name = "count",
                          .kind = &kinds::number,
                          .range = {"1", "1e6"},
                          .applies = "to a range in a grid",
                          .description = "Number of values, both ends included."};
constexpr Key scale{.name = "scale",
                    .choices = "linear|log",
                    .fallback = "linear",
                    .applies = "to a range",
                    .description = "Whether the values or their logarithms are evenly spread."};
constexpr Key distribution{
    .name = "distribution",
    .choices = "uniform|loguniform|log-uniform|normal|lognormal|log-normal",
    .fallback = "uniform",
    .description = "How samples are drawn. A range is uniform, or with a log scale loguniform."};
constexpr Key mean{.name = "mean",
                   .applies = "to a normal or log-normal distribution",
                   .description = "The mean.",
                   .form = Form::inherited};
constexpr Key deviation{.name = "std",
                        .applies = "with a mean",
                        .description = "The standard deviation.",
                        .form = Form::inherited};
constexpr Key median{.name = "median",
                     .applies = "to a log-normal distribution",
                     .description = "The median, in place of the mean.",
                     .form = Form::inherited};
constexpr Key sigma{.name = "sigma",
                    .kind = &kinds::number,
                    .range = {"1e-9", "10"},
                    .applies = "with a median",
                    .description = "The standard deviation of the natural logarithm."};
constexpr std::array spread_keys{&from, &to,        &value_count, &scale, &distribution,
                                 &mean, &deviation, &median,      &sigma};

Measure read_measure(const std::string& text) {
  const std::string plain = plain_signs(text);
  const std::string_view unit = read_number(plain).rest;
  if (unit.empty() || unit == "%") return {read_quantity(text, kinds::number), {}};
  try {
    return {read_quantity(text, kinds::angle), {}};
  } catch (const ValueError&) {
    const Dimension dimension = read_unit(unit).dimension;
    return {read_quantity(text, {"quantity", dimension, ""}), dimension};
  }
}

/// Reads a quantity, treating Pa s^n as Pa s, because the flow index n may differ between cases.
Measure read_at_any_index(std::string text) {
  replace_all(text, "s^n", "s");
  return read_measure(text);
}

/// Reads the numbers of one range or distribution, all in the unit of the first that has one.
class Numbers {
 public:
  double operator()(const Field& field) {
    try {
      const std::string plain = plain_signs(field.text());
      const auto [number, written] = read_number(plain);
      if (number == 0 && written.empty()) return 0;
      if (!unit_) unit_ = written;
      const Measure own = read_at_any_index(plain);
      const Measure one = read_at_any_index(with_unit(1, *unit_));
      if (!same_dimension(own.dimension, one.dimension)) {
        field.fail("this is another kind of quantity than the value before it",
                   "Give each value with its unit.");
      }
      return written == *unit_ ? number : own.value / one.value;
    } catch (const ValueError& error) {
      field.fail(error.what(), error.remedy);
    }
  }

  double positive(const Field& field) {
    const double value = (*this)(field);
    if (value <= 0) field.fail("this must be above zero", "Give a positive value.");
    return value;
  }

  [[nodiscard]] std::string unit() const { return unit_.value_or(""); }

 private:
  std::optional<std::string> unit_;
};

Distribution read_range(Section& section, Numbers& numbers, bool logarithmic) {
  const auto end = [&](const Key& key) {
    return logarithmic ? numbers.positive(section[key]) : numbers(section[key]);
  };
  return {false, logarithmic, end(from), end(to)};
}

Distribution read_normal(Section& section, Numbers& numbers, bool logarithmic) {
  Distribution law{true, logarithmic};
  if (logarithmic && section.has(median)) {
    law.centre = numbers.positive(section[median]);
    law.spread = section[sigma].quantity();
  } else {
    law.centre = logarithmic ? numbers.positive(section[mean]) : numbers(section[mean]);
    law.spread = numbers.positive(section[deviation]);
    if (logarithmic) {
      const double ratio = 1 + std::pow(law.spread / law.centre, 2);
      law.centre /= std::sqrt(ratio);
      law.spread = std::sqrt(std::log(ratio));
    }
  }
  if (section.has(from)) law.low = numbers(section[from]);
  if (section.has(to)) law.high = numbers(section[to]);
  if (law.low > law.centre || law.high < law.centre) {
    section.fail("the bounds leave out the middle of the distribution",
                 "Give from below it and to above it.");
  }
  return law;
}

[[noreturn]] void refuse_without_samples(const Section& section) {
  section.fail("a distribution needs samples", "Add sampling: {method: latin, count: 1000}.");
}

void read_spread(Parameter& parameter, Section section, bool sampled,
                 std::vector<std::string>& warnings) {
  if (!section.has(distribution) && (section.has(mean) || section.has(median))) {
    section.fail("the distribution is not named",
                 "Add distribution: normal or distribution: lognormal.");
  }
  Numbers numbers;
  const std::string_view name = section[distribution].choice();
  const bool logarithmic =
      name.starts_with("log") || (name == "uniform" && section[scale].choice() == "log");
  const Distribution law =
      (name.ends_with("uniform") ? read_range : read_normal)(section, numbers, logarithmic);
  parameter.unit = numbers.unit();
  if (!parameter.unit.ends_with("s^n"))
    parameter.dimension = read_measure(with_unit(1, parameter.unit)).dimension;
  if (sampled) {
    parameter.distribution = law;
    if (!law.normal && section.find(value_count)) {
      warnings.push_back(
          fmt::format("The count of {} is not used: samples come from the whole range.",
                      printable(parameter.key)));
    }
  } else if (law.normal) {
    refuse_without_samples(section);
  } else {
    const int steps = section[value_count].integer() - 1;
    for (int i = 0; i <= steps; ++i) {
      parameter.values.push_back(
          parameter.written(law.quantile(static_cast<double>(i) / std::max(steps, 1))));
    }
  }
  section.finish();
}

/// Records the distributions nested in one value of a list. Each must have the key `distribution`,
/// because a bare {from, to} could also be a pump stage's ramp.
void read_draws(Parameter& parameter, const YamlNode& node, bool sampled,
                std::vector<std::string>& warnings) {
  if (node.type != YamlNode::Type::map || node.find(distribution.name) == nullptr) {
    for (const YamlNode& child : node.children) read_draws(parameter, child, sampled, warnings);
    return;
  }
  YamlNode with_defaults = node;
  Section section(Field(with_defaults, spread_key, "vary." + parameter.key));
  if (!sampled) refuse_without_samples(section);
  Parameter inner;
  inner.key = parameter.key;
  read_spread(inner, section, true, warnings);
  parameter.draws.push_back(
      {parameter.values.size(), emit_inline(node), inner.distribution.value(), inner.unit});
}

}  // namespace

constexpr Key spread_key{.name = "", .description = "", .keys = spread_keys};

std::optional<Measure> measure_of(std::string_view text) {
  try {
    return read_measure(std::string(text));
  } catch (const ValueError&) {
    return std::nullopt;
  }
}

std::string with_unit(double value, std::string_view unit) {
  // The exponent keeps a value such as 1.234 from looking like grouped thousands.
  std::string number = fmt::format("{:.12g}", value);
  if (may_group_thousands(number)) number += "e0";
  return unit.empty() ? number : fmt::format("{} {}", number, unit);
}

bool may_mix_kinds(std::string_view key) {
  return key == "title" || key.find("consistency") != std::string_view::npos;
}

std::optional<Dimension> common_dimension(const std::vector<std::string>& values) {
  if (std::any_of(values.begin(), values.end(),
                  [](const std::string& one) { return one.find_first_of("{[") == 0; }))
    return std::nullopt;
  std::map<Dimension, std::size_t> counts;
  std::size_t numbers = 0;
  std::size_t words = 0;
  for (std::size_t i = 0; i < std::min<std::size_t>(values.size(), 1000); ++i) {
    if (values[i].empty() || values[i] == "null") continue;
    const std::optional<Measure> measure = measure_of(values[i]);
    ++(measure ? numbers : words);
    // Bare numbers are not counted: among values with units, they most likely lack theirs by
    // mistake.
    if (measure && measure->dimension != Dimension{}) ++counts[measure->dimension];
  }
  if (words > numbers) return std::nullopt;
  const auto most =
      std::max_element(counts.begin(), counts.end(),
                       [](const auto& a, const auto& b) { return a.second < b.second; });
  return most == counts.end() ? Dimension{} : most->first;
}

Parameter read_parameter(YamlNode& entry, bool sampled, std::vector<std::string>& warnings) {
  Parameter parameter;
  parameter.key = entry.key;
  parameter.where = entry.key_where;
  const Field field(entry, spread_key, "vary." + entry.key);
  if (field.is_map()) {
    read_spread(parameter, Section(field), sampled, warnings);
    return parameter;
  }
  if (!field.is_list() || entry.children.empty()) {
    field.fail("this gives no values to vary",
               "Give a list such as [20 L/min, 40 L/min], or {from: ..., to: ..., count: ...}.");
  }
  for (const YamlNode& item : entry.children) {
    read_draws(parameter, item, sampled, warnings);
    parameter.values.push_back(emit_inline(item));
  }
  parameter.dimension = common_dimension(parameter.values);
  for (const YamlNode& item : entry.children) {
    const bool fits = item.type == YamlNode::Type::empty || !std::isnan(parameter.in_si(item.text));
    if (fits || !parameter.dimension) continue;
    if (!may_mix_kinds(entry.key)) {
      throw InputError(item.where, "vary." + entry.key,
                       fmt::format("\"{}\" is not the same kind of quantity as the other values",
                                   printable(item.text)),
                       "Give every value its unit.");
    }
    parameter.dimension.reset();
  }
  return parameter;
}

}  // namespace groutflow
