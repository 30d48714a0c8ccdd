#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "workflows/verify/verify.hpp"

namespace groutflow::verify {
namespace {

std::string order_text(std::optional<double> order) {
  return order ? fmt::format("{:.2f}", *order) : "exact";
}

auto count_passed(const std::vector<Outcome>& outcomes) {
  return std::count_if(outcomes.begin(), outcomes.end(), std::mem_fn(&Outcome::passed));
}

}  // namespace

std::string plain_report(const std::vector<Outcome>& outcomes) {
  std::string text = fmt::format("{:<34}{:>12}{:>12}{:>10}{:>9}\n", "Case and quantity (SI)",
                                 "computed", "reference", "error", "allowed");
  for (const Outcome& outcome : outcomes) {
    text += fmt::format("\n{}: {}\n", outcome.name, outcome.passed() ? "pass" : "FAIL");
    for (const Comparison& one : outcome.comparisons) {
      text += fmt::format("  {:<32}{:>12.6g}{:>12.6g}{:>8.4f} %{:>7.2g} %{}\n", one.quantity,
                          one.computed, one.reference, 100 * one.error(), 100 * one.tolerance,
                          one.passed() ? "" : "  FAIL");
    }
    if (!outcome.failure.empty()) {
      text += fmt::format("  the run failed {}\n", outcome.failure);
      continue;
    }
    text += fmt::format("  mass error {:.0e}", outcome.mass_error);
    if (outcome.combined_order) {
      text +=
          fmt::format("; order in space and time together {}\n", order_text(outcome.space_order));
      continue;
    }
    text += outcome.with_orders
                ? fmt::format("; order in space {}, in time {}\n", order_text(outcome.space_order),
                              order_text(outcome.time_order))
                : "\n";
  }
  const auto passed = count_passed(outcomes);
  return text + fmt::format(
                    "\nA case also needs orders of {} or more and a mass error under {:.0e}.\n"
                    "{} passed, {} failed\n",
                    least_order, mass_tolerance, passed, std::ssize(outcomes) - passed);
}

std::string json_report(const std::vector<Outcome>& outcomes) {
  using Json = nlohmann::ordered_json;
  const auto or_null = [](std::optional<double> order) { return order ? Json(*order) : Json(); };
  Json cases = Json::array();
  for (const Outcome& outcome : outcomes) {
    Json checks = Json::array();
    for (const Comparison& one : outcome.comparisons) {
      checks.push_back({{"quantity", one.quantity},
                        {"computed", one.computed},
                        {"reference", one.reference},
                        {"error", one.error()},
                        {"tolerance", one.tolerance},
                        {"passed", one.passed()}});
    }
    cases.push_back({{"name", outcome.name},
                     {"file", outcome.file},
                     {"passed", outcome.passed()},
                     {"checks", checks},
                     {"space_order", or_null(outcome.space_order)},
                     {"time_order", or_null(outcome.time_order)},
                     {"mass_error", outcome.mass_error},
                     {"failure", outcome.failure}});
  }
  return Json{{"passed", count_passed(outcomes) == std::ssize(outcomes)}, {"cases", cases}}.dump(
             2) +
         "\n";
}

}  // namespace groutflow::verify
