#include "io/case/case_file.hpp"

#include <tuple>

#include "io/text/strings.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

namespace groutflow::test::case_file_test {
namespace {

constexpr std::string_view clean = R"(title: A test
borehole:
  radius: 50 mm
ground:
  normal_stress: 100 kPa
fracture:
  model: bed
  soil: clay
  bed_coefficient: 5 MPa/m
grout:
  viscosity: 25 mPa s
injection:
  rate: 20 L/min
stop:
  time: 200 s
)";

std::string changed(std::string_view from, std::string_view to) {
  std::string text(clean);
  REQUIRE(text.find(from) != std::string::npos);
  replace_all(text, from, to);
  return text;
}

std::string error_of(std::string_view text, const Overrides& overrides = {}) {
  try {
    parse_case(text, "c.yaml", overrides);
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace

TEST_CASE("a case is read into SI, with its defaults", "[io]") {
  const Case c = parse_case(clean, "c.yaml").definition;
  CHECK(c.title == "A test");
  CHECK_THAT(c.borehole.radius, near(0.05, 1e-15));
  CHECK_THAT(std::get<Bed>(c.fracture.walls).coefficient, near(5e6, 1e-15));
  CHECK_THAT(c.injection.ceilings.rate, near(3.333333333333e-4, 1e-15));
  CHECK(c.injection.ceilings.pressure == infinity);
  // A mesh that the user chose is not changed.
  CHECK(c.numerics.adapt);
  CHECK_FALSE(parse_case(clean, "c.yaml", {"numerics.cells=30"}).definition.numerics.adapt);
  // A program that fills in a Case itself gets the same tolerance.
  CHECK(c.numerics.tolerance == Numerics().tolerance);
  CHECK(c.output.snapshots == Output().snapshots);
  CHECK(c.grout.density == Grout().density);
}

TEST_CASE("the presets have the paper's coefficients", "[io]") {
  using Row = std::tuple<std::string, double, double>;
  for (const auto& [name, eta, lambda] :
       {Row{"cs-1:1", 0.003182, 2.23}, Row{"cs-2:1", 0.0008427, 2.694},
        Row{"CS-3:1", 0.01864, 2.066}}) {
    const Case c =
        parse_case(changed("viscosity: 25 mPa s", "preset: " + name), "c.yaml").definition;
    CHECK(std::get<PowerLaw>(c.grout.consistency).coefficient == eta);
    CHECK(std::get<PowerLaw>(c.grout.consistency).exponent == lambda);
  }
}

TEST_CASE("errors name the file, the line, the key and the remedy", "[io]") {
  using Row = std::tuple<const char*, const char*, const char*, const char*>;
  for (const auto& [from, to, place, remedy] : std::vector<Row>{
           {"radius", "raduis", "c.yaml:3: borehole.raduis: unknown key",
            "Did you mean \"radius\"?"},
           {"  soil: clay", "  soil: clay\n  depth: 3 m", "c.yaml:9: fracture.depth",
            "belong under ground"},
           {"clay", "caly", "c.yaml:8: fracture.soil", "Did you mean \"clay\"?"},
           {"  time: 200 s", "  time: 200 s\n  Time: 1 s",
            "c.yaml:16: stop.time: this key is repeated", "line 15"},
           {"20 L/min", "20 L", "c.yaml:13: injection.rate", "L/min"},
           {"50 mm", "-50 mm", "c.yaml:3: borehole.radius", "the range is"},
           {"50 mm\nground:\n  normal_stress: 100", "37,5 mm\nground:\n  normal_stress: 1.500",
            "c.yaml:5: normal_stress", "may mark thousands"},
           {"time: 200 s", "heave: 1 mm", "c.yaml:15: stop.heave", "ground.depth"},
           {"time: 200 s", "jacking: true", "c.yaml:15: stop.jacking", "fracture.aperture"},
           {"100 kPa", "100 kPa\n  depth: 5 m\n  density: 2 g/cm3\n  cone_angle: 45",
            "c.yaml:8: ground.cone_angle", "deg"},
           {"50 mm", "50", "c.yaml:3: borehole.radius", "needs one"},
           {"50 mm", "", "c.yaml:3: borehole.radius: the key has no value", "Give a length"},
           {"50 mm", "[50 mm]", "c.yaml:3: borehole.radius", "not a list"},
           {"100 kPa", "0.1 mPa", "c.yaml:5: ground.normal_stress", "out of range"},
           {"  soil: clay\n", "", "c.yaml:6: fracture.soil: this key is missing",
            "clay, sand or constant"},
           {"model: bed", "model: rigid", "c.yaml:8: fracture.soil: this key is unused",
            "model: bed"},
           {"25 mPa s", "25 mPa s\n  preset: cs-1:1", "c.yaml:11: grout.viscosity",
            "conflicts with grout.preset"},
           {"25 mPa s", "25 mPa s\n  flow_index: 0.7", "c.yaml:12: grout.flow_index",
            "with a consistency"},
           {"25 mPa s", "25 mPa s\n  hose_time: 5 s", "c.yaml:12: grout.hose_time", "clock: age"},
           {"viscosity: 25 mPa s", "consistency: 1 Pa s^0.6\n  flow_index: 0.7",
            "c.yaml:11: grout.consistency", "Pa s^0.7"},
           {"viscosity: 25 mPa s",
            "consistency: {law: exponential, initial: 1 Pa s, time_scale: 1 s}\n  flow_index: 0.7",
            "grout.consistency.initial", "Pa s^0.7"},
           {"25 mPa s", "0", "c.yaml:11: grout.viscosity", "out of range"},
           {"25 mPa s", "{law: table, points: [[0 s, 1 Pa s], [0 s, 2 Pa s]]}",
            "grout.viscosity.points[1][0]", "rising time"},
           {"25 mPa s", "{law: power, coefficient: 1 Pa s, exponent: 5}", "c.yaml:10: grout",
            "initial value"},
           {"rate: 20 L/min", "gin: 1500 bar L", "c.yaml:12: injection", "injection.rate"},
           {"20 L/min", "20 L/min\n  gin: 1500 bar L/m", "c.yaml:14: injection.gin",
            "borehole.stage_length"},
           {"rate: 20 L/min", "stages: [{duration: 1 min}]", "injection.stages[0]",
            "rate: 0 L/min"},
           {"time: 200 s", "radius: 40 mm", "c.yaml:15: stop.radius", "above borehole.radius"},
           {"time: 200 s", "pressure: 90 kPa", "c.yaml:15: stop.pressure", "0.1 MPa"},
           {"time: 200 s", "rate: 1 L/min", "c.yaml:15: stop.rate", "injection.pressure"},
           {"time: 200 s", "penetration: 0.9", "c.yaml:15: stop.penetration", "yield stress"},
           {"  time: 200 s", "", "c.yaml:14: stop: this case can never stop", "stop.time"},
           {"100 kPa", "100 kPa\n  water_pressure: 2 bar", "c.yaml:6: ground.water_pressure",
            "total stress"},
           {"  normal_stress: 100 kPa", "", "c.yaml:4: ground.normal_stress", "total stress"},
           {"200 s", "200 s\noutput: {probes: [1 cm]}", "output.probes[0]", "borehole.radius"},
           {"200 s", "200 s\nnumerics: {cells: 10.5}", "numerics.cells", "whole number"}}) {
    CAPTURE(from, to);
    CHECK_THAT(error_of(changed(from, to)), mentions(place) && mentions(remedy));
  }
}

TEST_CASE("what yaml-cpp would pass in silence is refused", "[io]") {
  using Row = std::tuple<const char*, const char*, const char*>;
  for (const auto& [from, to, words] : std::vector<Row>{
           {"stop:", "---\nstop:", "c.yaml:15: a second YAML document"},
           {"  time: 200 s", "  <<: {time: 200 s}", "c.yaml:15: stop: merges"},
           {"A test", "\"A test", "c.yaml:1: title: this quote is not closed"},
           {"A test", "&loop [*loop]", "inside the value that it names"},
           {"50 mm", ".nan", "does not start with a number"},
           {"  radius", "\tradius", "c.yaml:3: this line is indented with a tab"},
           {"200 s", "200 s\noutput: {probes: [0,5 m]}",
            "c.yaml:16: output.probes[0]: between brackets this comma"},
           {"A test", "[[[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]]]", "too deeply nested"},
           {"A test", "a: b", "c.yaml:1: this is not valid YAML"}}) {
    CAPTURE(to);
    CHECK_THAT(error_of(changed(from, to)), mentions(words));
  }
  std::string bomb = "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n";
  for (int i = 1; i < 10; ++i) {
    bomb += "a" + std::to_string(i) + ": &a" + std::to_string(i) + " [x";
    for (int j = 0; j < 10; ++j) bomb += ", *a" + std::to_string(i - 1);
    bomb += "]\n";
  }
  CHECK_THAT(error_of(bomb), mentions("too many values"));
  CHECK_THAT(error_of("# nothing\n"), mentions("the case is empty"));
  CHECK_THAT(error_of(","), mentions("c.yaml"));
}

TEST_CASE("a grout that starts with no viscosity needs a ceiling on its rate", "[io]") {
  CHECK_THAT(error_of(clean, {"grout={preset: cs-1:1}", "injection={pressure: 1 MPa}"}),
             mentions("injection.rate"));
  CHECK(error_of(clean, {"grout={preset: cs-1:1, clock: age, hose_time: 5 s}",
                         "injection={pressure: 1 MPa}"}) == "no error");
}

TEST_CASE("overrides set, add and remove keys", "[io]") {
  const Case c =
      parse_case(clean, "c.yaml",
                 {"injection.stages=[{duration: 1 min}, {duration: 2 min}]",
                  "injection.stages[1].rate=6L/min", "stop.time=null", "Output.Probes=[1 m, 2 m]",
                  "title=a: b # c", "borehole.stage_length=5 m", "stop.gin=100 bar L/m"})
          .definition;
  CHECK_THAT(c.injection.stages.at(1).rate.to, near(1e-4, 1e-15));
  CHECK_FALSE(c.stop.time);
  CHECK(c.output.probes == std::vector<double>{1, 2});
  CHECK(c.title == "a: b # c");
  CHECK_THAT(c.stop.gin.value(), near(5e4, 1e-15));

  CHECK_THAT(error_of(clean, {"injection.rat=1 L/min"}),
             mentions("--set injection.rat=1 L/min") && mentions("\"rate\""));
  CHECK_THAT(error_of(clean, {"injection.rate"}), mentions("key.path=value"));
  CHECK_THAT(error_of(clean, {"grout.viscosity.law=power"}), mentions("single value"));
  CHECK_THAT(error_of(clean, {"stop.tmie=null"}), mentions("no such key"));
}

TEST_CASE("the resolved case reads back as itself", "[io]") {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const std::string once =
        emit_yaml(parse_case(random_case(seed), "c.yaml", {"title='\"q\": #x"}).resolved);
    CHECK(emit_yaml(parse_case(once, "again.yaml").resolved) == once);
  }
}

TEST_CASE("a damaged case is read or refused, and nothing worse", "[io]") {
  RandomGenerator random(3);
  constexpr std::string_view signs = "[]{}:,-&*!|>'\"#%\n \t0.e^/\\\xB5";
  const auto pick = [&random](std::size_t count) {
    return static_cast<std::size_t>(random.uniform(0, static_cast<double>(count)));
  };
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    std::string text = random_case(seed);
    for (int damage = 0; damage < 2; ++damage) {
      const std::size_t at = pick(text.size());
      text[at] = signs[pick(signs.size())];
    }
    CAPTURE(text);
    const std::string error = error_of(text);
    CHECK((error == "no error" || error.starts_with("c.yaml")));
  }
}

}  // namespace groutflow::test::case_file_test
