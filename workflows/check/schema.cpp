#include "workflows/check/schema.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/case/sections.hpp"
#include "io/record/observations.hpp"
#include "io/site/site.hpp"
#include "io/study/parameters.hpp"
#include "io/study/study.hpp"
#include "io/text/strings.hpp"
#include "io/yaml/reference.hpp"
#include "workflows/json.hpp"

namespace groutflow {
namespace {

Json schema_of(const Key& key);

Json any_of_schemas(std::vector<Json> forms) {
  return forms.size() == 1 ? std::move(forms.front()) : Json{{"anyOf", std::move(forms)}};
}

Json array_schema(const Json& item, int least, int most) {
  return {{"type", "array"}, {"items", item}, {"minItems", least}, {"maxItems", most}};
}

/// YAML's booleans are not strings to a validator.
Json choice_value(std::string_view word) {
  return word == "true" || word == "false" ? Json(word == "true") : Json(word);
}

/// A plain number may be text too, as "90 %" and "0,5" are, and as "1e-4" is to some parsers.
Json quantity_schema(const Key& key) {
  const std::string number = R"(^\s*[-+\u2212]?[0-9.,]+([eE][-+]?[0-9]+)?\s*)";
  if (key.kind->units.empty()) {
    const double low = read_quantity(key.range.low, *key.kind);
    return {{"type", {"number", "string"}},
            {"pattern", number},
            {"minimum", key.range.or_zero ? std::min(low, 0.0) : low},
            {"maximum", read_quantity(key.range.high, *key.kind)}};
  }
  const std::string remedy =
      fmt::format("Give a number and its unit, such as {}.", key.kind->units);
  // Only zero may go without a unit. Any other number is then reported as "not a string".
  return {{"if", {{"const", 0}}},
          {"else",
           {{"type", "string"},
            {"pattern", number + R"([^-+0-9.,eE\s]|^[0.,]+$)"},
            {"errorMessage", remedy},
            {"patternErrorMessage", remedy}}}};
}

Json section_schema(const Key& key) {
  Json section{{"type", {"object", "null"}}, {"additionalProperties", false}};
  for (const Key* inner : (key.same_as != nullptr ? *key.same_as : key).keys) {
    section["properties"][std::string(inner->name)] = schema_of(inheriting(*inner, key));
    if (inner->required) section["required"].push_back(inner->name);
  }
  return section;
}

Json single_schema(const Key& key) {
  std::vector<Json> forms;
  if (key.kind != nullptr) forms.push_back(quantity_schema(key));
  if (!key.choices.empty()) {
    Json& words = forms.emplace_back()["enum"];
    for (const std::string_view word : split(key.choices, '|')) words.push_back(choice_value(word));
  }
  if (!key.keys.empty() || key.same_as != nullptr) forms.push_back(section_schema(key));
  if (forms.empty()) return {{"type", {"string", "number", "boolean"}}};
  return any_of_schemas(std::move(forms));
}

/// Only the key's first step is checked, because a path may go on through the name of a joint.
Json case_keys_schema() {
  std::vector<std::string_view> sections;
  for (const Key* section : case_file::case_key.keys) sections.push_back(section->name);
  return {
      {"type", "object"},
      {"propertyNames", {{"pattern", fmt::format("^({})([.]|$)", fmt::join(sections, "|"))}}},
      {"additionalProperties", any_of_schemas({{{"type", "array"}}, section_schema(spread_key)})}};
}

Json value_schema(const Key& key) {
  if (key.form == Form::case_keys) return case_keys_schema();
  Json one = single_schema(key);
  switch (key.form) {
    case Form::list:
      return any_of_schemas({{{"type", "array"}, {"items", one}}, one});
    case Form::pair:
      return array_schema(one, 2, 2);
    case Form::value_or_pair:
      return any_of_schemas({one, array_schema(one, 1, 2)});
    case Form::points:
      return any_of_schemas(
          {{{"type", "array"}, {"items", array_schema(Json::object(), 2, 2)}}, one});
    default:
      return one;
  }
}

/// An editor shows this as plain text, so the manual's links are cut down to their words.
std::string hover_text(const Key& key) {
  std::string text(key.description);
  for (std::size_t end = 0; (end = text.find("](")) != std::string::npos;) {
    text.erase(end, text.find(')', end) + 1 - end);
    text.erase(text.rfind('[', end), 1);
  }
  if (!key.applies.empty()) text += fmt::format(" Applies only {}.", key.applies);
  if (key.kind != nullptr)
    text += fmt::format(" Value: {}. Range: {}.", describe_value(key), describe(key.range));
  return text;
}

Json schema_of(const Key& key) {
  Json schema{{"description", hover_text(key)}};
  if (!key.fallback.empty()) schema["default"] = choice_value(key.fallback);
  schema.update(value_schema(key));
  return schema;
}

const Key& key_of_file(std::string_view file_kind) {
  if (file_kind == "study") return study_file_key();
  if (file_kind == "observations") return observation_file_key();
  return file_kind == "site" ? site_file_key() : case_file::case_key;
}

}  // namespace

std::string json_schema(std::string_view file_kind) {
  Json schema{{"$schema", "http://json-schema.org/draft-07/schema#"},
              {"title", fmt::format("groutflow {} file", file_kind)},
              {"$comment", fmt::format("Written by groutflow {}.", program_version())}};
  schema.update(section_schema(key_of_file(file_kind)));
  schema["type"] = "object";
  return schema.dump(2) + "\n";
}

}  // namespace groutflow
