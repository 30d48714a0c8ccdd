#include <fmt/format.h>

#include <cmath>

#include "io/text/csv.hpp"
#include "models/version.hpp"
#include "workflows/compare/comparison.hpp"
#include "workflows/json.hpp"

namespace groutflow {
namespace {

std::string si_unit(Quantity quantity) {
  if (quantity == Quantity::pressure) return "Pa";
  return quantity == Quantity::rate ? "m3/s" : "m3";
}

Json json_of(const Verdict& verdict) {
  const Observation& one = verdict.observation;
  const std::optional<int> side = verdict.side();
  constexpr std::array words{"understated", "within", "overstated"};
  return {{"label", label_of(one)},
          {"quantity", name(one.quantity)},
          {"measured", {{"low", one.low}, {"high", one.high}}},
          {"computed", verdict.computed ? Json(*verdict.computed) : Json()},
          {"predicted", verdict.predicted ? Json{{"low", verdict.predicted->first},
                                                 {"high", verdict.predicted->second}}
                                          : Json()},
          {"within", side == 0},
          {"verdict", side ? *(words.begin() + 1 + *side) : "never reached"}};
}

Json json_of(const RecordLog& log, const Record& record) {
  Json about{{"file", log.name}, {"rows", record.time.size()}, {"duration", record.time.back()}};
  about["window"] = {{"start", record.origin}, {"end", record.origin + record.time.back()}};
  if (const std::vector<double> rate = rate_of(record); !rate.empty())
    about["volume"] = running_integral(record.time, rate).back();
  for (std::size_t role = 0; role < role_names.size(); ++role) {
    const std::string& heading = log.headings.values.at(role);
    if (!heading.empty()) about["columns"][std::string(role_names.at(role))] = heading;
  }
  return about;
}

}  // namespace

std::string json_comparison(const FieldTest& test, const Comparison& comparison,
                            const std::string& output) {
  const Prediction& prediction = comparison.prediction;
  const Sample& last = prediction.run.history.back();
  const std::optional<Quantity> drive = prediction.file.record.drive;
  Json all{{"title", prediction.file.definition.title},
           {"record", test.log ? json_of(*test.log, prediction.measured) : Json()},
           {"drive", drive ? Json(name(*drive)) : Json()},
           {"rms", Json::object()},
           {"bias", Json::object()},
           {"largest", Json::object()},
           {"observations", Json::array()},
           {"jacking", Json::array()},
           {"time", last.time},
           {"radius", last.radius},
           {"volume", last.volume},
           {"mass_error", prediction.run.mass_error()},
           {"warnings", comparison.warnings},
           {"output", output.empty() ? Json() : Json(output)},
           {"version", program_version()}};
  for (const ResidualStatistics& misfit : comparison.misfits) {
    const std::string key(name(misfit.quantity));
    all["rms"][key] = misfit.rms;
    all["bias"][key] = misfit.bias;
    all["largest"][key] = misfit.largest;
    if (misfit.within) all["within"][key] = *misfit.within;
  }
  for (const Verdict& verdict : comparison.verdicts)
    all["observations"].push_back(json_of(verdict));
  for (const JackingSign& sign : comparison.jacking) {
    all["jacking"].push_back({{"start", sign.start},
                              {"end", sign.end},
                              {"rate", {sign.first_rate, sign.last_rate}},
                              {"pressure", {sign.first_pressure, sign.last_pressure}}});
  }
  return all.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string residual_table(const Comparison& comparison) {
  const Record& record = comparison.prediction.measured;
  std::string text = "time [s]";
  for (const ResidualStatistics& misfit : comparison.misfits)
    text += fmt::format(",measured {0} [{1}],computed {0} [{1}],{0} residual [{1}]",
                        name(misfit.quantity), si_unit(misfit.quantity));
  if (record.origin > 0) text += ",time in the record [s]";
  for (std::size_t row = 0; row < record.time.size(); ++row) {
    text.append("\n").append(csv_number(record.time[row]));
    for (const ResidualStatistics& misfit : comparison.misfits) {
      const double measured = column(record, misfit.quantity)[row];
      const double computed = record.time[row] > 0
                                  ? column(comparison.prediction.computed, misfit.quantity)[row]
                                  : std::nan("");
      text += fmt::format(",{},{},{}", csv_number(measured), csv_number(computed),
                          csv_number(computed - measured));
    }
    if (record.origin > 0) text.append(",").append(csv_number(record.origin + record.time[row]));
  }
  return text + "\n";
}

void write_comparison(Hdf5Image& image, const Comparison& comparison) {
  const Record& measured = comparison.prediction.measured;
  if (!measured.time.empty())
    image.write({"/record/time", "s", "time of each row, from the start"}, measured.time,
                {measured.time.size()});
  const auto write = [&image](const char* group, const char* description, const Record& record) {
    for (const Quantity quantity : logged_quantities) {
      const std::vector<double>& values = column(record, quantity);
      if (values.empty()) continue;
      image.write(
          {fmt::format("/record/{}/{}", group, name(quantity)), si_unit(quantity), description},
          values, {values.size()});
    }
  };
  write("measured", "measured, at the fracture; NaN where the row has none", measured);
  write("computed", "computed, at the same times", comparison.prediction.computed);
  write("lowest", "least computed value over the keys' ranges", comparison.lowest);
  write("highest", "greatest computed value over the keys' ranges", comparison.highest);
  std::vector<double> spans;
  for (const JackingSign& sign : comparison.jacking)
    spans.insert(spans.end(), {sign.start, sign.end});
  if (!spans.empty())
    image.write({"/record/jacking", "s", "start and end of each sign of jacking"}, spans,
                {spans.size() / 2, 2});

  if (comparison.verdicts.empty()) return;
  std::vector<std::string> labels;
  std::vector<double> measures;
  std::vector<double> predictions;
  for (const Verdict& verdict : comparison.verdicts) {
    const auto [low, high] = verdict.predicted.value_or(std::pair(std::nan(""), std::nan("")));
    labels.push_back(label_of(verdict.observation));
    measures.insert(measures.end(), {verdict.observation.low, verdict.observation.high});
    predictions.insert(predictions.end(), {low, high});
  }
  image.write({"/observations/label", "text", "name of each observation"}, labels);
  image.write({"/observations/measured", "SI", "low and high end of each measurement"}, measures,
              {labels.size(), 2});
  image.write({"/observations/predicted", "SI",
               "low and high end of each prediction; NaN if the moment is never reached"},
              predictions, {labels.size(), 2});
}

}  // namespace groutflow
