#include <fmt/format.h>

#include <algorithm>

#include "io/case/sections.hpp"

namespace groutflow::case_file {
namespace {

constexpr Key from{
    .name = "from", .description = "Value at the start of the stage.", .form = Form::inherited};
constexpr Key to{
    .name = "to", .description = "Value at the end of the stage.", .form = Form::inherited};
constexpr std::array ramp_keys{&from, &to};

constexpr Key duration{.name = "duration",
                       .kind = &kinds::time,
                       .range = duration_range,
                       .description = "Length of the stage."};
constexpr Key stage_rate{
    .name = "rate",
    .kind = &kinds::rate,
    .range = {rate_range.low, rate_range.high, true},
    .description = "Limit on the rate in this stage: a value, or a ramp. Zero is a pause.",
    .keys = ramp_keys};
constexpr Key stage_pressure{
    .name = "pressure",
    .kind = &kinds::pressure,
    .range = pressure_range,
    .description = "Limit on the pressure in this stage: a value, or a ramp.",
    .keys = ramp_keys};
constexpr Key stage_gin{.name = "gin",
                        .kind = &kinds::gin,
                        .range = gin_range,
                        .description = "Limit on the GIN in this stage: a value, or a ramp.",
                        .keys = ramp_keys};
constexpr std::array stage_keys{&duration, &stage_rate, &stage_pressure, &stage_gin};

constexpr Key rate{.name = "rate",
                   .kind = &kinds::rate,
                   .range = rate_range,
                   .description = "The pump's limit on the injection rate."};
constexpr Key pressure{
    .name = "pressure",
    .kind = &kinds::pressure,
    .range = pressure_range,
    .description = "The pump's limit on the pressure at the fracture's mouth, above atmospheric."};
constexpr Key gin{.name = "gin",
                  .kind = &kinds::gin,
                  .range = gin_range,
                  .description =
                      "The pump's limit on pressure times take. Once it is reached, the pressure "
                      "falls as the take grows. In bar L/m it needs borehole.stage_length."};
constexpr Key stages{.name = "stages",
                     .description =
                         "The stages of the pumping schedule, which run in turn. The limits above "
                         "apply in all of them, and the run ends with the last.",
                     .keys = stage_keys,
                     .form = Form::list};
constexpr std::array injection_keys{&rate, &pressure, &gin, &stages};

template <class Read>
Ramp read_ramp(const std::optional<Field>& field, const Read& read) {
  if (!field) return {};
  if (field->is_list()) field->fail("this is a list", "Write a ramp as {from: ..., to: ...}.");
  if (!field->is_map()) return {read(*field), read(*field)};
  Section ends(*field);
  return {read(ends[from]), read(ends[to])};
}

PumpStage read_stage(const Field& field, const Ceilings& overall, const Borehole& borehole) {
  Section section(field);
  const auto plain = [](const Field& value) { return value.quantity(); };
  const auto whole_gin = [&borehole](const Field& value) {
    return read_gin(value, borehole.stage_length);
  };
  const PumpStage stage{section[duration].quantity(), read_ramp(section.find(stage_rate), plain),
                        read_ramp(section.find(stage_pressure), plain),
                        read_ramp(section.find(stage_gin), whole_gin)};
  if (!stage.rate.exists() && !stage.pressure.exists() && overall.rate == infinity &&
      overall.pressure == infinity) {
    section.fail("this stage has neither a rate nor a pressure",
                 "Give one or both. For a pause, write rate: 0 L/min.");
  }
  return stage;
}

}  // namespace

constexpr Key injection_key{.name = "injection",
                            .description =
                                "The pump. It delivers as much as its limits allow, and needs at "
                                "least a rate or a pressure.",
                            .keys = injection_keys};

double read_gin(const Field& field, std::optional<double> stage_length,
                std::string_view length_key) {
  if (!has_kind(field.text(), kinds::gin_per_metre)) return field.quantity();
  if (!stage_length) {
    field.fail("a GIN per metre needs the length of the stage",
               fmt::format("Give {}, or the GIN of the whole stage in bar L.", length_key));
  }
  return field.as(kinds::gin_per_metre).quantity() * *stage_length;
}

std::vector<std::string> capped_stages(const Injection& injection) {
  std::vector<std::string> warnings;
  const auto check = [&](const Key& key, Ramp PumpStage::*ramp, double ceiling) {
    const auto over =
        std::find_if(injection.stages.begin(), injection.stages.end(), [&](const PumpStage& stage) {
          return (stage.*ramp).exists() && std::max((stage.*ramp).from, (stage.*ramp).to) > ceiling;
        });
    if (over == injection.stages.end()) return;
    warnings.push_back(
        fmt::format("injection.stages[{0}].{1} is above injection.{1}, which holds in every stage.",
                    over - injection.stages.begin(), key.name));
  };
  check(rate, &PumpStage::rate, injection.ceilings.rate);
  check(pressure, &PumpStage::pressure, injection.ceilings.pressure);
  check(gin, &PumpStage::gin, injection.ceilings.gin);
  return warnings;
}

Injection read_injection(Section section, const Borehole& borehole) {
  Injection injection;
  Ceilings& overall = injection.ceilings;
  overall.rate = section.optional_quantity(rate).value_or(infinity);
  overall.pressure = section.optional_quantity(pressure).value_or(infinity);
  if (const auto field = section.find(gin)) overall.gin = read_gin(*field, borehole.stage_length);
  if (const auto list = section.find(stages)) {
    for (const Field& stage : list->items()) {
      injection.stages.push_back(read_stage(stage, overall, borehole));
    }
    if (injection.stages.empty())
      list->fail("the list is empty", "Give a stage, or remove the key.");
  } else if (overall.rate == infinity && overall.pressure == infinity) {
    section.fail("the pump has neither a rate nor a pressure",
                 "Give injection.rate, injection.pressure or both.");
  }
  return injection;
}

}  // namespace groutflow::case_file
