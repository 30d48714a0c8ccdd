#include <algorithm>

#include "io/site/sections.hpp"

namespace groutflow::site_file {

constexpr Key k1{
    .name = "k1",
    .kind = &kinds::number,
    .range = {"0.001", "1"},
    .description = "Share of the disc that the grout fills. The default, 1, is the safest."};
constexpr Key joint_class{.name = "joint_class",
                          .choices = "very open|open|tight|very tight",
                          .description = "In place of k1, which is then 0.38, 0.13, 0.06 or 0.03."};

std::optional<double> read_k1(Section& section) {
  section.refuse_together(k1, joint_class);
  if (!section.has(joint_class)) return section.optional_quantity(k1);
  const std::string_view word = section[joint_class].choice();
  return std::find_if(joint_classes.begin(), joint_classes.end(),
                      [word](const JointClass& one) { return one.name == word; })
      ->k1;
}

constexpr Key safety_factor{
    .name = "safety_factor",
    .kind = &kinds::number,
    .range = {"1", "100"},
    .fallback = "1",
    .description = "The allowed pressure and GIN are the limits divided by this."};
constexpr Key criteria{.name = "criteria",
                       .choices = "uplift|joint_growth|normal_stress",
                       .description = "The design limits to apply. The default is all three.",
                       .form = Form::list};
constexpr Key heed{.name = "heed",
                   .choices = criteria.choices,
                   .description = "Another name for criteria.",
                   .form = Form::list};

std::optional<Field> find_criteria(Section& section) {
  section.refuse_together(criteria, heed);
  return section.find(section.has(heed) ? heed : criteria);
}

Caution read_caution(Section& section) {
  Caution caution{section[safety_factor].quantity()};
  const std::optional<Field> list = find_criteria(section);
  if (!list) return caution;
  if (list->items().empty()) list->fail("this list is empty", "Name one at least.");
  caution.heeded = {};
  for (const Field& item : list->items()) {
    for (std::size_t i = 0; i < hazards.size(); ++i)
      caution.heeded.at(i) = caution.heeded.at(i) || item.choice() == name(hazards.at(i));
  }
  return caution;
}

constexpr Key gsi{
    .name = "gsi",
    .kind = &kinds::number,
    .range = {"5", "100"},
    .applies = "to model: elastic",
    .description = "Geological strength index, for the modulus by Hoek and Diederichs."};
constexpr Key rmr{
    .name = "rmr",
    .kind = &kinds::number,
    .range = {"5", "100"},
    .applies = "to model: elastic",
    .description =
        "Rock mass rating, for the modulus by Serafim and Pereira, or from 58 by Bieniawski."};
constexpr Key q{.name = "q",
                .kind = &kinds::number,
                .range = {"0.001", "1000"},
                .applies = "to model: elastic",
                .description = "Rock mass quality, for the modulus by Barton."};
constexpr Key intact_modulus{.name = "intact_modulus",
                             .kind = &kinds::modulus,
                             .range = {"1 MPa", "1000 GPa"},
                             .applies = "with gsi",
                             .description = "Young's modulus of the intact rock."};
constexpr Key disturbance{.name = "disturbance",
                          .kind = &kinds::number,
                          .range = {"0", "1"},
                          .fallback = "0",
                          .applies = "with gsi",
                          .description = "Hoek's factor for blast damage."};

std::optional<MassModulus> read_mass_modulus(Section& section) {
  section.refuse_together(gsi, rmr);
  section.refuse_together(gsi, q);
  section.refuse_together(rmr, q);
  if (section.has(gsi))
    return modulus_from_gsi(section[gsi].quantity(), section[disturbance].quantity(),
                            section.optional_quantity(intact_modulus));
  if (section.has(rmr)) return modulus_from_rmr(section[rmr].quantity());
  return section.has(q) ? std::optional(modulus_from_q(section[q].quantity())) : std::nullopt;
}

namespace {

constexpr Key shape{.name = "shape",
                    .kind = &kinds::number,
                    .range = {"0.1", "10"},
                    .description =
                        "Shape of the distribution: the i-th widest joint has i^(-1/shape) times "
                        "the transmissivity of the widest."};
constexpr Key ranks{.name = "count",
                    .kind = &kinds::number,
                    .range = {"1", "200"},
                    .description = "Number of joints."};
constexpr std::array pareto_keys{&shape, &ranks};

}  // namespace

constexpr Key pareto{.name = "pareto",
                     .description =
                         "Shares the Lugeon value among joints, by a [Pareto "
                         "law](../theory/design-methods.md#water-tests).",
                     .keys = pareto_keys};

ParetoLaw read_pareto(Section section) {
  return {section[shape].quantity(), section[ranks].integer()};
}

}  // namespace groutflow::site_file
