#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/mark.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <optional>
#include <sstream>
#include <vector>

#include "io/text/strings.hpp"
#include "io/yaml/tree.hpp"

namespace groutflow {
namespace {

using Type = YamlNode::Type;

struct Extent {
  std::size_t values = 1;
  std::size_t depth = 1;
};

Extent extent_of(const YamlNode& node) {
  Extent extent{1 + node.text.size() / 64, 1};
  for (const YamlNode& child : node.children) {
    const Extent below = extent_of(child);
    extent = {extent.values + below.values, std::max(extent.depth, below.depth + 1)};
  }
  return extent;
}

/// Builds the tree from the parser's events.
class Builder : public YAML::EventHandler {
 public:
  explicit Builder(std::shared_ptr<const Source> source) : source_(std::move(source)) {
    root_.where = {source_, 0};
  }

  YamlNode take() { return std::move(root_); }

  [[nodiscard]] Location at(const YAML::Mark& mark) const {
    return {source_,
            std::min(static_cast<std::size_t>(std::max(mark.pos, 0)), source_->text.size())};
  }

  /// The path of the value that is being read.
  [[nodiscard]] std::string path() const {
    std::string path;
    for (const Open& open : open_) {
      if (open.node.type == Type::list) path += fmt::format("[{}]", open.node.children.size());
      if (open.key) path += (path.empty() ? "" : ".") + open.key->text;
    }
    return path;
  }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add({Type::empty, {}, {}, {}, at(mark), {}}, anchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    if (tag == "?") refuse_split_number(at(mark), value);
    refuse_open_quote(at(mark));
    add({Type::scalar, {}, value, {}, at(mark), {}}, anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) {
      throw InputError(at(mark), path(), "this alias stands inside the value that it names",
                       "Write the value out.");
    }
    count(at(mark), extent_of(found->second));
    add(found->second, YAML::NullAnchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Type::list, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Type::map, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    YamlNode node;
    YAML::anchor_t anchor = YAML::NullAnchor;
    std::optional<YamlNode> key;  ///< read, and waiting for its value
    std::map<std::string, Location> seen;
  };

  void count(const Location& where, Extent more) {
    values_ += more.values;
    if (open_.size() + more.depth > deepest_yaml || values_ > most_yaml_values) {
      throw InputError(
          where, path(), "the file is too deeply nested or holds too many values",
          fmt::format("The limits are {} levels and {} values, with aliases written out.",
                      deepest_yaml, most_yaml_values));
    }
  }

  /// Between brackets, YAML takes a decimal comma for the end of a value.
  void refuse_split_number(const Location& where, const std::string& value) const {
    const std::string& text = source_->text;
    const std::size_t end = where.offset + value.size();
    if (value.empty() || !is_digit(value.back()) || end + 1 >= text.size()) return;
    if (text[end] != ',' || !is_digit(text[end + 1])) return;
    const bool bare = value.find_first_not_of("+-0123456789") == std::string::npos;
    if (!bare && value.find('^') == std::string::npos) return;
    throw InputError(
        {source_, end}, path(),
        "between brackets this comma is ambiguous: it may be a decimal comma or the end of a value",
        "Write a decimal point, or put a space after the comma.");
  }

  /// A quote that is not closed swallows the keys after it, up to the next quote or the file's end.
  void refuse_open_quote(const Location& where) const {
    const std::string_view text = std::string_view(source_->text).substr(where.offset);
    if (text.empty() || (text[0] != '"' && text[0] != '\'')) return;
    for (std::size_t i = 1; i < text.size(); ++i) {
      const char next = i + 1 < text.size() ? text[i + 1] : '\n';
      const bool escape = text[0] == '"' ? text[i] == '\\' : text[i] == '\'' && next == '\'';
      if (!escape && text[i] == text[0]) return;
      if (text[i] == '\n' && next != ' ' && next != '\n') break;
      if (escape) ++i;
    }
    throw InputError(where, path(), "this quote is not closed", "Close it on the same line.");
  }

  void open(Type type, const YAML::Mark& mark, YAML::anchor_t anchor) {
    count(at(mark), {});
    open_.push_back({{type, {}, {}, {}, at(mark), {}}, anchor, {}, {}});
  }

  void close() {
    Open done = std::move(open_.back());
    open_.pop_back();
    add(std::move(done.node), done.anchor);
  }

  void add_key(YamlNode key) {
    Open& map = open_.back();
    if (key.type != Type::scalar) {
      throw InputError(key.where, path(), "a key must be a word", "Write key: value.");
    }
    if (key.text == "<<") {
      throw InputError(key.where, path(), "merges with \"<<\" are not supported",
                       "Write the keys out.");
    }
    key.text = canonical_key(key.text);
    const auto [first, is_new] = map.seen.emplace(key.text, key.where);
    map.key = std::move(key);
    if (!is_new) {
      throw InputError(
          map.key->where, path(),
          fmt::format("this key is repeated: it first stands on line {}", first->second.line()),
          "Keep one of the two.");
    }
  }

  void add(YamlNode node, YAML::anchor_t anchor) {
    if (node.children.empty()) count(node.where, {});
    if (anchor != YAML::NullAnchor) {
      count(node.where, {extent_of(node).values, 0});
      anchors_[anchor] = node;
    }
    if (open_.empty()) {
      if (node.type == Type::empty) return;
      if (root_.type != Type::empty) {
        throw InputError(node.where, "", "a second YAML document starts here",
                         "Remove the \"---\" line before it, or put it in a file of its own.");
      }
      root_ = std::move(node);
      return;
    }
    Open& parent = open_.back();
    if (parent.node.type == Type::map && !parent.key) {
      add_key(std::move(node));
      return;
    }
    if (parent.key) {
      node.key = parent.key->text;
      node.key_where = parent.key->where;
      if (node.type == Type::empty) node.where = node.key_where;
      parent.key.reset();
    }
    parent.node.children.push_back(std::move(node));
  }

  std::shared_ptr<const Source> source_;
  YamlNode root_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, YamlNode> anchors_;
  std::size_t values_ = 0;
};

/// Tabs and typographic spaces look like indentation, but YAML reads them otherwise.
void refuse_false_indentation(const std::shared_ptr<const Source>& source) {
  for (const std::string_view line : split(source->text, '\n')) {
    const std::string_view rest = line.substr(std::min(line.find_first_not_of(' '), line.size()));
    if (trimmed(rest).empty() || trimmed(rest).starts_with('#')) continue;
    if (rest.starts_with('\t') || rest.starts_with("\u00A0") || rest.starts_with("\u3000")) {
      throw InputError({source, static_cast<std::size_t>(rest.data() - source->text.data())}, "",
                       rest.starts_with('\t') ? "this line is indented with a tab"
                                              : "this line is indented with a special space",
                       "Indent with plain spaces.");
    }
  }
}

}  // namespace

YamlNode parse_yaml(const std::shared_ptr<const Source>& source) {
  refuse_false_indentation(source);
  Builder builder(source);
  std::istringstream stream(source->text + "\n");
  try {
    YAML::Parser parser(stream);
    // yaml-cpp can return empty documents for ever on a stray comma.
    for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
      if (documents > 8) throw YAML::ParserException(YAML::Mark(), "stray \",\" or \"---\"");
    }
  } catch (const YAML::Exception& error) {
    throw InputError(builder.at(error.mark), builder.path(),
                     fmt::format("this is not valid YAML ({})", printable(error.msg)),
                     "Check this line and the one before it: the indentation, the space after "
                     "each colon, brackets, and quotes round text that holds \": \".");
  }
  return builder.take();
}

}  // namespace groutflow
