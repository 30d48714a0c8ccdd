#include <fmt/format.h>

#include <cmath>

#include "io/case/case_file.hpp"
#include "io/record/observations.hpp"
#include "io/text/strings.hpp"
#include "numerics/sampling.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/read_anything.hpp"

namespace groutflow::test::record_test {
namespace {

using Values = std::vector<double>;

const std::filesystem::path root = GROUTFLOW_SOURCE_DIR;

RecordLog log_of(std::string_view text, const RecordFormat& format = {}) {
  std::vector<std::string> warnings;
  return read_log(text_source(text, "r.csv", warnings), format);
}

template <class Read>
std::string error_in(const Read& read) {
  try {
    read();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

void check_values(const Values& found, const Values& expected) {
  REQUIRE(found.size() == expected.size());
  for (std::size_t i = 0; i < found.size(); ++i) CHECK_THAT(found[i], near(expected[i], 1e-9));
}

/// A rigid joint that replays the text.
CaseFile replaying(const std::string& text, Overrides overrides) {
  overrides.insert(overrides.begin(), "record.file=r.csv");
  return parse_case(
      "borehole: {radius: 30 mm}\nfracture: {model: rigid, aperture: 0.2 mm}\ngrout: {viscosity: "
      "25 mPa s}\n",
      "c.yaml", overrides, [&text](const auto&, std::size_t) { return text; });
}

std::string stage_xml() { return read_bytes(root / "tests/fuzz/seeds/stage.xml", 1U << 20U); }

}  // namespace

TEST_CASE("a record reads the same however it was saved", "[io]") {
  const std::string text = GENERATE(
      as<std::string>(), "Time [s],Pressure [kPa],Flow [L/min]\n0,50,6\n30,1250.5,12\n90,900,3\n",
      "FLOW (L/MIN)\tTIME (MIN)\tPRESSURE (BAR)\r\n6\t0\t0.5\r\n12\t0.5\t12.505\r\n3\t1.5\t9",
      "Hole "
      "3;;\nDepth;12;17\n\nZeit;Druck;Durchfluss\ns;kPa;l/"
      "min\n0;50;6\n;;\n30;1.250,5;12\n90;900;3\nSumme;;21\n",
      "sep=,\n\"Time, s\",\"Pressure, kPa\",\"Flow, L/min\"\n0,50,6\n30,\"1,250.5\",12\n90,900,3\n",
      "time_s,pressure_kpa,flow_l_min,mix\n0,50,6,A\n30,1250.5,12\n90,900,3,B\n",
      "t/s|p/kPa|Q/(L/min)\n0|50|6\n30|1 250,5|12\n90|900|3\n",
      "# time [s] gauge pressure [kPa] flow rate [L/min]\n0 50 6\n  30   1250.5 12\n90\t900 3\n",
      "\"Time\n[s]\",\"Pressure\n[mpa]\",\"Flow\n[lpm]\"\n0,.05,6\n30,1.2505e0,12\n90,0.9,3\n",
      "Time,Pressure,Flow\n0 s,50 kPa,6 L/min\n30 s,12.505 bar,12 L/min\n1.5 min,0.9 MPa,3 L/min\n",
      "Time,Target pressure [kPa],Pressure [kPa],Flow "
      "[L/min]\n23:59:00,1,50,6\n23:59:30,1,1250.5,12\n00:00:30,1,900,3\n",
      "Time,Pressure [kPa],Flow [L/min]\n11:59:00 PM,50,6\n11:59:30 PM,1250.5,12\n12:00:30 "
      "AM,900,3\n",
      "Time [mm:ss],Pressure [kPa],Flow [L/min]\n0:00,50,6\n0:30,1250.5,12\n1:30,900,3\n",
      "Date,Time,P [kPa],Q "
      "[L/min]\n28/02/2023,23:59:00,50,6\n,23:59:30,1250.5,12\n01/03/2023,00:00:30,900,3\n",
      "Date,Time,P [kPa],Q "
      "[L/min]\n01/02/2024,10:00:00,50,6\n01/02/2024,10:00:30,1250.5,12\n01/02/"
      "2024,10:01:30,900,3\n",
      "Timestamp,P [kPa],Q "
      "[L/"
      "min]\n2024-03-31T01:59:00+01:00,50,6\n2024-03-31T01:59:30+01:00,1250.5,12\n2024-03-31T03:00:"
      "30+02:00,900,3\n",
      "Date time,P [kPa],Q [L/min]\n31-Dec-2023 23:59:00,50,6\n31-Dec-2023 "
      "23:59:30,1250.5,12\n1-Jan-2024 0:00:30,900,3\n",
      "Time,Marsh (s),Duration (min),P [kPa],Q "
      "[L/min]\n10:00:00,35,1,50,6\n10:00:30,36,2,1250.5,12\n10:01:30:000,37,3,900,3\n",
      "Time [mm:ss],P [kPa],Q [L/min]\n59:30.0,50,6\n00:00.0,1250.5,12\n01:00.0,900,3\n",
      "Время (мин);Давление (кПа);Расход (л/мин)\n0;50;6\n0,5;1250,5;12\n1,5;900;3\n",
      "Time [s],Pressure [kPa],Flow [L/min]\n90,900,3\n30,1250.5,12\n0,50,6\n",
      "Time [s],Pressure [kPa],Flow [L/min]\n0,50,6\nTime [s],Pressure [kPa],Flow "
      "[L/min]\n30,1250.5,12\n90,900,3\n12",
      "\u65F6\u95F4\uFF08s\uFF09,\u538B\u529B\uFF08kPa\uFF09,\u6D41\u91CF\uFF08L/"
      "min\uFF09\n0,50,6\n30,1250.5,12\n90,900,3\n",
      "Tid [s];Tryck [kPa];Fl\xF6\x64\x65 [l/min];Temp "
      "[\xB0\x43]\n0;50;6;8\n30;1250,5;12;8\n90;900;3;8\n");
  CAPTURE(text);
  const Record rows = log_of(text).rows;
  check_values(rows.time, {0, 30, 90});
  check_values(rows.pressure, {5e4, 1.2505e6, 9e5});
  check_values(rows.rate, {1e-4, 2e-4, 5e-5});
}

TEST_CASE("what a record leaves open is asked for", "[io]") {
  const auto [text, message] = GENERATE(table<std::string, std::string>(
      {{"Time,Pressure [bar]\n0,1\n1,2\n", "r.csv:1: Time: the column has no unit"},
       {"Time [m],Pressure [bar]\n0,1\n1,2\n", "not a unit of time"},
       {"Time [s],Flow [l/m]\n0,1\n1,2\n", "not a unit of flow rate"},
       {"Time [s],Flow [ML/min]\n0,1\n1,2\n", "is ambiguous"},
       {"Time [s],Flow [L/min],Pressure [m]\n0,1,1\n1,2,1\n", "not a unit of pressure"},
       {"Time,Pressure [bar]\n10:05,1\n10:06,2\n", "hours and minutes, or minutes and seconds"},
       {"Date,Time,P [bar]\n01/02/2024,23:59:00,1\n02/02/2024,00:01:00,2\n",
        "r.csv:3: Time: the order of the date"},
       {"Time [s];P [kPa]\n0;950\n1;1.250\n",
        "r.csv:3: P [kPa]: the point in \"1.250\" is ambiguous"},
       {"Time [s]\tP [kPa]\n0\t950\n1\t1,250\n", "the comma in \"1,250\" is ambiguous"},
       {"Time [s],P [bar]\n0,1,5\n1,2,5\n", "more cells than the header"},
       {"Time [s],P1 [bar],P2 [bar]\n0,1,5\n1,2,5\n", "the pressure is ambiguous"},
       {"Time [s],P [bar]\n0,1\n5,2\n4,2\n", "r.csv:4: Time [s]: the time falls"},
       {"Time,P [bar]\n12:59:50,1\n12:59:55,1\n01:00:00,2\n01:00:05,2\n", "give AM and PM"},
       {"Time [s],P [bar]\n0,1\n5,1-2\n", "\"1-2\" is not a number"},
       {"Time [s],P [bar]\n0,1\n5,12 34\n", "is not a number"},
       {"Time,P [bar]\n10:00:00,1\n10:0025.47,1\n", "is not a time"},
       {"t[s] p[bar] q[lpm]\n0 1 2\n1 2\n2 1 2\n", "spaces do not show which"},
       {"t [s],p [bar],q [lpm]\n0,1,2\nt [s],q [lpm],p [bar]\n1,2,1\n", "in another order"},
       {"t [s],Pressure x10 (bar)\n0,1\n1,2\n", "holds a factor"},
       {"t [s],p [bar]\n0,-2\n1,-3\n", "under vacuum"},
       {"A,B\n0,1\n1,2\n", "The columns are \"A\" and \"B\""},
       {"Time [s],P [bar]\n0,1\n", "fewer than two rows"},
       {"", "holds no table"}}));
  CHECK_THAT(error_in([&text = text] { log_of(text); }), mentions(message));
}

TEST_CASE("the user's word settles what a record leaves open", "[io]") {
  RecordFormat format;
  format.columns[Role::time] = "b";
  format.columns[Role::pressure] = "3";
  format.units[Role::pressure] = "kPa";
  format.decimal_mark = ',';
  format.date_order = "mdy";
  const Record rows =
      log_of("Date;B;C\n01/02/2024;23:59;950\n01/03/2024;00:01;1.250\n", format).rows;
  check_values(rows.time, {0, 120});
  check_values(rows.pressure, {9.5e5, 1.25e6});
}

TEST_CASE("missing and cut values are missing, and are told of", "[io]") {
  const RecordLog log =
      log_of("t [s],p [bar],q [lpm],v [L]\n0,1,6,0\n1,#N/A,-999,0.1\n2,3,6,0.2\n3,4,1");
  CHECK(std::isnan(log.rows.pressure[1]));
  CHECK(std::isnan(log.rows.rate[1]));
  CHECK(std::isnan(log.rows.rate[3]));
  check_values(bridged(log.rows.time, log.rows.pressure), {1e5, 2e5, 3e5, 4e5});
  CHECK_THAT(log.warnings.at(0), mentions("r.csv:5: the file ends in the middle"));
  CHECK_THAT(log.warnings.at(1), mentions("r.csv:3: \"p [bar]\" has no value in 1 of 4"));
}

TEST_CASE("a thousands comma that spills into a spare column is told of", "[io]") {
  CHECK_THAT(log_of("t [s],p [kPa],q [lpm],Remark\n0,900,5,\n1,1,100,5\n").warnings.at(0),
             mentions("r.csv:3: this row has more numbers"));
}

TEST_CASE("rows within one tick of a coarse clock are spread over it", "[io]") {
  check_values(log_of("t [min],p [bar]\n0,1\n0,1\n0,1\n1,1\n1,1\n1,1\n").rows.time,
               {0, 20, 40, 60, 80, 100});
}

TEST_CASE("a DIGGS stage is read by its properties' indices and its stated length", "[io]") {
  const RecordLog log = log_of(stage_xml());
  check_values(log.rows.time, {0, 30, 60, 120});
  check_values(log.rows.pressure, {1.5e5, 2.5e5, 3.5e5, 4.5e5});
  check_values(log.rows.rate, Values(4, 2 * 3.785411784e-3 / 60));
  CHECK(log.effective);
  CHECK(log.warnings.empty());

  const auto changed = [](std::string_view from, std::string_view to) {
    std::string text = stage_xml();
    replace_all(text, from, to);
    return text;
  };
  CHECK_THAT(log_of(changed("gal[US]/min", "L/min")).warnings.at(0),
             mentions("states a take of 15.14 L"));
  CHECK_THAT(error_in([&] { log_of(changed("totalElapsedTime", "other")); }),
             mentions("has no unit"));
  CHECK_THAT(error_in([&] { log_of(changed("0.5 1 2", "1 2")); }), mentions("3 times for 4 rows"));
  CHECK_THAT(error_in([&] { log_of(stage_xml().substr(0, 600)); }), mentions("not valid XML"));

  CHECK(std::isnan(log_of(changed("2,2,250", "2,250")).rows.pressure[1]));
  CHECK(std::isnan(log_of(changed("kPa</d:uom>", "kPa</d:uom><d:nullValue>350</d:nullValue>"))
                       .rows.pressure[2]));

  std::string second = stage_xml().substr(stage_xml().find("<d:GroutStage"));
  replace_all(second, "Upper", "Lower");
  replace_all(second, "450", "999");
  const std::string both = changed("</d:Diggs>", second);
  CHECK_THAT(error_in([&] { log_of(both); }), mentions("1 (Upper), 2 (Lower)"));
  RecordFormat format;
  format.stage = "lower";
  CHECK(log_of(both, format).rows.pressure.back() == 9.99e5);
}

TEST_CASE("gauge and effective pressures become pressures at the fracture", "[io]") {
  const auto last = [](const Overrides& overrides) {
    Overrides all = overrides;
    all.insert(all.end(), {"record.drive=pressure", "ground.water_pressure=1 bar"});
    return replaying(stage_xml(), all).definition.injection.stages.back().pressure.to;
  };
  CHECK_THAT(last({}), near(4.5e5 + 1e5, 1e-12));
  CHECK_THAT(last({"record.gauge_height=20 m", "grout.density=1400 kg/m3",
                   "record.line_loss={pressure: 2 bar, rate: 4 gpm}"}),
             near(4e5 + 1400 * 9.81 * 20 - 0.5e5, 1e-12));
  CHECK_THAT(error_in([&] { last({"record.gauge_height=20 m"}); }), mentions("Give grout.density"));
  CHECK_THAT(error_in([&] {
               last({"record.gauge_height=0 m", "record.columns.effective_pressure=3"});
             }),
             mentions("already"));
}

TEST_CASE("a replay takes the record's start, end, gaps and meter as it is told", "[io]") {
  const auto take = [](const std::string& text, Overrides overrides) {
    overrides.emplace_back("record.drive=rate");
    return final_state(replaying(text, overrides).definition).volume;
  };
  const std::string gapped = "t [s],q [L/s]\n0,1\n1,1\n2,1\n102,1\n103,1\n104,1\n";
  CHECK_THAT(take(gapped, {}), near(0.104, 1e-9));
  CHECK_THAT(replaying(gapped, {"record.drive=rate"}).warnings.at(0), mentions("a gap, from 2 s"));
  CHECK_THAT(take(gapped, {"record.gaps=pause"}), near(0.004001, 1e-9));
  CHECK_THAT(take(gapped, {"record.start=1 s", "record.end=102 s"}), near(0.101, 1e-9));
  CHECK_THAT(take("t [s],Total [L]\n0,500\n10,501\n30,505\n35,505.5\n", {}), near(0.0055, 1e-9));
  CHECK_THAT(take("t [s],Total [L]\n10,2\n20,3\n30,4\n", {}), near(0.004, 1e-9));
  const std::string late = "t [s],q [L/s]\n1700000000,1\n1700000010,1\n";
  CHECK_THAT(error_in([&] { take(late, {}); }), mentions("--set record.start=1700000000s"));
  CHECK_THAT(take(late, {"record.start=1700000000s"}), near(0.01, 1e-9));
  CHECK_THAT(error_in([&] { take("t [s],p [bar]\n0,1\n1,1\n", {}); }), mentions("holds no rate"));
}

TEST_CASE("observations are read with their moments, places, ranges and errors", "[io]") {
  const auto read = [](const std::string& text) {
    return read_observations(std::make_shared<const Source>(Source{"o.yaml", text}));
  };
  const ObservationFile file = read(
      "vary: {injection.rate: [1 L/s, 120 L/min]}\nobservations:\n"
      "- {aperture: [2 mm, 4 mm], at: 1 m, when: {volume: 5 L}, error: 10 %}\n");
  const Observation& one = file.observations.at(0);
  CHECK(one.quantity == Quantity::aperture);
  check_values({one.low, one.high, one.error.value_or(0), one.radius.value_or(0)},
               {2e-3, 4e-3, 3e-4, 1});
  CHECK(one.when == Observation::Moment{Quantity::volume, 5e-3});
  CHECK(file.ranges.at(0).assignment(file.ranges.at(0).at(1)) == "injection.rate=2 L/s");
  CHECK(read("- {radius: 3 m}").observations.at(0).high == 3);
  CHECK_THAT(error_in([&] { read("- {time: 1 min, pressure: 1 bar}"); }),
             mentions("Give the moment under when"));
  CHECK_THAT(error_in([&] { read("- {time: 1 min, at: 1 m}"); }), mentions("unused"));
}

TEST_CASE("bounds are read in any units", "[io]") {
  for (const char* text : {"a.b=50um..500um", "a.b=50..500 um", "a.b=0.05 mm..500um"}) {
    const KeyRange range = read_key_range(text);
    check_values({range.low * range.unit_in_si, range.at(0.5) * range.unit_in_si,
                  range.high * range.unit_in_si},
                 {5e-5, std::sqrt(5e-5 * 5e-4), 5e-4});
  }
  for (const char* text : {"a=1mm", "a=2mm..1mm", "a=1mm..2Pa", "a=1...5", "a=1mm..2", "=1..2"})
    CHECK_THROWS_AS(read_key_range(text), InputError);
}

TEST_CASE("the readers refuse damaged files cleanly", "[io]") {
  std::vector<std::filesystem::path> seeds{
      root / "cases/examples/staged.yaml", root / "cases/field/nanjing-t2-observed.yaml",
      root / "cases/sites/azad-dam.yaml", root / "cases/sites/curtain-tests-synthetic.csv"};
  for (const auto& entry : std::filesystem::directory_iterator(root / "tests/fuzz/seeds"))
    seeds.push_back(entry.path());
  constexpr std::string_view signs = "0123456789.,;:-\"'<>[]{}/ \t\n#e\xB5";
  for (const std::filesystem::path& path : seeds) {
    CAPTURE(path);
    const std::string whole = read_bytes(path, 1U << 20U);
    CHECK(read_anything(whole) > 0);
    for (std::uint64_t trial = 0; trial < 200; ++trial) {
      std::string text = whole;
      std::uint64_t draws = 0;
      const auto draw = [&](std::size_t count) {
        return static_cast<std::size_t>(random_fraction(trial, 0, draws++) *
                                        static_cast<double>(count));
      };
      for (std::size_t edits = 1 + draw(3); edits > 0; --edits) {
        const std::size_t at = draw(text.size());
        const std::size_t removed = draw(4);
        text.replace(at, removed, signs.substr(draw(signs.size()), 1));
      }
      CAPTURE(text);
      CHECK_NOTHROW(read_anything(text));
    }
  }
}

}  // namespace groutflow::test::record_test
