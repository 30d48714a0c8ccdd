#include "io/yaml/tree.hpp"

#include <fmt/format.h>
#include <yaml-cpp/emitter.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "io/text/decode.hpp"
#include "io/text/number.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

using Type = YamlNode::Type;

bool is_scalar(const YamlNode& node) { return node.type == Type::scalar; }

void emit(YAML::Emitter& out, const YamlNode& node) {
  if (is_scalar(node)) {
    out << node.text;
  } else if (node.type == Type::list) {
    if (std::all_of(node.children.begin(), node.children.end(), is_scalar)) out << YAML::Flow;
    out << YAML::BeginSeq;
    for (const YamlNode& item : node.children) emit(out, item);
    out << YAML::EndSeq;
  } else {
    out << YAML::BeginMap;
    for (const YamlNode& entry : node.children) {
      if (!is_scalar(entry) && entry.children.empty()) continue;
      out << YAML::Key << entry.key << YAML::Value;
      emit(out, entry);
    }
    out << YAML::EndMap;
  }
}

/// The child of a map by key, or of a list by index or by the `name` that it gives.
template <class Node>
Node* child(Node& node, std::string_view step) {
  if (node.type != Type::list) return node.find(canonical_key(step));
  std::size_t index = 0;
  const char* end = step.data() + step.size();
  const auto [stop, error] = std::from_chars(step.data(), end, index);
  if (error != std::errc() || stop != end) {
    const auto named = std::ranges::find_if(node.children, [step](const YamlNode& entry) {
      const YamlNode* name = entry.find("name");
      return name != nullptr && canonical_key(name->text) == canonical_key(step);
    });
    return named == node.children.end() ? nullptr : &*named;
  }
  if (index >= node.children.size()) return nullptr;
  return &*std::next(node.children.begin(), static_cast<std::ptrdiff_t>(index));
}

const YamlNode* first_value(const YamlNode& node, bool (*matches)(std::string_view)) {
  if (is_scalar(node) && node.key != "title" && matches(node.text)) return &node;
  for (const YamlNode& one : node.children) {
    if (const YamlNode* found = first_value(one, matches)) return found;
  }
  return nullptr;
}

void relocate(YamlNode& node, const Location& where) {
  node.where = node.key_where = where;
  for (YamlNode& one : node.children) relocate(one, where);
}

}  // namespace

const YamlNode* YamlNode::find(std::string_view name) const {
  const auto found = std::find_if(children.begin(), children.end(),
                                  [name](const YamlNode& entry) { return entry.key == name; });
  return found == children.end() ? nullptr : &*found;
}

YamlNode* YamlNode::find(std::string_view name) {
  return const_cast<YamlNode*>(std::as_const(*this).find(name));
}

std::string canonical_key(std::string_view key) {
  std::string plain = lower_case(trimmed(plain_signs(key)));
  std::replace_if(
      plain.begin(), plain.end(), [](char one) { return one == ' ' || one == '-'; }, '_');
  return plain;
}

void refuse_mixed_marks(const YamlNode& root) {
  const YamlNode* ambiguous =
      first_value(root, [](std::string_view text) { return may_group_thousands(text); });
  if (ambiguous == nullptr || first_value(root, has_decimal_comma) == nullptr) return;
  throw InputError(ambiguous->where, ambiguous->key,
                   fmt::format("the point in \"{}\" is ambiguous: this file has decimal commas, so "
                               "it may mark thousands",
                               printable(ambiguous->text)),
                   "Use one decimal mark throughout, and nothing between thousands.");
}

std::string dotted(std::string_view path) {
  std::string plain = canonical_key(path);
  replace_all(plain, "[", ".");
  replace_all(plain, "]", "");
  return plain;
}

std::string emit_yaml(const YamlNode& root) {
  YAML::Emitter out;
  emit(out, root);
  return std::string(out.c_str()) + "\n";
}

std::string emit_inline(const YamlNode& node) {
  if (node.type == Type::empty) return "null";
  YAML::Emitter out;
  out.SetMapFormat(YAML::Flow);
  out.SetSeqFormat(YAML::Flow);
  emit(out, node);
  return out.c_str();
}

void apply_override(YamlNode& root, std::string_view assignment, const Location& origin) {
  const std::string text = decode(assignment, "--set").text;
  const std::size_t equals = text.find('=');
  const auto source = std::make_shared<const Source>(
      Source{"--set " + text, equals == std::string::npos ? "" : text.substr(equals + 1), false});
  const Location where = origin.source ? origin : Location{source, 0};
  const std::string path = dotted(std::string_view(text).substr(0, equals));
  const std::vector<std::string_view> steps = split(path, '.');
  if (trimmed(source->text).empty() || steps.size() > deepest_yaml ||
      std::find(steps.begin(), steps.end(), "") != steps.end()) {
    throw InputError(where, "", "this is not a key and a value",
                     "Write key.path=value, as in --set injection.rate=20L/min. "
                     "The value null removes a key.");
  }
  // A title is text as it stands, whatever YAML would make of its colons and hashes.
  YamlNode value = canonical_key(path) == "title"
                       ? YamlNode{Type::scalar, {}, source->text, {}, where, where}
                       : parse_yaml(source);

  if (origin.source) relocate(value, origin);

  YamlNode* parent = nullptr;
  YamlNode* node = &root;
  for (const std::string_view step : steps) {
    parent = std::exchange(node, child(*node, step));
    if (node != nullptr) continue;
    if (parent->type == Type::list) {
      throw InputError(where, path, fmt::format("the list has no entry \"{}\"", printable(step)),
                       fmt::format("It has {} entries, counted from 0.", parent->children.size()));
    }
    if (is_scalar(*parent)) {
      throw InputError(where, path,
                       fmt::format("\"{}\" holds a single value, not keys", parent->key),
                       fmt::format("Set \"{}\" as a whole.", parent->key));
    }
    if (value.type == Type::empty) {
      if (origin.source) return;  // a study may leave out a key that its base lacks
      throw InputError(where, path, "there is no such key to remove", "Check its spelling.");
    }
    parent->type = Type::map;
    node = &parent->children.emplace_back(
        YamlNode{Type::map, canonical_key(step), {}, {}, where, where});
  }
  if (value.type == Type::empty) {
    parent->children.remove_if([node](const YamlNode& one) { return &one == node; });
    return;
  }
  value.key = node->key;
  value.key_where = where;
  *node = std::move(value);
}

std::string text_assignment(std::string_view key, std::string_view text) {
  std::string quoted(text);
  replace_all(quoted, "'", "''");
  return fmt::format("{}='{}'", key, quoted);
}

const YamlNode* find_path(const YamlNode& root, std::string_view path) {
  const std::string plain = dotted(path);
  const YamlNode* node = &root;
  for (const std::string_view step : split(plain, '.')) {
    if (node != nullptr) node = child(*node, step);
  }
  return node;
}

Location locate(const YamlNode& root, std::string_view path) {
  const std::string plain = dotted(path);
  const YamlNode* node = &root;
  for (const std::string_view step : split(plain, '.')) {
    const YamlNode* next = child(*node, step);
    if (next == nullptr) break;
    node = next;
  }
  return node->key.empty() ? node->where : node->key_where;
}

}  // namespace groutflow
