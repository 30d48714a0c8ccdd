#include "io/site/site.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/case/case_file.hpp"
#include "io/site/sections.hpp"
#include "io/site/true_depths.hpp"
#include "io/text/strings.hpp"
#include "io/yaml/reference.hpp"

namespace groutflow {
namespace {

using namespace site_file;

constexpr std::size_t most_stages = 2000;

constexpr Key title{.name = "title", .description = "A name for the site."};
const std::array mass_keys{&gsi, &rmr, &q, &intact_modulus, &disturbance};
const Key rock_mass_key{.name = "rock_mass",
                        .description = "One class of the rock mass, for its modulus.",
                        .keys = mass_keys};
constexpr Key yield_stress{.name = "yield_stress",
                           .kind = &kinds::stress,
                           .range = {"1e-6 Pa", "1e8 Pa"},
                           .description = "Yield stress of the grout."};
constexpr Key minimum_aperture{
    .name = "minimum_aperture",
    .kind = &kinds::length,
    .range = {"0 m", "1 m"},
    .fallback = "0 mm",
    .description = "The grout does not enter a joint that is narrower than this."};
constexpr Key site_grout_density{.name = "density",
                                 .kind = &kinds::density,
                                 .range = {"100 kg/m3", "10000 kg/m3"},
                                 .description =
                                     "Density of the grout, for the pressure at a gauge on the "
                                     "surface: 1500 kg/m3 unless given."};
constexpr std::array grout_keys{&yield_stress, &minimum_aperture, &site_grout_density};
constexpr Key grout_key{
    .name = "grout",
    .description =
        "The grout, for its head in the hole and its spread in the joints of `water_test.pareto`.",
    .keys = grout_keys};
const std::array site_keys{&title,       &safety_factor,  &criteria,    &heed,
                           &inclination, &water_test_key, &uplift_key,  &joint_key,
                           &stages_key,  &rock_mass_key,  &treated_key, &grout_key};
const Key site_key{.name = "", .description = "", .keys = site_keys};

void read_stages(Site& site, const Field& field, std::optional<double> site_inclination) {
  if (!field.is_list() && !field.is_map()) {
    site.stages_from_tests = canonical_key(field.text()) == water_test_key.name;
    if (!site.stages_from_tests || !site.water)
      field.fail(
          "this is not a list of stages",
          "Give a list such as [{depth: 10 m}], or the word water_test beside that section.");
  } else {
    for (const Field& item : field.items()) site.stages.push_back(read_stage(Section(item)));
  }
  if ((site.stages_from_tests ? site.water->tests.size() : site.stages.size()) > most_stages)
    field.fail(fmt::format("there are more than {} stages", most_stages),
               "Take one hole at a time.");
  if (!site.uplift && !site.joint)
    field.fail("no limit is described for the stages", "Give uplift, joint or both.");
  for (StageValues& stage : site.stages) {
    if (!stage.inclination) stage.inclination = site_inclination;
    set_true_depth(stage, site.water, site.warnings);
  }
}

/// If a hole is inclined, warns about depths and angles that refer to the vertical, because the
/// user may have measured them from the hole.
void warn_of_vertical_keys(Site& site, std::optional<double> site_inclination) {
  const auto inclined = [](std::optional<double> angle) {
    return angle && !HolePath(*angle).vertical();
  };
  const auto lies_inclined = [&inclined](const auto& one) { return inclined(one.inclination); };
  if (!inclined(site_inclination) && std::ranges::none_of(site.stages, lies_inclined) &&
      !(site.water && std::ranges::any_of(site.water->tests, lies_inclined)))
    return;
  for (const char* key : {"uplift.depth", "joint.depth"}) {
    if (find_path(site.resolved, key) == nullptr) continue;
    site.warnings.push_back(fmt::format(
        "The hole is inclined, but {} is a vertical depth. Give depths along the hole in stages.",
        key));
  }
  if (site.joint && site.joint->stress_ratio != 1) {
    site.warnings.emplace_back(
        "The hole is inclined, but a joint's angle is taken from the vertical: it is 90 deg less "
        "the dip, and not the angle to the core's axis.");
  }
}

Site read_site(Site site, const FileReader& read) {
  YamlNode& document = site.resolved;
  if (document.find("borehole") != nullptr)
    throw InputError(document.where, "", "this is a case, not a site",
                     "groutflow check and groutflow run check a case against its limits.");
  refuse_mixed_marks(document);
  Section top(Field(document, site_key, ""), &site_key);
  if (const auto name = top.find(title)) site.title = trimmed(printable(name->text(), 1000));
  const std::optional<double> site_inclination = top.optional_quantity(inclination);
  if (top.has(water_test_key))
    site.water =
        read_water_section(top.section(water_test_key), site_inclination, read, site.warnings);
  if (top.has(uplift_key)) site.uplift = read_uplift(top.section(uplift_key));
  site.caution = read_caution(top);
  if (top.has(joint_key))
    site.joint = read_joint(top.section(joint_key), site.caution.heeds(Hazard::joint_growth));
  if (top.has(treated_key)) site.treated = read_treated(top.section(treated_key));
  if (top.has(grout_key)) {
    Section section = top.section(grout_key);
    site.grout_density = section.optional_quantity(site_grout_density).value_or(site.grout_density);
    if (!section.has(site_grout_density) || section.has(yield_stress) ||
        section.has(minimum_aperture))
      site.grout = {section[yield_stress].quantity(), section[minimum_aperture].quantity()};
  }
  if (top.has(rock_mass_key)) {
    Section section = top.section(rock_mass_key);
    site.rock_mass = read_mass_modulus(section);
    if (!site.rock_mass) section.fail("the rock mass has no class", "Give gsi, rmr or q.");
    section.finish();
  }
  if (top.has(stages_key)) read_stages(site, top[stages_key], site_inclination);
  warn_of_vertical_keys(site, site_inclination);
  if (!site.water && !site.uplift && !site.joint && !site.treated && !site.rock_mass)
    top.fail("the site is empty",
             "Give any of water_test, uplift, joint, rock_mass and treated_ground.");
  for (std::string& warning : unused_key_warnings(site))
    site.warnings.push_back(std::move(warning));
  return site;
}

}  // namespace

Site load_water_tests(const std::filesystem::path& path, const std::vector<std::string>& overrides,
                      const FileReader& read) {
  Site site;
  std::vector<std::string> all{text_assignment("water_test.file", path.string())};
  all.insert(all.end(), overrides.begin(), overrides.end());
  site.resolved = case_document("{}", path.string(), all, site.warnings);
  return read_site(std::move(site), read);
}

Site load_site(const std::filesystem::path& path, const std::vector<std::string>& overrides,
               const FileReader& read) {
  constexpr std::array tables{".ags", ".xml",  ".diggs", ".csv", ".tsv",  ".txt",
                              ".dat", ".xlsx", ".xlsm",  ".xls", ".xlsb", ".ods"};
  if (std::ranges::count(tables, lower_case(path.extension().string())) > 0)
    return load_water_tests(path, overrides, read);
  Site site;
  site.resolved =
      case_document(read(path, largest_yaml_file), path.string(), overrides, site.warnings);
  return read_site(std::move(site), read);
}

const Key& site_file_key() { return site_key; }

std::string site_reference() {
  std::string table = key_table(site_key.keys);
  replace_all(table, " Applies only to model: elastic.", "");
  return fmt::format(
      "\n## Site files\n\n[Design limits](../guides/design.md) explains these.\n\n{}", table);
}

}  // namespace groutflow
