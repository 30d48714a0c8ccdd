#include "io/record/window_choice.hpp"

#include <fmt/format.h>

#include "io/text/display.hpp"
#include "models/joints.hpp"
#include "models/record/window.hpp"

namespace groutflow {
namespace {

std::string what_it_shows(const LeadIn& lead_in) {
  if (lead_in.sign == LeadIn::Sign::idle) return "the pump has not started";
  return fmt::format("the hose and the hole are being filled, with {}: {}",
                     display::litres(lead_in.volume),
                     lead_in.sign == LeadIn::Sign::level_pressure
                         ? "grout flows at a level pressure, which then jumps"
                         : "the pressure falls while the flow holds or rises");
}

/// Whether the mix changes about when a level pressure jumps, which then explains the jump.
bool changes_mix(const LeadIn& lead_in, const RecordLog& log, const Case& c) {
  constexpr double margin = 1.25;
  if (lead_in.sign != LeadIn::Sign::level_pressure) return false;
  if (log.mixes.size() > 1) return log.mixes[1].time <= margin * lead_in.end;
  if (c.mix_changes.empty()) return false;
  const MixChange& first = c.mix_changes.front();
  return first.volume ? *first.volume <= margin * lead_in.volume
                      : first.time <= margin * lead_in.end;
}

constexpr std::string_view shut_valve =
    "the valve is shut: the flow ends abruptly, and the pressure that is left is only a static "
    "head";

}  // namespace

RecordSettings with_window(RecordSettings settings, const RecordLog& log, const Case& c,
                           std::vector<std::string>& warnings) {
  if (settings.window == RecordWindow::all) return settings;
  std::optional<LeadIn> lead_in =
      settings.start ? std::nullopt : lead_in_of(log.rows, !any_open(c));
  const std::optional<double> end =
      settings.end ? std::nullopt : last_row_before_shut_valve(log.rows);
  if (lead_in && changes_mix(*lead_in, log, c)) lead_in.reset();
  const bool idle = lead_in && lead_in->sign == LeadIn::Sign::idle;
  const bool models_filling = c.borehole.dead_volume > 0;

  if (settings.window != RecordWindow::automatic) {
    constexpr std::string_view remedy =
        "Those rows say nothing of the ground. Give record.window: auto to leave them out, or all "
        "to keep them.";
    if (lead_in && !idle && !models_filling)
      warnings.push_back(fmt::format("Until {} in the record, it seems that {}. {}",
                                     display::duration(lead_in->end), what_it_shows(*lead_in),
                                     remedy));
    if (end)
      warnings.push_back(fmt::format("After {} in the record, it seems that {}. {}",
                                     display::duration(*end), shut_valve, remedy));
    return settings;
  }

  if (lead_in && lead_in->end <= 0) lead_in.reset();
  if (lead_in) {
    settings.start = lead_in->end;
    warnings.push_back(fmt::format("The record's window leaves out the rows before {}, where {}.",
                                   display::duration(lead_in->end), what_it_shows(*lead_in)));
  }
  if (end) {
    settings.end = end;
    warnings.push_back(fmt::format("The record's window leaves out the rows after {}, where {}.",
                                   display::duration(*end), shut_valve));
  }
  return settings;
}

}  // namespace groutflow
