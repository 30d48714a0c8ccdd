#include "io/case/case_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/case/sections.hpp"
#include "io/case/unused_keys.hpp"
#include "io/text/decode.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace case_file {
namespace {

constexpr Key title_key{.name = "title",
                        .description = "A name for the case, shown with its results."};
constexpr std::array top_keys{&title_key,    &borehole_key,  &ground_key, &fracture_key,
                              &grout_key,    &injection_key, &stop_key,   &output_key,
                              &numerics_key, &plane_key,     &limits_key, &record_key};

/// Replaying a record replaces the case's `injection` and `stop` sections. This warns only of keys
/// that came from an override, because the user expects those to affect this run.
void warn_of_lost_settings(CaseFile& file) {
  for (const Key* key : {&injection_key, &stop_key}) {
    const YamlNode* section = file.resolved.find(key->name);
    if (section == nullptr) continue;
    for (const YamlNode& entry : section->children) {
      if (entry.where.source == file.resolved.where.source) continue;
      file.warnings.push_back(fmt::format(
          "{}.{} is not used: the pump replays the record to its end. record.end ends it sooner.",
          key->name, entry.key));
    }
  }
}

/// Whether the document gives a model other than rigid, for the fracture or for any joint.
bool names_deforming_walls(const YamlNode& document) {
  const auto deforms = [](const YamlNode& section) {
    const YamlNode* model = section.find("model");
    return model != nullptr && canonical_key(model->text) != "rigid";
  };
  const YamlNode* fracture = document.find(fracture_key.name);
  if (fracture == nullptr) return false;
  const YamlNode* joints = fracture->find("joints");
  return deforms(*fracture) ||
         (joints != nullptr &&
          (deforms(*joints) || std::ranges::any_of(joints->children, deforms)));
}

void refuse_radial_keys(const YamlNode& document) {
  for (const auto& [key, what] : {std::pair{"fracture.joints", "several joints"},
                                  {"fracture.pareto", "several joints"},
                                  {"grout.mixes", "changes of mix"},
                                  {"ground.influence_radius", "displaced water"},
                                  {"grout.filtration", "pressure filtration"},
                                  {"stop.least_radius", "this stop"}}) {
    if (find_path(document, key) == nullptr) continue;
    throw InputError(locate(document, key), key,
                     fmt::format("a planar case cannot have {}: only a radial one can", what),
                     "Remove this key, or the plane section.");
  }
}

}  // namespace

constexpr Key case_key{.name = "", .description = "", .keys = top_keys};

}  // namespace case_file

namespace {

CaseFile read_sections(YamlNode document, bool stored) {
  using namespace case_file;
  if (document.type == YamlNode::Type::empty) {
    throw InputError(document.where, "", "the case is empty",
                     "Start from a copy of an example case.");
  }
  if (document.find("base") != nullptr) {
    throw InputError(document.where, "", "this is a study, not a case",
                     "Use groutflow sweep, or run one of its cases with --case N.");
  }
  const auto holds = [&document](const char* key) { return document.find(key) != nullptr; };
  if (!holds("borehole") &&
      std::ranges::any_of(
          std::array{"water_test", "uplift", "joint", "rock_mass", "treated_ground"}, holds))
    throw InputError(document.where, "", "this is a site, not a case", "Use groutflow design.");
  refuse_mixed_marks(document);
  Case c;
  Section top(Field(document, case_key, ""), &case_key);
  RecordSettings record = read_record(document);
  if (const auto title = top.find(title_key)) c.title = trimmed(printable(title->text(), 1000));
  c.borehole = read_borehole(top.section(borehole_key));
  if (top.has(plane_key)) refuse_radial_keys(document);
  const YamlNode* dip = find_path(document, "plane.dip");
  const std::string plane_dip = dip != nullptr ? dip->text : "";
  read_ground(top.section(ground_key), top.has(limits_key) || names_deforming_walls(document),
              plane_dip, c);
  read_fracture(top.section(fracture_key), c);
  if (top.has(limits_key)) c.limits = read_limits(top.section(limits_key), c.ground);
  std::vector<std::string> warnings;
  if (top.has(plane_key)) c.plane = read_plane(top.section(plane_key), stored, c, warnings);
  if (c.plane && c.plane->dip > 0 && find_path(document, "grout.density") == nullptr)
    throw InputError(locate(document, "plane.dip"), "plane.dip",
                     "the grout's weight needs its density", "Give grout.density.");
  read_grout(top.section(grout_key), c);
  const bool own_pumps = c.plane && std::all_of(c.plane->holes.begin(), c.plane->holes.end(),
                                                [](const Hole& hole) { return hole.injection; });
  if (!(record.drive || own_pumps) || top.has(injection_key))
    c.injection = read_injection(top.section(injection_key), c.borehole);
  c.stop = read_stops(top.section(stop_key), c.borehole);
  c.output = read_output(top.section(output_key), c.borehole);
  Case pumped = c;
  if (record.drive) pumped.injection = {};  // the record may exceed the case's ceilings
  c.numerics = read_numerics(top.section(numerics_key), pumped);
  return {std::move(c), std::move(document), std::move(warnings), std::move(record)};
}

RecordLog log_named_in(const RecordSettings& settings, const FileReader& read) {
  std::vector<std::string> warnings;
  const auto source = record_source(read(settings.file, largest_record_file),
                                    settings.file.string(), settings.format, warnings);
  RecordLog log = read_log(source, settings.format);
  log.warnings.insert(log.warnings.begin(), warnings.begin(), warnings.end());
  return log;
}

}  // namespace

CaseFile read_stored_case(YamlNode document) { return read_sections(std::move(document), true); }

CaseFile read_case(YamlNode document, const RecordLog* log) {
  const YamlNode given = document;
  CaseFile file = read_sections(std::move(document), false);
  Case& c = file.definition;
  const bool mixes_by_record = c.mix_changes.size() < c.mixes.size() && !file.record.file.empty();
  const std::optional<RecordLog> own = log == nullptr && (file.record.drive || mixes_by_record)
                                           ? std::optional(log_named_in(file.record, read_bytes))
                                           : std::nullopt;
  if (own) log = &*own;
  if (!file.record.drive)
    std::ranges::move(case_file::capped_stages(c.injection), std::back_inserter(file.warnings));
  if (log != nullptr) {
    const Record record = record_of(*log, file.record, c, file.warnings);
    start_within(*log, record, file.record, c, file.warnings);
    if (file.record.drive) replay(record, file.record, c, file.warnings);
  }
  if (file.record.drive) case_file::warn_of_lost_settings(file);
  case_file::check_consistency(c, file.resolved);
  for (std::string& warning : unused_key_warnings(file, given))
    file.warnings.push_back(std::move(warning));
  return file;
}

std::optional<RecordLog> replayed_log(YamlNode document, const FileReader& read) {
  const RecordSettings settings = case_file::read_record(document);
  if (!settings.drive) return std::nullopt;
  return log_named_in(settings, read);
}

YamlNode case_document(std::string_view bytes, const std::string& name,
                       const std::vector<std::string>& overrides,
                       std::vector<std::string>& warnings) {
  YamlNode document = parse_yaml(text_source(bytes, name, warnings));
  for (const std::string& assignment : overrides) apply_override(document, assignment);
  return document;
}

CaseFile parse_case(std::string_view bytes, const std::string& name,
                    const std::vector<std::string>& overrides, const FileReader& read) {
  std::vector<std::string> warnings;
  YamlNode document = case_document(bytes, name, overrides, warnings);
  const std::optional<RecordLog> log = replayed_log(document, read);
  CaseFile file = read_case(std::move(document), log ? &*log : nullptr);
  file.warnings.insert(file.warnings.end(), warnings.begin(), warnings.end());
  return file;
}

CaseFile load_case(const std::filesystem::path& path, const std::vector<std::string>& overrides) {
  return parse_case(read_bytes(path, largest_yaml_file), path.string(), overrides);
}

}  // namespace groutflow
