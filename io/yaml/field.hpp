#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "io/yaml/key.hpp"
#include "io/yaml/tree.hpp"

// Reads a tree by its declared keys. Defaults are written into the tree as they are used, so what
// is left at the end is the resolved document.
namespace groutflow {

/// One value of a document, with the declaration that it must meet.
class Field {
 public:
  Field(YamlNode& node, const Key& key, std::string path)
      : node_(&node), key_(key), path_(std::move(path)) {}

  /// In SI, and within the key's range.
  [[nodiscard]] double quantity() const;
  [[nodiscard]] int integer() const;
  [[nodiscard]] std::string text() const;
  /// A file's name, counted from the folder of the file that it is written in.
  [[nodiscard]] std::filesystem::path path() const;
  /// Rewrites that name, so that the resolved document finds the file from anywhere.
  void make_absolute() const;
  /// One of the key's choices, as it is declared.
  [[nodiscard]] std::string_view choice() const;
  /// A single value counts as a list of one.
  [[nodiscard]] std::vector<Field> items() const;

  [[nodiscard]] bool is_map() const { return node_->type == YamlNode::Type::map; }
  [[nodiscard]] bool is_list() const { return node_->type == YamlNode::Type::list; }

  /// The same value, read as another kind. The range stays as it is in SI.
  [[nodiscard]] Field as(const Kind& kind) const;
  /// The same value, read by the kind and range of another key.
  [[nodiscard]] Field as(const Key& key) const { return {*node_, key, path_}; }
  [[nodiscard]] Field or_zero() const;

  [[noreturn]] void fail(std::string_view problem, std::string_view remedy) const;

 private:
  friend class Section;

  YamlNode* node_;
  Key key_;
  std::string path_;
  const Kind* written_kind_ = nullptr;
};

/// A map whose keys are declared. It refuses unknown keys at once, and unused ones in finish().
class Section {
 public:
  /// `document` is the top key, searched for the right place of a misplaced key.
  explicit Section(Field field, const Key* document = nullptr);

  /// Keys that this section lacks are then read from `base`, which must outlive it.
  void inherit(Section& base) { base_ = &base; }

  [[nodiscard]] bool has(const Key& key) const;
  /// The key's value, or its default. Fails if it has neither.
  Field operator[](const Key& key);
  std::optional<Field> find(const Key& key);
  std::optional<double> optional_quantity(const Key& key);
  /// A map under this one, empty if it is absent.
  Section section(const Key& key);

  /// Fails if both are given. One that this section gives itself hides the other in its base.
  void refuse_together(const Key& first, const Key& second);

  [[nodiscard]] Location where() const;

  /// Fails on any key that was not read.
  void finish() const;

  [[noreturn]] void fail(std::string_view problem, std::string_view remedy) const;

 private:
  [[nodiscard]] std::string path_of(std::string_view name) const;
  [[nodiscard]] bool gives(const Key& key) const;
  [[nodiscard]] bool inherits(const Key& key) const;
  /// Marks a key as read, here and in the bases whose value is thereby replaced.
  void mark_read(const Key& key);
  [[noreturn]] void refuse_unknown(const YamlNode& entry) const;

  Field field_;
  const Key* document_;
  Section* base_ = nullptr;
  std::set<std::string_view> read_;
  std::set<std::string_view> hidden_;  ///< keys of the base
};

/// The range in words, as the reference and error messages give it.
std::string describe(const Range& range);

}  // namespace groutflow
