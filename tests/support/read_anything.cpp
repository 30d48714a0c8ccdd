#include "tests/support/read_anything.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "io/case/case_file.hpp"
#include "io/record/observations.hpp"
#include "io/site/site.hpp"
#include "io/study/parameters.hpp"
#include "models/record/jacking_signs.hpp"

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

}  // namespace

int read_anything(std::string_view bytes) {
  std::vector<std::string> warnings;
  const auto text = [&] { return text_source(bytes, "file", warnings); };
  const FileReader no_files = [](const auto&, std::size_t) -> std::string {
    throw InputError("no file");
  };
  const FileReader itself = [bytes](const auto&, std::size_t) { return std::string(bytes); };
  const std::vector<std::function<void()>> readers{[&] { read_and_replay(text()); },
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
