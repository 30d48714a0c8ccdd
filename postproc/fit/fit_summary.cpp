#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "io/study/parameters.hpp"
#include "io/text/display.hpp"
#include "postproc/fit/fit.hpp"

namespace groutflow {

Findings findings_of(const FieldTest& test, const Fit& fit) {
  Findings findings = findings_of(test, fit.comparison);
  std::vector<std::string> answer;
  TextTable table{"Fitted values", {"Key", "Value", "95 % interval", "Bounds", ""}, {}};
  for (const FittedKey& key : fit.keys) {
    std::string remark = key.determined ? "" : "not determined";
    if (key.bound != 0) remark = "on its bound";
    answer.push_back(fmt::format("{} is {} (95 %: {}){}{}.", key.range.key, value_text(key),
                                 interval_text(key), remark.empty() ? "" : ", but ", remark));
    table.rows.push_back({key.range.key, value_text(key), interval_text(key),
                          interval_text({key.range, {0, key.range.low, key.range.high}}), remark});
  }
  answer.push_back(
      fmt::format("The grout then reaches {} from the hole's axis (95 %: {} to {}) after {}.",
                  display::metres(fit.radius.value), display::number(fit.radius.low),
                  display::metres(fit.radius.high),
                  display::duration(fit.comparison.prediction.run.history.back().time)));
  findings.answer.insert(findings.answer.begin(), answer.begin(), answer.end());
  findings.tables.insert(findings.tables.begin(), std::move(table));
  findings.tables.push_back(
      {"Search",
       {},
       {{"Starts", fmt::format("{}, of which {} ended here", fit.starts, fit.agreeing_starts)},
        {"Runs", std::to_string(fit.runs)},
        {"Converged", fit.converged ? "yes" : "no"}}});
  return findings;
}

std::string json_fit(const FieldTest& test, const Fit& fit, const std::string& output,
                     const std::string& case_path) {
  using Json = nlohmann::ordered_json;
  const auto json_of = [](const Estimate& estimate, double unit) {
    return Json{{"value", unit * estimate.value},
                {"low", unit * estimate.low},
                {"high", unit * estimate.high}};
  };
  Json all{{"parameters", Json::object()},
           {"spread", json_of(fit.radius, 1)},
           {"indistinguishable", Json::array()},
           {"correlation", fit.correlation},
           {"converged", fit.converged},
           {"starts", fit.starts},
           {"agreeing_starts", fit.agreeing_starts},
           {"runs", fit.runs},
           {"case", case_path.empty() ? Json() : Json(case_path)}};
  for (const FittedKey& key : fit.keys) {
    Json& one = all["parameters"][key.range.key] = json_of(key.estimate, key.range.unit_in_si);
    one["at_bound"] = key.bound != 0;
    one["determined"] = key.determined;
  }
  for (const auto& [i, j] : fit.confounded)
    all["indistinguishable"].push_back(Json::array({fit.keys[i].range.key, fit.keys[j].range.key}));
  all.update(Json::parse(json_comparison(test, fit.comparison, output)));
  return all.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string fitted_case(const FieldTest& test, const Fit& fit,
                        const std::filesystem::path& folder) {
  YamlNode document = test.document;
  std::string head = "# Fitted by groutflow fit, with these 95 % intervals:\n";
  for (const FittedKey& key : fit.keys) {
    apply_override(document, key.range.assignment(key.estimate.value));
    head += fmt::format("#   {}: {}{}\n", key.range.key, interval_text(key),
                        key.determined ? "" : " (not determined)");
  }
  const Prediction& prediction = fit.comparison.prediction;
  const RecordSettings& record = prediction.file.record;
  if (test.log) {
    std::error_code error;
    const std::filesystem::path path =
        std::filesystem::proximate(record.file, folder.empty() ? "." : folder, error);
    apply_override(document, text_assignment("record.file", (error ? record.file : path).string()));
  }
  if (test.log && !record.drive && document.find("stop") == nullptr)
    apply_override(document,
                   fmt::format("stop.time={}", with_unit(prediction.measured.time.back(), "s")));
  return head + emit_yaml(document);
}

}  // namespace groutflow
