#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace groutflow {

inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
inline bool is_letter(char one) { return (one >= 'a' && one <= 'z') || (one >= 'A' && one <= 'Z'); }
std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);
void replace_all(std::string& text, std::string_view from, std::string_view to);
std::vector<std::string_view> split(std::string_view text, char separator);

/// "a, b or c"
std::string listed(const std::vector<std::string_view>& words, std::string_view last_joint = "or");

/// The candidate that `word` is most likely a slip for, if any is near.
std::optional<std::string_view> nearest_word(std::string_view word,
                                             const std::vector<std::string_view>& candidates);

/// A question that offers nearest_word() and ends in a space, or nothing.
std::string did_you_mean(std::string_view word, const std::vector<std::string_view>& candidates);

}  // namespace groutflow
