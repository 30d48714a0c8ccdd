#include "io/case/sections.hpp"

namespace groutflow::case_file {
namespace {

constexpr Key law{.name = "law",
                  .choices = "power|exponential|table",
                  .description =
                      "`power` is initial + coefficient (t / 1 s)^exponent, `exponential` "
                      "is initial exp(t / time_scale), and `table` joins points."};
constexpr Key coefficient{.name = "coefficient",
                          .applies = "to law: power",
                          .description = "Coefficient of the power law: the increase after 1 s.",
                          .form = Form::inherited};
constexpr Key exponent{.name = "exponent",
                       .kind = &kinds::number,
                       .range = {"0", "20"},
                       .applies = "to law: power",
                       .description = "Exponent of the time."};
constexpr Key initial{.name = "initial",
                      .applies = "to law: power or exponential",
                      .description = "Value at t = 0. A power law without it starts from zero.",
                      .form = Form::inherited};
constexpr Key time_scale{.name = "time_scale",
                         .kind = &kinds::time,
                         .range = duration_range,
                         .applies = "to law: exponential",
                         .description = "Time in which the value grows by the factor e."};
constexpr Key points{.name = "points",
                     .applies = "to law: table",
                     .description =
                         "Pairs [time, value] in order of time. The value is linear between them, "
                         "and constant before the first and after the last.",
                     .form = Form::points};
constexpr Key valid_until{.name = "valid_until",
                          .kind = &kinds::time,
                          .range = duration_range,
                          .description =
                              "The time up to which the property was measured. A run that goes "
                              "past it warns. For a table the default is its last point."};

constexpr Key point_time{
    .name = "time", .kind = &kinds::time, .range = {"0 s", "1e12 s"}, .description = ""};

TimeLaw read_power_law(Section& section) {
  PowerLaw power{section[coefficient].quantity(), section[exponent].quantity()};
  if (const auto start = section.find(initial)) power.initial = start->or_zero().quantity();
  if (power.exponent > 0 && power.coefficient > 0) return power;
  return ConstantLaw{power.initial + power.coefficient};
}

TableLaw read_table(const Field& rows) {
  constexpr std::string_view form = "Write points: [[time, value], [time, value], ...].";
  TableLaw table;
  for (const Field& row : rows.items()) {
    const std::vector<Field> pair = row.items();
    if (pair.size() != 2) row.fail("a point needs a time and a value", form);
    const double time = pair[0].as(point_time).quantity();
    if (!table.points.empty() && time <= table.points.back().x) {
      pair[0].fail("this time is not later than the one before", "List the points by rising time.");
    }
    table.points.push_back({time, (time == 0 ? pair[1].or_zero() : pair[1]).quantity()});
  }
  if (table.points.size() < 2) rows.fail("a table needs two points at least", form);
  return table;
}

}  // namespace

constexpr std::array<const Key*, 7> law_keys{&law,        &coefficient, &exponent,   &initial,
                                             &time_scale, &points,      &valid_until};

MeasuredLaw read_time_law(const Field& field) {
  if (!field.is_map()) return {ConstantLaw{field.quantity()}, std::nullopt};
  Section section(field);
  MeasuredLaw result{{}, section.optional_quantity(valid_until)};
  const std::string_view name = section[law].choice();
  if (name == "power") {
    result.law = read_power_law(section);
  } else if (name == "exponential") {
    const double start = section[initial].quantity();
    if (start == 0)
      section[initial].fail("an exponential law cannot start from zero",
                            "Give a value above zero.");
    result.law = ExponentialLaw{start, section[time_scale].quantity()};
  } else {
    TableLaw table = read_table(section[points]);
    result.valid_until = result.valid_until.value_or(table.points.back().x);
    result.law = std::move(table);
  }
  section.finish();
  return result;
}

}  // namespace groutflow::case_file
