#include <fmt/format.h>

#include "io/study/parameters.hpp"
#include "io/text/display.hpp"
#include "postproc/headlines.hpp"
#include "workflows/fit/fit.hpp"
#include "workflows/json.hpp"

namespace groutflow {
namespace {

std::string remark_on(const LikelihoodProfile& profile) {
  if (!profile.complete) return "the interval may be wider";
  return profile.limited() ? "a bound cuts the interval short" : "";
}

std::string remark_on(const FittedKey& key) {
  if (key.bound != 0) return "on its bound";
  return key.determined ? remark_on(key.profile) : "not determined";
}

std::string with_but(const std::string& remark) { return remark.empty() ? "" : ", but " + remark; }

TextTable figure_table(const Fit& fit) {
  TextTable table{"Predicted by the fit", {"", "Value", "95 % interval", ""}, {}};
  for (const PredictedFigure& figure : fit.figures) {
    const Headline& line = headline(figure.name);
    const bool held_by_case = line.show(figure.estimate.low) == line.show(figure.estimate.high);
    if (held_by_case && !table.rows.empty()) continue;
    table.rows.push_back(
        {std::string(line.label), line.show(figure.estimate.value),
         fmt::format("{} to {}", line.show(figure.estimate.low), line.show(figure.estimate.high)),
         remark_on(figure.profile)});
  }
  return table;
}

Json json_of(const Fit& fit, const Estimate& estimate, const LikelihoodProfile& profile,
             double unit) {
  const auto keys_of = [&fit](const std::vector<KeyBound>& limits) {
    Json keys = Json::array();
    for (const KeyBound& bound : limits) keys.push_back(fit.keys[bound.key].range.key);
    return keys;
  };
  return {{"value", unit * estimate.value},
          {"low", unit * estimate.low},
          {"high", unit * estimate.high},
          {"low_limited_by", keys_of(profile.limits[0])},
          {"high_limited_by", keys_of(profile.limits[1])},
          {"complete", profile.complete}};
}

Json json_of(const Fit& fit, const Alternative& alternative) {
  Json values = Json::object();
  for (std::size_t i = 0; i < fit.keys.size(); ++i)
    values[fit.keys[i].range.key] = alternative.values[i] * fit.keys[i].range.unit_in_si;
  return {{"parameters", values}, {"spread", alternative.radius}};
}

Json json_of(const Fit& fit, const Ridge& ridge) {
  Json keys = Json::array();
  for (const std::size_t i : ridge.keys) keys.push_back(fit.keys[i].range.key);
  return {{"keys", keys},
          {"ends", Json::array({json_of(fit, ridge.ends[0]), json_of(fit, ridge.ends[1])})}};
}

}  // namespace

std::string value_text(const KeyRange& range, double value) {
  return fmt::format("{}{}{}", display::number(value), range.unit.empty() ? "" : " ", range.unit);
}

std::string interval_text(const FittedKey& key) {
  return fmt::format("{} to {}", display::number(key.estimate.low),
                     value_text(key.range, key.estimate.high));
}

Findings findings_of(const FieldTest& test, const Fit& fit) {
  Findings findings = findings_of(test, fit.comparison);
  std::vector<std::string> answer;
  TextTable table{"Fitted values", {"Key", "Value", "95 % interval", "Bounds", ""}, {}};
  for (const FittedKey& key : fit.keys) {
    const std::string value = value_text(key.range, key.estimate.value);
    answer.push_back(fmt::format("{} is {} (95 %: {}){}.", key.range.key, value, interval_text(key),
                                 with_but(remark_on(key))));
    table.rows.push_back({key.range.key, value, interval_text(key),
                          interval_text({key.range, {0, key.range.low, key.range.high}}),
                          remark_on(key)});
  }
  answer.push_back(
      fmt::format("The grout then reaches {} from the hole's axis (95 %: {} to {}) after {}{}.",
                  display::metres(fit.radius.value), display::number(fit.radius.low),
                  display::metres(fit.radius.high),
                  display::duration(fit.comparison.prediction.measured.origin +
                                    fit.comparison.prediction.run.history.back().time),
                  with_but(remark_on(fit.figures.front().profile))));
  if (!fit.ridges.empty())
    answer.emplace_back("The data leave a ridge, so go by the intervals and not by the values.");
  findings.answer.insert(findings.answer.begin(), answer.begin(), answer.end());
  findings.tables.insert(findings.tables.begin(), {std::move(table), figure_table(fit)});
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
  Json all{{"parameters", Json::object()},
           {"spread", json_of(fit, fit.radius, fit.figures.front().profile, 1)},
           {"predictions", Json::object()},
           {"ridges", Json::array()},
           {"other_minima", Json::array()},
           {"indistinguishable", Json::array()},
           {"correlation", fit.correlation},
           {"converged", fit.converged},
           {"starts", fit.starts},
           {"agreeing_starts", fit.agreeing_starts},
           {"runs", fit.runs},
           {"case", case_path.empty() ? Json() : Json(case_path)}};
  for (const FittedKey& key : fit.keys) {
    Json& one = all["parameters"][key.range.key] =
        json_of(fit, key.estimate, key.profile, key.range.unit_in_si);
    one["at_bound"] = key.bound != 0;
    one["determined"] = key.determined;
  }
  for (const PredictedFigure& figure : fit.figures)
    all["predictions"][figure.name] = json_of(fit, figure.estimate, figure.profile, 1);
  for (const Ridge& ridge : fit.ridges) all["ridges"].push_back(json_of(fit, ridge));
  for (const Alternative& other : fit.other_minima)
    all["other_minima"].push_back(json_of(fit, other));
  for (const auto& [i, j] : fit.confounded)
    all["indistinguishable"].push_back(Json::array({fit.keys[i].range.key, fit.keys[j].range.key}));
  all.update(Json::parse(json_comparison(test, fit.comparison, output)));
  return all.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

void write_profiles(Hdf5Image& image, const Fit& fit) {
  std::vector<std::string> names;
  const auto write = [&](const std::string& name, const std::string& unit,
                         const LikelihoodProfile& profile) {
    std::vector<double> values;
    std::vector<double> distances;
    for (const Point& point : profile.points) {
      values.push_back(point.x);
      distances.push_back(point.y);
    }
    const std::string path = fmt::format("/fit/profiles/{}/", names.size());
    image.write({path + "value", unit.empty() ? "1" : unit, name}, values, {values.size()});
    image.write({path + "distance", "1", "standard errors from the best fit"}, distances,
                {values.size()});
    names.push_back(name);
  };
  for (const FittedKey& key : fit.keys) write(key.range.key, key.range.unit, key.profile);
  write("spread", "m", fit.figures.front().profile);
  image.write({"/fit/names", "text", "of the profiles, in their order"}, names);
  image.write({"/fit/coverage", "1", "the distance at which a 95 % interval ends"},
              std::span(&fit.coverage, 1), {1});
}

std::string fitted_case(const FieldTest& test, const Fit& fit,
                        const std::optional<std::filesystem::path>& folder) {
  YamlNode document = test.document;
  std::string head = fmt::format("{}, with these 95 % intervals:\n", fitted_case_heading);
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
        folder ? std::filesystem::proximate(record.file, folder->empty() ? "." : *folder, error)
               : std::filesystem::absolute(record.file, error);
    apply_override(document, text_assignment("record.file", (error ? record.file : path).string()));
  }
  if (test.log && !record.drive && document.find("stop") == nullptr)
    apply_override(document,
                   fmt::format("stop.time={}", with_unit(prediction.measured.time.back(), "s")));
  return head + emit_yaml(document);
}

}  // namespace groutflow
