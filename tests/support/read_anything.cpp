#include "tests/support/read_anything.hpp"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <functional>

#include "io/case/case_file.hpp"
#include "io/map/aperture_map.hpp"
#include "io/record/observations.hpp"
#include "io/rheometer/flow_curves.hpp"
#include "io/site/site.hpp"
#include "io/study/parameters.hpp"
#include "models/record/jacking_signs.hpp"
#include "tests/support/workbook_parts.hpp"

namespace groutflow::test {
namespace {

void require(bool sound) {
  if (!sound) throw std::logic_error("a reader gave a result that is not sound");
}

void read_and_replay(const std::shared_ptr<const Source>& source) {
  const RecordLog log = read_log(source, {});
  require(std::is_sorted(log.rows.time.begin(), log.rows.time.end()));
  RecordSettings settings;
  settings.points = 10;
  settings.pauses_in_gaps = source->text.size() % 2 == 0;
  settings.drive = log.rows.pressure.empty() ? Quantity::rate : Quantity::pressure;
  Case c;
  std::vector<std::string> warnings;
  const Record record = record_of(log, settings, c, warnings);
  jacking_signs(record);
  replay(record, settings, c, warnings);
  require(!c.injection.stages.empty());
  for (const PumpStage& stage : c.injection.stages) {
    require(stage.duration > 0 && std::isfinite(stage.duration));
    require(stage.rate.from >= 0 && stage.pressure.to >= 0);
  }
}

void read_and_fit(const std::shared_ptr<const Source>& source) {
  std::vector<std::string> warnings;
  const FlowCurveFile file = read_flow_curves(source, {}, warnings);
  for (const FlowCurve& curve : file.curves) {
    require(!curve.points.empty());
    for (const Point& one : curve.points) require(one.x > 0 && one.y > 0 && std::isfinite(one.y));
    if (curve.distinct_rates() < fewest_shear_rates) return;
    critical_shear_rate(curve);
  }
  require(fit_herschel_bulkley(file.curves).flow_index.value >= least_flow_index);
}

/// A map is read from its path. HDF5's files are left to that library's own fuzzers.
void read_as_map(std::string_view bytes) {
  struct Scratch {
    std::filesystem::path path =
        std::filesystem::temp_directory_path() / ("groutflow-map-" + std::to_string(getpid()));
    ~Scratch() { unlink(path.c_str()); }
  } const scratch;
  std::ofstream(scratch.path, std::ios::binary) << bytes;
  if (is_hdf5_map(scratch.path)) throw InputError("HDF5");
  const MapSource map = open_map({scratch.path, ""});
  const MapSummary summary = summarise_map(map);
  const Window corner{0, 0, std::min(summary.columns, 64), std::min(summary.rows, 64)};
  for (const double value : read_map(map, corner)) require(value >= 0 && std::isfinite(value));
}

}  // namespace

int read_anything(std::string_view bytes) {
  std::vector<std::string> warnings;
  const auto text = [&] { return text_source(bytes, "file", warnings); };
  const FileReader no_files = [](const auto&, std::size_t) -> std::string {
    throw InputError("no file");
  };
  const FileReader itself = [bytes](const auto&, std::size_t) { return std::string(bytes); };
  const auto record = [&](std::string_view file) {
    return record_source(file, "file", {}, warnings);
  };
  const std::vector<std::function<void()>> readers{
      [&] { read_and_replay(record(bytes)); },
      [&] { read_and_replay(record(workbook_of_parts(bytes))); },
      [&] { read_stage_logs(text(), {}, warnings); },
      [&] { read_and_fit(flow_curve_source(bytes, "file", {}, warnings)); },
      [&] { read_as_map(bytes); },
      [&] { read_observations(text()); },
      [&] { parse_case(bytes, "file", {}, no_files); },
      [&] { read_table(text(), warnings); },
      [&] { load_site("site.yaml", {}, itself); },
      [&] { load_site("tests.txt", {}, itself); }};
  int taken = 0;
  for (const auto& read : readers) {
    try {
      read();
      ++taken;
    } catch (const InputError&) {
    }
  }
  return taken;
}

}  // namespace groutflow::test
