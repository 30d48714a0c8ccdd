#include "io/rheometer/flow_columns.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/number.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

using Columns = std::vector<std::size_t>;

/// These name a figure that was derived, or one of an oscillation.
constexpr std::string_view other_figures =
    "deviation dev std stdev sd error err uncertainty min max fit fitted model predicted crit "
    "critical "
    "complex complexe oscillation oscillatory amplitude sinus sinusoïdale waveform";
constexpr std::string_view rate_words =
    "γ γ̇ ɣ̇ gamma gammadot shearrate scherrate schergeschwindigkeit skjuvhastighet 剪切速率 "
    "せん断速度 "
    "ずり速度 전단속도";
constexpr std::string_view stress_words =
    "stress shearstress τ tau σ sigma schubspannung scherspannung skjuvspänning contrainte "
    "esfuerzo tensão 应力 應力 応力 응력";

bool is_rate(const Heading& heading) {
  if (heading.text.empty() || heading.says(other_figures) ||
      heading.says("speed rotation rotational angular frequency"))
    return false;
  if ((heading.measures(kinds::shear_rate) && lower_case(heading.unit) != "hz") ||
      heading.says(rate_words))
    return true;
  return heading.says("rate") &&
         (heading.says("shear strain") || (heading.says_only("rate") && heading.unit.empty()));
}

/// In "Stress 10 min", "min" is no minimum.
bool is_other_figure(Heading heading) {
  std::erase(heading.words, "min");
  return heading.says(other_figures);
}

bool is_stress(const Heading& heading) {
  return heading.says(stress_words) && !heading.says("normal yield") && !is_other_figure(heading);
}

bool is_viscosity(const Heading& heading) {
  return (heading.says("viscosity η eta viskosität viscosité viscosidad 粘度 黏度") ||
          heading.measures(kinds::viscosity)) &&
         !heading.says("plastic complex kinematic") && !is_other_figure(heading);
}

bool is_age(const Heading& heading) {
  return heading.says("age alter edad 龄期 材齢") ||
         (heading.says("mixing hydration") &&
          (heading.says("time") || heading.measures(kinds::time)));
}

bool is_time(const Heading& heading) {
  return !is_age(heading) && !is_stress(heading) && !is_viscosity(heading) && !is_rate(heading) &&
         (heading.says("time zeit 时间 時間") || heading.measures(kinds::time));
}

bool names_sample(const Heading& heading) {
  constexpr std::string_view names = "action sample specimen mix mixture batch recipe grout probe";
  const bool ratio = heading.says("wc wcr dosage") || (heading.says("w") && heading.says("c b z"));
  return ratio ||
         (heading.says(names) && heading.says_only(fmt::format("{} name no nr id type", names)));
}

/// The age in a heading such as "Stress at 7.5 min [Pa]".
std::optional<double> age_in(std::string_view heading) {
  for (std::size_t at = 0; at < heading.size(); ++at) {
    if (!is_digit(heading[at])) continue;
    try {
      const LeadingNumber number = read_number(heading.substr(at));
      const std::string_view unit(number.rest.begin(),
                                  std::ranges::find_if_not(number.rest, is_letter));
      return number.value * column_factor(unit, kinds::time);
    } catch (const ValueError&) {
      at = std::min(heading.find_first_not_of("0123456789.,", at), heading.size());
    }
  }
  return std::nullopt;
}

class Chooser {
 public:
  explicit Chooser(const TableLayout& table) : table_(table) {}

  /// The column that the user names, or else all that fit.
  [[nodiscard]] Columns find(const std::string& named, bool (*fits)(const Heading&)) const {
    if (lower_case(named) == "none") return {};
    if (!named.empty()) {
      const std::optional<std::size_t> column = table_.find(named);
      return column ? Columns{*column} : Columns();
    }
    Columns found;
    for (std::size_t i = 0; i < table_.headings.size(); ++i) {
      if (fits(table_.headings[i])) found.push_back(i);
    }
    return found;
  }

  [[nodiscard]] Columns stresses(const FlowCurveFormat& format) const {
    const Columns found = find(format.stress_column, is_stress);
    return found.empty() ? find(format.stress_column, is_viscosity) : found;
  }

  void require(const std::string& named) const {
    if (!named.empty() && lower_case(named) != "none" && !table_.find(named))
      refuse(fmt::format("there is no column \"{}\"", printable(named)),
             "Give one of these, or its number.");
  }

  [[noreturn]] void refuse(std::string_view problem, std::string_view remedy) const {
    throw InputError(table_.header, "", problem,
                     fmt::format("The columns are {}. {}", table_.listing(), remedy));
  }

  [[noreturn]] void refuse_rivals(std::string_view what, const Columns& rivals,
                                  std::string_view more = "") const {
    throw InputError(table_.header, "",
                     fmt::format("the {} is ambiguous: it may be \"{}\" or \"{}\"", what,
                                 table_.headings[rivals[0]].text, table_.headings[rivals[1]].text),
                     fmt::format("Name its column with --column {}=NAME.{}", what, more));
  }

  /// Of several columns of rates, a stress has the last one before it.
  [[nodiscard]] std::size_t rate_for(std::size_t stress, const Columns& rates) const {
    if (rates.size() == 1) return rates.front();
    const auto after = std::ranges::upper_bound(rates, stress);
    const Columns all = stresses({});
    const auto is_paired = [&all](std::size_t a, std::size_t b) {
      return std::ranges::upper_bound(all, a) != std::ranges::upper_bound(all, b);
    };
    if (after == rates.begin() ||
        std::ranges::adjacent_find(rates, std::not_fn(is_paired)) != rates.end())
      refuse_rivals("rate", rates);
    return *(after - 1);
  }

 private:
  const TableLayout& table_;
};

}  // namespace

int flow_columns_score(const TableLayout& table, const FlowCurveFormat& format) {
  const Chooser chooser(table);
  const Columns rates = chooser.find(format.rate_column, is_rate);
  if (rates.empty() || chooser.stresses(format).empty()) return 0;
  return 2 + (table.headings[rates.front()].says("shear") ? 1 : 0) +
         (chooser.find("", is_time).empty() ? 1 : 0);
}

FlowColumns flow_columns(const TableLayout& table, const FlowCurveFormat& format) {
  const Chooser chooser(table);
  for (const std::string& named :
       {format.rate_column, format.stress_column, format.age_column, format.sample_column})
    chooser.require(named);
  const Columns rates = chooser.find(format.rate_column, is_rate);
  const Columns stresses = chooser.stresses(format);
  if (rates.empty() || stresses.empty()) {
    const bool raw = std::ranges::any_of(table.headings, [](const Heading& one) {
      return one.says("rpm speed torque dial") || lower_case(one.unit) == "rpm";
    });
    chooser.refuse(
        fmt::format("no column holds a shear {}", rates.empty() ? "rate" : "stress"),
        raw ? "A speed and a torque depend on the instrument: export its shear rate and stress."
            : "Name them with --column rate=NAME and --column stress=NAME.");
  }
  FlowColumns columns;
  for (const std::size_t stress : stresses) {
    const Heading& heading = table.headings[stress];
    const std::optional<double> age = age_in(heading.text);
    if (stresses.size() > 1 && !age)
      chooser.refuse_rivals("stress", stresses,
                            " Curves at several ages are headed as in \"Stress at 10 min [Pa]\".");
    columns.curves.push_back({chooser.rate_for(stress, rates), stress,
                              is_viscosity(heading) && !is_stress(heading), age});
  }
  const Columns ages = chooser.find(format.age_column, is_age);
  if (ages.size() > 1) chooser.refuse_rivals("age", ages);
  if (!ages.empty()) columns.age = ages.front();
  if (const Columns times = chooser.find("", is_time); !times.empty()) columns.time = times.front();
  columns.samples = chooser.find(format.sample_column, names_sample);
  return columns;
}

}  // namespace groutflow
