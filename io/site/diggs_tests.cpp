#include <fmt/format.h>

#include <algorithm>

#include "io/site/water_columns.hpp"
#include "io/table/diggs.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

struct Reader {
  const XmlNode& document;
  const WaterFormat& format;
  std::vector<std::string>& warnings;
  std::vector<const XmlNode*> systems = document.all("LinearSpatialReferenceSystem");
  std::vector<const XmlNode*> boreholes = document.all("Borehole");
  HoleSurveys surveys{};  ///< by the link to the hole, as they are needed

  void warn(const XmlNode& node, std::string_view what) const {
    warnings.push_back(fmt::format("{}:{}: {}", printable(node.where.source->name, 4096),
                                   node.where.line(), what));
  }

  /// Positions along a hole take their unit from a reference system, which may be in another file.
  [[nodiscard]] std::string depth_unit(const XmlNode& extent, const XmlNode& list,
                                       const XmlNode& procedure) const {
    const std::string_view system =
        list.attribute("srsName").empty() ? extent.attribute("srsName") : list.attribute("srsName");
    for (const XmlNode* one : systems) {
      if (system != fmt::format("#{}", one->attribute("id"))) continue;
      if (const XmlNode* units = one->first("units")) return units->text;
      // The standard's own methods end in their unit, as lrm.xml#md_ft does.
      const XmlNode* method = one->first("lrm");
      const std::string_view link = method != nullptr ? method->attribute("href") : "";
      if (link.ends_with("md_ft") || link.ends_with("md_m"))
        return std::string(link.substr(link.rfind('_') + 1));
    }
    const XmlNode* other = procedure.child("depthToGroundWater");
    if (other == nullptr) return "";
    warn(list,
         fmt::format(
             "the unit of these depths is not in this file. They are read in {}, as the depth to "
             "groundwater is. If that is wrong, give water_test.length and water_test.depth.",
             printable(other->attribute("uom"))));
    return std::string(other->attribute("uom"));
  }

  /// Returns the metres in a unit of its depths, if that is known.
  std::optional<double> read_zone(LoggedTest& test, const XmlNode& owner,
                                  const XmlNode& procedure) const {
    const XmlNode* extent = owner.first("LinearExtent");
    const XmlNode* list = extent != nullptr ? extent->first("posList") : nullptr;
    const std::vector<std::string_view> ends =
        list != nullptr ? diggs::words_in(*list) : std::vector<std::string_view>();
    if (ends.size() != 2) return std::nullopt;
    const std::string unit = depth_unit(*extent, *list, procedure);
    const auto depth = [&](std::string_view text) {
      const XmlNode one{list->name, {{"uom", unit}}, std::string(text), {}, list->where};
      return unit.empty() ? std::nullopt : diggs::measure(&one, kinds::length);
    };
    test.top = depth(ends[0]);
    test.base = depth(ends[1]);
    return depth("1");
  }

  std::shared_ptr<const HoleSurvey> survey_at(std::string_view link, double metres_per_unit) {
    const auto [entry, fresh] = surveys.try_emplace(std::string(link));
    if (!fresh || link.empty()) return entry->second;
    const std::string_view id = link.substr(link.rfind('#') + 1);
    const auto hole = std::find_if(boreholes.begin(), boreholes.end(),
                                   [id](const XmlNode* one) { return one->attribute("id") == id; });
    if (hole != boreholes.end()) {
      entry->second = std::make_shared<HoleSurvey>(read_diggs_survey(**hole, metres_per_unit));
    } else if (id.size() + 1 < link.size()) {
      entry->second = std::make_shared<HoleSurvey>(
          HoleSurvey{HolePath(), "",
                     "It is described in another file, and is taken as vertical. If it is not, "
                     "give water_test.inclination."});
    }
    return entry->second;
  }

  void read_outcome(LoggedTest& test, const XmlNode& owner) const {
    const XmlNode* outcome = owner.child("outcome");
    if (outcome == nullptr || outcome->first("dataValues") == nullptr) return;
    const diggs::ResultSet set = diggs::result_set(*outcome);
    WaterColumns columns;
    for (std::size_t i = 0; i < set.layout.headings.size(); ++i) {
      if (set.layout.headings[i].says("lugeon")) columns.lugeon = i;
      if (set.layout.headings[i].says("conductivity permeability")) columns.permeability = i;
    }
    for (const WaterRow& row : rows_of(set.layout, set.cells, columns, {{}, set.decimal_mark})) {
      test.stated_lugeon = row.test.steps.front().stated_lugeon;
      test.stated_permeability = row.test.steps.front().stated_permeability;
      test.lugeon_bound = row.test.lugeon_bound;
      test.permeability_bound = row.test.permeability_bound;
    }
  }

  [[nodiscard]] LoggedStep read_step(const XmlNode& step) const {
    std::optional<XmlNode> flow;
    if (const XmlNode* given = step.child("avgFlowRate")) flow = *given;
    if (flow && !format.rate_unit.empty()) flow->attributes = {{"uom", format.rate_unit}};
    std::optional<double> rate = diggs::measure(flow ? &*flow : nullptr, kinds::rate);
    if (!rate) {
      const auto volume = diggs::measure(step.child("totalVolumeWater"), kinds::volume);
      const auto time = diggs::measure(step.child("totalElapsedTime"), kinds::time);
      if (volume && time > 0) rate = *volume / time.value_or(1);
    }
    return {diggs::measure(step.child("pressure"), kinds::pressure),
            {},
            rate,
            diggs::measure(step.child("lugeonValue"), kinds::number),
            diggs::measure(step.child("coeffPermeability"), kinds::speed)};
  }

  [[nodiscard]] LoggedTest read(const XmlNode& owner, const XmlNode& procedure) {
    LoggedTest test;
    test.where = owner.where;
    test.type = "Lugeon";
    const XmlNode* hole = owner.child("samplingFeatureRef");
    const std::string_view link = hole != nullptr ? hole->attribute("href") : "";
    test.hole = link.empty() ? diggs::label_of(owner) : printable(link.substr(link.rfind('#') + 1));
    test.gauge_height = diggs::measure(procedure.child("pressureGaugeHeight"), kinds::length);
    test.water_table = diggs::measure(procedure.child("depthToGroundWater"), kinds::length);
    for (const XmlNode* remark : owner.all("content")) test.words += printable(remark->text, 200);
    test.survey = survey_at(link, read_zone(test, owner, procedure).value_or(1));
    const XmlNode* setup = procedure.child("pressureMeasurementConfiguration");
    const std::string gauge = setup != nullptr ? lower_case(setup->text) : "";
    test.gauge_in_stage = test.top && test.base &&
                          (gauge.find("downhole") != std::string::npos ||
                           gauge.find("transducer") != std::string::npos);
    read_outcome(test, owner);
    for (const XmlNode* step : procedure.all("LugeonStep")) {
      test.steps.push_back(read_step(*step));
      const XmlNode* number = step->child("lugeonStepNumber");
      if (number != nullptr && number->text != std::to_string(test.steps.size()) &&
          warnings.size() < 100)
        warn(*number,
             fmt::format("step {} is numbered {}. The steps are taken as they stand in the file.",
                         test.steps.size(), printable(number->text)));
    }
    return test;
  }
};

}  // namespace

std::vector<LoggedTest> read_diggs_tests(const std::shared_ptr<const Source>& source,
                                         const WaterFormat& format,
                                         std::vector<std::string>& warnings) {
  const XmlNode document = parse_xml(source);
  Reader reader{document, format, warnings};
  std::vector<LoggedTest> tests;
  for (const XmlNode* owner : document.all("Test")) {
    if (const XmlNode* procedure = owner->first("LugeonTest"))
      tests.push_back(reader.read(*owner, *procedure));
  }
  if (tests.empty())
    throw InputError(document.where, "", "this document holds no water test",
                     "A DIGGS water test is a Test whose procedure is a LugeonTest.");
  return tests;
}

}  // namespace groutflow
