#include "io/yaml/field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text/number.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

using Type = YamlNode::Type;

std::vector<std::string_view> names(const Key& parent) {
  std::vector<std::string_view> found;
  for (const Key* key : parent.keys) found.push_back(key->name);
  return found;
}

const Key* declared(const Key& parent, std::string_view name) {
  const auto found = std::find_if(parent.keys.begin(), parent.keys.end(),
                                  [name](const Key* key) { return key->name == name; });
  return found == parent.keys.end() ? nullptr : *found;
}

std::string expected(const Key& key) {
  if (!key.choices.empty()) return fmt::format("Give {}.", listed(split(key.choices, '|')));
  if (key.kind == nullptr) return "Give it a value.";
  if (key.kind->units.empty()) return fmt::format("Give a number: {}.", describe(key.range));
  return fmt::format("Give a {} with its unit ({}).", key.kind->name, key.kind->units);
}

}  // namespace

std::string describe(const Range& range) {
  return fmt::format("{}{} to {}", range.or_zero ? "0, or " : "", range.low, range.high);
}

void Field::fail(std::string_view problem, std::string_view remedy) const {
  throw InputError(
      node_->type == Type::scalar || node_->key.empty() ? node_->where : node_->key_where, path_,
      problem, remedy);
}

std::string Field::text() const {
  if (node_->type == Type::empty)
    fail("the key has no value", expected(key_) + " Or remove the key.");
  if (node_->type != Type::scalar) {
    fail(fmt::format("a single value is needed here, not {}", is_list() ? "a list" : "keys"),
         expected(key_));
  }
  return node_->text;
}

std::filesystem::path Field::path() const {
  const Source* origin = node_->where.source.get();
  const std::filesystem::path from = origin != nullptr && origin->is_file ? origin->name : "";
  return (from.parent_path() / text()).lexically_normal();
}

void Field::make_absolute() const {
  std::error_code ignored;
  node_->text = std::filesystem::absolute(path(), ignored).string();
}

double Field::quantity() const {
  const std::string written = text();
  double value = 0;
  try {
    value = read_quantity(written, written_kind_ != nullptr ? *written_kind_ : *key_.kind);
  } catch (const ValueError& error) {
    fail(error.what(), error.remedy);
  }
  // The relative tolerance allows for round-off when a bound is written in another unit.
  const double low = read_quantity(key_.range.low, *key_.kind);
  const double high = read_quantity(key_.range.high, *key_.kind);
  const bool within = value >= low - 1e-12 * std::abs(low) && value <= high * (1 + 1e-12);
  if (!within && !(key_.range.or_zero && value == 0)) {
    fail(fmt::format("\"{}\" is out of range", printable(written)),
         fmt::format("Check the value and its unit: the range is {}.", describe(key_.range)));
  }
  return value;
}

int Field::integer() const {
  const double value = quantity();
  if (value != std::round(value)) fail("this is not a whole number", expected(key_));
  return static_cast<int>(value);
}

std::string_view Field::choice() const {
  const std::string word = lower_case(trimmed(plain_signs(text())));
  const std::vector<std::string_view> choices = split(key_.choices, '|');
  const auto found = std::find_if(choices.begin(), choices.end(), [&word](std::string_view one) {
    return one == word || (word.find_first_of(" -_") != std::string::npos &&
                           canonical_key(one) == canonical_key(word));
  });
  if (found == choices.end()) {
    fail(fmt::format("\"{}\" is not one of the choices", printable(text())),
         did_you_mean(word, choices) + expected(key_));
  }
  node_->text = *found;
  return *found;
}

std::vector<Field> Field::items() const {
  if (!is_list()) return {*this};
  std::vector<Field> items;
  for (YamlNode& child : node_->children) {
    Field& item = items.emplace_back(*this);
    item.node_ = &child;
    item.path_ = fmt::format("{}[{}]", path_, items.size() - 1);
  }
  return items;
}

Field Field::as(const Kind& kind) const {
  Field other = *this;
  other.written_kind_ = &kind;
  return other;
}

Field Field::or_zero() const {
  Field other = *this;
  other.key_.range.or_zero = true;
  return other;
}

Section::Section(Field field, const Key* document) : field_(std::move(field)), document_(document) {
  YamlNode& node = *field_.node_;
  if (node.type == Type::empty) node.type = Type::map;
  if (!field_.is_map()) {
    fail(
        fmt::format("keys are needed here, not {}", field_.is_list() ? "a list" : "a single value"),
        fmt::format("Write \"key: value\", with a space after the colon. The keys are {}.",
                    listed(names(field_.key_), "and")));
  }
  for (const YamlNode& entry : node.children) {
    if (declared(field_.key_, entry.key) == nullptr) refuse_unknown(entry);
  }
}

void Section::refuse_unknown(const YamlNode& entry) const {
  std::string remedy = did_you_mean(entry.key, names(field_.key_));
  for (const Key* key : field_.key_.keys) {
    const std::vector<std::string_view> words = split(key->mistaken, '|');
    if (!entry.key.empty() && std::ranges::find(words, entry.key) != words.end())
      remedy = fmt::format("Give {} in its place. {} ", key->name, key->description);
  }
  std::vector<std::string_view> homes;
  for (const Key* section :
       document_ != nullptr ? document_->keys : std::span<const Key* const>()) {
    if (declared(*section, entry.key) != nullptr) homes.push_back(section->name);
    if (section->name == entry.key)
      remedy = "It belongs at the top level: remove its indentation. ";
  }
  if (!homes.empty()) remedy += fmt::format("Or does it belong under {}? ", listed(homes));
  if (remedy.starts_with("Or d")) remedy.replace(0, 4, "D");
  if (entry.key.find_first_of(".:") != std::string::npos) {
    remedy = "Put each key on a level of its own, with a space after its colon. ";
  }
  throw InputError(
      entry.key_where, path_of(entry.key), "unknown key",
      fmt::format("{}The keys here are {}.", remedy, listed(names(field_.key_), "and")));
}

std::string Section::path_of(std::string_view name) const {
  return fmt::format("{}{}{}", field_.path_, field_.path_.empty() ? "" : ".", name);
}

void Section::fail(std::string_view problem, std::string_view remedy) const {
  field_.fail(problem, remedy);
}

bool Section::gives(const Key& key) const { return field_.node_->find(key.name) != nullptr; }

bool Section::inherits(const Key& key) const {
  return base_ != nullptr && !gives(key) && !hidden_.contains(key.name) &&
         declared(base_->field_.key_, key.name) != nullptr;
}

bool Section::has(const Key& key) const { return inherits(key) ? base_->has(key) : gives(key); }

void Section::mark_read(const Key& key) {
  read_.insert(key.name);
  if (base_ != nullptr) base_->mark_read(key);
}

// A default is written into the base, so that a later change there still reaches this section.
std::optional<Field> Section::find(const Key& key) {
  if (inherits(key)) return base_->find(key);
  YamlNode& map = *field_.node_;
  if (!has(key) && !key.fallback.empty()) {
    const Location here = where();
    map.children.push_back(
        {Type::scalar, std::string(key.name), std::string(key.fallback), {}, here, here});
  }
  YamlNode* node = map.find(key.name);
  if (node == nullptr) return std::nullopt;
  mark_read(key);
  Field field(*node, key, path_of(key.name));
  if (key.kind == nullptr && key.choices.empty()) {
    field.key_.kind = field_.key_.kind;
    field.key_.range = field_.key_.range;
    field.written_kind_ = field_.written_kind_;
  }
  return field;
}

Field Section::operator[](const Key& key) {
  std::optional<Field> field = find(key);
  if (field) return *field;
  const bool as_parent = key.kind == nullptr && key.choices.empty();
  throw InputError(where(), path_of(key.name), "this key is missing",
                   fmt::format("{} {}", key.description, expected(as_parent ? field_.key_ : key)));
}

std::optional<double> Section::optional_quantity(const Key& key) {
  const std::optional<Field> field = find(key);
  return field ? std::optional(field->quantity()) : std::nullopt;
}

Section Section::section(const Key& key) {
  YamlNode& map = *field_.node_;
  if (!has(key))
    map.children.push_back({Type::map, std::string(key.name), {}, {}, map.where, map.where});
  return Section((*this)[key], document_);
}

void Section::refuse_together(const Key& first, const Key& second) {
  for (const auto& [own, other] : {std::pair{&first, &second}, std::pair{&second, &first}}) {
    if (!gives(*own) || !inherits(*other)) continue;
    hidden_.insert(other->name);
    base_->mark_read(*other);
  }
  if (!has(first) || !has(second)) return;
  (*this)[second].fail(fmt::format("this key conflicts with {}", path_of(first.name)),
                       fmt::format("Remove one of the two, from the file or with --set {}=null.",
                                   path_of(first.name)));
}

Location Section::where() const {
  return field_.node_->key.empty() ? field_.node_->where : field_.node_->key_where;
}

void Section::finish() const {
  for (const YamlNode& entry : field_.node_->children) {
    if (read_.contains(entry.key)) continue;
    const std::string path = path_of(entry.key);
    throw InputError(entry.key_where, path,
                     fmt::format("this key is unused: it applies only {}",
                                 declared(field_.key_, entry.key)->applies),
                     fmt::format("Remove it. In a case, --set {}=null does that too.", path));
  }
}

}  // namespace groutflow
