#include "io/study/study.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "io/text/csv.hpp"
#include "tests/support/catch.hpp"

namespace groutflow::test::study_test {
namespace {

Study study_of(const std::string& text, const std::string& table = "") {
  const std::map<std::string, std::string> files{
      {"in/s.yaml", "base: ../c.yaml\n" + text},
      {"in/t.csv", table},
      {"c.yaml",
       "borehole: {radius: 30 mm}\nfracture: {model: rigid, aperture: 0.2 mm}\ngrout: {viscosity: "
       "25 cP}\n"
       "injection: {rate: 3 L/min}\nstop: {time: 1 min}\n"}};
  return load_study("in/s.yaml", {}, [&files](const std::filesystem::path& path, std::size_t) {
    return files.at(path.string());
  });
}

std::string error_of(const std::string& text, const std::string& table = "") {
  try {
    check_study(study_of(text, table), 100);
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace

TEST_CASE("a grid runs through lists and ranges, the last key fastest", "[io]") {
  const Study study = study_of(
      "vary:\n  grout.viscosity: [10 cP, {law: exponential, initial: 1 Pa s, time_scale: 1 h}]\n"
      "  ground.water_pressure: {from: 0, to: 3 bar, count: 4}\n"
      "  fracture.aperture: {from: 10 um, to: 1 mm, count: 3, scale: log}\n");
  REQUIRE(study.size() == 24);
  const Case c = study.case_at(12 + 2 * 3 + 1).definition;
  CHECK(std::holds_alternative<ExponentialLaw>(c.grout.consistency));
  CHECK(c.ground.water_pressure == 2e5);
  CHECK(c.fracture.aperture == 1e-4);
  CHECK(study.parameters[0].si_unit() == "text");
  CHECK(study.parameters[1].si_unit() == "Pa");
  CHECK(study.parameters[2].in_si(study.values(2)[2]) == 1e-3);
}

TEST_CASE("a value of a list can hold distributions of its own", "[io]") {
  const std::string vary =
      "vary:\n  injection:\n    - {pressure: 1 MPa}\n"
      "    - stages:\n"
      "      - {duration: 9 s, rate: {from: &q {distribution: loguniform, from: 1 L/s, to: 100 "
      "L/s}, to: *q}}\n"
      "  grout.viscosity: [null]\n  grout.flow_index: [0.5]\n"
      "  grout.consistency: {from: 1 Pa s^n, to: 2 Pa s^n}\n";
  const Study study = study_of(vary + "sampling: {method: random, count: 1000}");
  std::vector<double> logarithms;
  double product = 0;
  for (std::size_t i = 0; i < study.size(); ++i) {
    const Case c = study.case_at(i).definition;
    CHECK(std::abs(evaluate(c.grout.consistency, 0).value - 1.5) <= 0.5);
    if (c.injection.stages.empty()) continue;
    const Ramp& ramp = c.injection.stages.front().rate;
    logarithms.push_back(std::log10(ramp.from) + 2);
    product += logarithms.back() * (std::log10(ramp.to) + 2);
  }
  // Even from -1 to 1, and independent of the other end of the ramp; all within four deviations.
  const auto count = static_cast<double>(logarithms.size());
  CHECK(std::abs(count - 500) < 64);
  CHECK(std::abs(std::reduce(logarithms.begin(), logarithms.end()) / count) < 0.11);
  CHECK(std::abs(product / count) < 0.06);
  CHECK(*std::max_element(logarithms.begin(), logarithms.end()) <= 1);
  CHECK_THAT(error_of(vary), mentions("a distribution needs samples"));
}

TEST_CASE("whole numbers, absent keys and a consistency can vary", "[io]") {
  const Study study = study_of(
      "vary: {numerics.cells: {from: 16, to: 128}, ground.water_pressure: [0 bar, null], "
      "grout.viscosity: [null], "
      "grout.flow_index: {from: 0.5, to: 1}, grout.consistency: [100 mPa s^n]}\nsampling: {method: "
      "latin, count: 20}");
  CHECK(check_study(study, 20).invalid == 0);
  CHECK(study.parameters[1].si_unit() == "Pa");
  CHECK(evaluate(study.case_at(3).definition.grout.consistency, 0).value == 0.1);
}

TEST_CASE("a log-normal distribution by its mean has that mean", "[io]") {
  const Study study = study_of(
      "vary: {fracture.aperture: {distribution: lognormal, mean: 0.2 mm, std: 50 um}}\nsampling: "
      "{method: latin, count: 2000}");
  double mean = 0;
  double square = 0;
  for (std::size_t i = 0; i < study.size(); ++i) {
    const double aperture = study.parameters[0].in_si(study.values(i)[0]);
    mean += aperture / 2000;
    square += aperture * aperture / 2000;
  }
  CHECK_THAT(mean, near(2e-4, 1e-3));
  CHECK_THAT(std::sqrt(square - mean * mean), near(5e-5, 1e-2));
}

TEST_CASE("a table is read as spreadsheets save it", "[io]") {
  for (const char* table :
       {"injection.rate [L/min],fracture.aperture (mm)\n6,0.25\n12,\n",
        "Hole,injection.rate [L/min],fracture.aperture (mm),Notes\nP1,6,0.25,wet\nP2,12\n",
        "Injection.Rate,fracture.aperture\n6 L/min,\"0,25 mm\"\n12 L/min",
        "\xEF\xBB\xBFsep=;\r\nGrout. Series 2; of "
        "May\r\n;;\r\n;injection.rate;fracture.aperture;\r\n;[L/"
        "min];mm\r\n;6;0,25\r\n\r\n;12;;\r\n",
        "# made by hand\n\"injection.rate, L/min\"\tfracture.aperture "
        "[um]\n6.0\t2.5E2\n# one more\n12\t\n"}) {
    CAPTURE(table);
    const Study study = study_of("table: t.csv\nvary: {stop.time: [1 s, 2 s]}", table);
    REQUIRE(study.size() == 4);
    CHECK(study.case_at(1).definition.injection.ceilings.rate == 1e-4);
    CHECK(study.case_at(1).definition.fracture.aperture == 2.5e-4);
    CHECK(study.case_at(2).definition.injection.ceilings.rate == 2e-4);
    CHECK(study.parameters[1].in_si(study.values(2)[1]) == 2e-4);
  }
}

TEST_CASE("a study's errors name their place", "[io]") {
  CHECK_THAT(error_of("vary:\n  injection.rat: [1 L/min]"),
             mentions("in/s.yaml:3: injection.rat") && mentions("\"rate\""));
  CHECK_THAT(error_of("vary:\n  injection.rate: [1 L/min, 2 L/min, 3 L]"),
             mentions("in/s.yaml:3") && mentions("\"3 L\""));
  CHECK_THAT(error_of("vary:\n  injection.rate: {from: 1 L/min, to: 2 m, count: 2}"),
             mentions("another kind"));
  CHECK_THAT(error_of("vary:\n  injection.rate: {from: 1 L/min, to: 2 L/min}"),
             mentions("count: this key is missing"));
  CHECK_THAT(error_of("vary:\n  injection.rate: {from: 0, to: 2 L/min, count: 2, scale: log}"),
             mentions("above zero"));
  CHECK_THAT(
      error_of("vary:\n  injection.rate: {distribution: normal, mean: 2 L/min, std: 1 L/min}"),
      mentions("needs samples"));
  CHECK_THAT(error_of("vary: {injection.rate: [1 L/min]}\nsensitivity: true"),
             mentions("need samples"));
  CHECK_THAT(error_of("vary: {injection.rate: [1 L/min], injection: [{rate: 2 L/min}]}"),
             mentions("would replace the values of injection.rate"));
  CHECK_THAT(error_of("vary: {injection.rate: [4, 6, 8 L/min]}"), mentions("\"4\""));
  CHECK_THAT(error_of("table: t.csv", "injection.rate [L/min]\nm3/h\n6\n"),
             mentions("another unit"));
  CHECK_THAT(error_of(""), mentions("varies nothing"));
  CHECK_THAT(error_of("vary: {a: {from: 1, to: 2, count: 1000}, b: {from: 1, to: 2, count: 1000}, "
                      "c: {from: 1, to: 2, count: 1000}}"),
             mentions("too large"));
  CHECK_THAT(error_of("table: t.csv", "injection.rate [L/min],stop.time [s]\n1,2\n1,5,2\n"),
             mentions("in/t.csv:3") && mentions("more cells"));
  CHECK_THAT(error_of("table: t.csv", "injection.rate [L/min];stop.time [s]\n1;2\n1;1,500\n"),
             mentions("in/t.csv:3") && mentions("ambiguous"));
  CHECK_THAT(error_of("table: t.csv", "injection.rate [L/min];stop.time [s]\n1,5;1.500\n"),
             mentions("decimal commas"));
  CHECK_THAT(error_of("table: t.csv", "injection.rate [L/min]\n1\n#N/A\n2\n"),
             mentions("in/t.csv:3") && mentions("#N/A"));
  CHECK_THAT(error_of("table: t.csv", "injection.rate [L/min],aperture\n1,2\n"),
             mentions("belong under fracture"));
  CHECK_THAT(error_of("table: t.csv", "a,b\n1,2\n"), mentions("no row names case keys"));
}

TEST_CASE("a fingerprint follows the cases, and not the title or the comments", "[io]") {
  const std::string text =
      "vary: {injection.rate: {from: 1 L/min, to: 2 L/min}}\nsampling: {method: random, count: 5, "
      "seed: ";
  CHECK(study_of(text + "1}").fingerprint() ==
        study_of("title: x # y\n" + text + "1}").fingerprint());
  CHECK(study_of(text + "1}").fingerprint() != study_of(text + "2}").fingerprint());
}

TEST_CASE("text stays text in a CSV file", "[io]") {
  CHECK(csv_text("=cmd|x") == "'=cmd|x");
  CHECK(csv_text("a \"b\",\nc") == "\"a \"\"b\"\", c\"");
}

}  // namespace groutflow::test::study_test
