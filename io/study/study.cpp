#include "io/study/study.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <cmath>
#include <set>

#include "io/results/checksum.hpp"
#include "io/study/parameters.hpp"
#include "io/yaml/field.hpp"

namespace groutflow {

std::string Parameter::si_unit() const {
  if (!dimension) return "text";
  if (key.ends_with("angle") || key.ends_with(".dip")) return "rad";
  const auto [length, mass, time] = *dimension;
  const auto power = [](const char* symbol, double exponent) {
    if (std::abs(exponent) < 1e-9) return std::string();
    return std::abs(exponent - 1) < 1e-9 ? fmt::format(" {}", symbol)
                                         : fmt::format(" {}^{:g}", symbol, exponent);
  };
  if (same_dimension(*dimension, kinds::density.dimension)) return "kg m^-3";
  // Apart from density, a dimension that involves mass is written in terms of Pa.
  const std::string text =
      power("Pa", mass) + power("m", length + mass) + power("s", time + 2 * mass);
  return text.empty() ? "1" : text.substr(1);
}

std::string Parameter::written(double number) const {
  const bool whole =
      key == "numerics.cells" || key == "numerics.refinement" || key == "output.snapshots";
  return with_unit(whole ? std::round(number) : number, unit);
}

std::string Parameter::drawn(double fraction) const {
  if (distribution) return written(distribution->quantile(fraction));
  const std::size_t index = std::min(
      static_cast<std::size_t>(fraction * static_cast<double>(values.size())), values.size() - 1);
  std::string text = values[index];
  // The fraction seeds the draws inside the value, so the key stays one dimension of the study.
  const auto seed = static_cast<std::uint64_t>(std::ldexp(fraction, 53));
  for (std::size_t i = 0; i < draws.size(); ++i) {
    const InnerDraw& draw = draws[i];
    if (draw.value != index) continue;
    text.replace(text.find(draw.text), draw.text.size(),
                 with_unit(draw.distribution.quantile(random_fraction(seed, i, 0)), draw.unit));
  }
  return text;
}

double Parameter::in_si(std::string_view value) const {
  const std::optional<Measure> measure = measure_of(value);
  const bool fits = measure && dimension &&
                    (measure->value == 0 || same_dimension(measure->dimension, *dimension));
  return fits ? measure->value : std::nan("");
}

std::size_t Study::size() const {
  if (sampling) return sampling->points(parameters.size());
  std::size_t count = 1;
  for (std::size_t i = std::max<std::size_t>(table_columns, 1) - 1; i < parameters.size(); ++i) {
    count = std::min(count * parameters[i].values.size(), most_study_cases + 1);
  }
  return count;
}

std::vector<std::string> Study::values(std::size_t index) const {
  std::vector<std::string> chosen(parameters.size());
  const std::vector<double> point =
      sampling ? sampling->point(index, parameters.size()) : std::vector<double>();
  for (std::size_t i = parameters.size(); i-- > 0;) {
    const Parameter& parameter = parameters[i];
    const std::size_t count = parameter.values.size();
    if (sampling) {
      chosen[i] = parameter.drawn(point[i]);
    } else {
      chosen[i] = parameter.values[index % count];
      if (i >= table_columns) index /= count;
    }
  }
  return chosen;
}

CaseFile Study::case_at(std::size_t index) const {
  YamlNode document = base;
  const std::vector<std::string> chosen = values(index);
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (chosen[i].empty()) continue;
    Location where = parameters[i].where;
    const std::vector<std::size_t>& rows = parameters[i].offsets;
    if (!rows.empty()) where.offset = rows[index / (size() / rows.size())];
    apply_override(document, parameters[i].key + "=" + chosen[i], where);
  }

  // A key such as record.file makes each case read its own record.
  const bool same_log =
      log && std::none_of(parameters.begin(), parameters.end(), [](const Parameter& one) {
        return one.key.starts_with("record") && (!one.dimension || one.key == "record.stage" ||
                                                 one.key.starts_with("record.columns"));
      });
  return read_case(std::move(document), same_log ? &*log : nullptr);
}

bool Study::planar() const {
  const auto of_plane = [](const Parameter& one) { return one.key.starts_with("plane"); };
  return base.find("plane") != nullptr ||
         std::any_of(parameters.begin(), parameters.end(), of_plane);
}

std::string Study::map_fingerprint() const {
  std::set<std::filesystem::path> maps;
  const auto add_map_of = [&maps](const YamlNode& document) {
    const YamlNode* name = find_path(document, "plane.map.file");
    if (name == nullptr || name->text.empty()) return;
    YamlNode copy = *name;
    maps.insert(Field(copy, {.name = "file", .description = ""}, "plane.map.file").path());
  };
  add_map_of(base);
  for (const Parameter& one : parameters) {
    if (one.key != "plane" && one.key != "plane.map" && one.key != "plane.map.file") continue;
    for (const std::string& value : one.values) {
      YamlNode document = base;
      try {
        if (!value.empty()) apply_override(document, one.key + "=" + value, one.where);
      } catch (const InputError&) {
        continue;  // the cases that have this value will say what is wrong with it
      }
      add_map_of(document);
    }
  }
  boost::crc_32_type sum;
  for (const std::filesystem::path& path : maps) {
    const std::string own = std::to_string(file_checksum(path).value_or(0)) + " ";
    sum.process_bytes(own.data(), own.size());
  }
  return maps.empty() ? "" : fmt::format("{:08x}", sum.checksum());
}

std::string Study::fingerprint() const {
  boost::crc_optimal<64, 0x42F0E1EBA9EA3693U> sum;
  const auto add = [&sum](const std::string& text) {
    sum.process_bytes(text.c_str(), text.size() + 1);
  };
  add(emit_yaml(base));
  add(fmt::format("{} {} {}", size(), table_columns, fields));
  if (log) {
    for (const auto* values :
         {&log->rows.time, &log->rows.pressure, &log->rows.rate, &log->rows.volume})
      sum.process_bytes(values->data(), values->size() * sizeof(double));
  }
  if (sampling)
    add(fmt::format("{} {} {}", static_cast<int>(sampling->method), sampling->seed,
                    sampling->sensitivity));
  for (const Parameter& parameter : parameters) {
    add(parameter.key);
    std::for_each(parameter.values.begin(), parameter.values.end(), add);
    if (const auto& law = parameter.distribution) {
      add(fmt::format("{} {} {} {} {} {:.12g} {}", law->normal, law->logarithmic, law->low,
                      law->high, with_unit(law->centre, ""), law->spread, parameter.unit));
    }
  }
  return fmt::format("{:016x}", sum.checksum());
}

StudyCheck check_study(const Study& study, std::size_t most) {
  const std::size_t size = study.size();
  constexpr std::size_t most_warnings = 10;
  StudyCheck check;
  for (; check.checked < std::min(most, size); ++check.checked) {
    const auto drawn =
        static_cast<std::size_t>(random_fraction(0, 0, check.checked) * static_cast<double>(size));
    const std::size_t index = size <= most ? check.checked : drawn;
    try {
      for (const std::string& warning : study.case_at(index).warnings) {
        if (check.warnings.size() < most_warnings &&
            std::ranges::count(check.warnings, warning) == 0)
          check.warnings.push_back(warning);
      }
    } catch (const InputError& error) {
      if (check.invalid++ == 0) check.first_problem = error.what();
    }
  }
  if (check.invalid == check.checked) {
    throw InputError(fmt::format("{}\n  None of the {} cases that were checked is valid.",
                                 check.first_problem, check.checked));
  }
  return check;
}

}  // namespace groutflow
