#include "io/site/stated_words.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/table/heading.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

/// Its words in lower case, each between spaces.
std::string spaced_words(std::string_view text) {
  std::string words = " ";
  for (const std::string& word : words_of(text)) words.append(word).append(" ");
  return words;
}

bool holds_any(const std::string& words, std::initializer_list<std::string_view> phrases) {
  return std::ranges::any_of(
      phrases, [&words](std::string_view one) { return words.find(one) != std::string::npos; });
}

bool names_unsteady_test(const std::string& words) {
  return holds_any(words, {" falling head ", " rising head ", " variable head ", " fallinghead ",
                           " risinghead ", " slug ", " pulse test "});
}

}  // namespace

bool says_no_take(std::string_view cell) {
  constexpr std::array phrases{" no take ",       " no takes ", " no flow ",
                               " no water take ", " no loss ",  " nil ",
                               " zero ",          " tight ",    " impermeable "};
  return std::ranges::count(phrases, spaced_words(cell)) > 0;
}

std::optional<std::string> ruled_out(const LoggedTest& test) {
  const std::string words = spaced_words(test.words);
  const std::string type = spaced_words(test.type);
  if (holds_any(words, {" abandon", " abort", " invalid"}) &&
      !holds_any(words, {" repeat of ", " retest of ", " not abandon", " not abort"}))
    return fmt::format("abandoned: \"{}\"", printable(test.words, 200));
  // A remark may tell of another test, so it does not overrule a type that is stated.
  const bool steady = holds_any(type, {" packer ", " lugeon ", " water pressure ", " constant "});
  const bool abbreviated =
      std::ranges::any_of(std::array{" fh ", " rh ", " fht ", " rht ", " kfh ", " krh "},
                          [&](const char* code) { return words.starts_with(code); });
  if (names_unsteady_test(type) || holds_any(type, {" falling ", " rising ", " pulse "}) ||
      (!steady && (names_unsteady_test(words) || abbreviated)))
    return fmt::format("no steady flow: \"{}\"", printable(test.words, 200));
  // Any test gives a permeability, but only that of a packer test is a measure of the joints.
  const bool permeability_alone = !test.stated_lugeon && !test.lugeon_bound &&
                                  std::ranges::none_of(test.steps, [](const LoggedStep& step) {
                                    return step.rate.has_value();
                                  });
  if (permeability_alone && !steady && type != " " &&
      (test.stated_permeability || test.permeability_bound))
    return fmt::format("its type is not known as that of a packer test: \"{}\"",
                       printable(test.type));
  return std::nullopt;
}

}  // namespace groutflow
