#include "io/case/case_file.hpp"

#include "io/case/sections.hpp"
#include "io/text/decode.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace case_file {
namespace {

constexpr Key title_key{.name = "title",
                        .description = "A name for the case, shown with its results."};
constexpr std::array top_keys{&title_key,     &borehole_key, &ground_key, &fracture_key, &grout_key,
                              &injection_key, &stop_key,     &output_key, &numerics_key};

}  // namespace

constexpr Key case_key{.name = "", .description = "", .keys = top_keys};

}  // namespace case_file

CaseFile read_case(YamlNode document) {
  using namespace case_file;
  if (document.type == YamlNode::Type::empty) {
    throw InputError(document.where, "", "the case is empty",
                     "Start from a copy of an example case.");
  }
  if (document.find("base") != nullptr) {
    throw InputError(document.where, "", "this is a study, not a case",
                     "Use groutflow sweep, or run one of its cases with --case N.");
  }
  refuse_mixed_marks(document);
  Case c;
  Section top(Field(document, case_key, ""), &case_key);
  if (const auto title = top.find(title_key)) c.title = trimmed(printable(title->text(), 1000));
  c.borehole = read_borehole(top.section(borehole_key));
  c.ground = read_ground(top.section(ground_key));
  c.fracture = read_fracture(top.section(fracture_key));
  c.grout = read_grout(top.section(grout_key));
  c.injection = read_injection(top.section(injection_key), c.borehole);
  c.stop = read_stops(top.section(stop_key), c.borehole);
  c.output = read_output(top.section(output_key), c.borehole);
  c.numerics = read_numerics(top.section(numerics_key), c.fracture);
  check_consistency(c, document);
  std::vector<std::string> warnings = capped_stages(c.injection);
  return {std::move(c), std::move(document), std::move(warnings)};
}

CaseFile parse_case(std::string_view bytes, const std::string& name,
                    const std::vector<std::string>& overrides) {
  std::vector<std::string> warnings;
  YamlNode document = parse_yaml(text_source(bytes, name, warnings));
  for (const std::string& assignment : overrides) apply_override(document, assignment);
  CaseFile file = read_case(std::move(document));
  file.warnings.insert(file.warnings.end(), warnings.begin(), warnings.end());
  return file;
}

CaseFile load_case(const std::filesystem::path& path, const std::vector<std::string>& overrides) {
  return parse_case(read_bytes(path, largest_yaml_file), path.string(), overrides);
}

}  // namespace groutflow
