#include "postproc/report/run_plots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "io/text/display.hpp"
#include "models/asymptotics.hpp"
#include "models/grout/mixes.hpp"
#include "models/hole_case.hpp"
#include "models/joints.hpp"
#include "models/pump/filling.hpp"
#include "postproc/moment.hpp"
#include "postproc/report/joint_plots.hpp"

namespace groutflow {
namespace {

using Style = Curve::Style;
using Values = std::vector<double>;

Values scaled(Values values, double factor) {
  for (double& value : values) value *= factor;
  return values;
}

double greatest(const Values& values) {
  double most = 0;
  for (const double value : values) most = std::max(most, value);
  return most;
}

/// How a logged quantity is shown.
struct Logged {
  Quantity quantity;
  double Sample::*value;
  const char* title;
  const char* unit;
  double factor;
};

constexpr std::array<Logged, 3> logged{
    {{Quantity::pressure, &Sample::pressure, "Pressure", "MPa", 1e-6},
     {Quantity::rate, &Sample::rate, "Rate", "L/min", 6e4},
     {Quantity::volume, &Sample::volume, "Take", "L", 1e3}}};

/// The pressure that jacks an open joint at each hole. It is infinite where it is not known.
Values jacking_pressures(const Case& c) {
  Values pressures;
  for (std::size_t hole = 0; hole < hole_count(c); ++hole) {
    const Case at_hole = hole_case(c, hole);
    double lowest = infinity;
    for (const std::size_t joint : admitted_joints(at_hole)) {
      const Case alone = joint_case(at_hole, joint);
      const double stress = alone.ground.stress_across().value_or(0);
      if (!alone.splits() && stress > 0) lowest = std::min(lowest, stress);
    }
    pressures.push_back(lowest);
  }
  return pressures;
}

class Plotter {
 public:
  Plotter(const StoredRun& run, const StoredRecord& record)
      : run_(run), c_(run.file.definition), history_(run.result.history), record_(record) {
    const Sample& last = history_.back();
    const auto nearly = std::find_if(history_.begin(), history_.end(), [&last](const Sample& one) {
      return one.volume >= 0.9 * last.volume;
    });
    // Grout that creeps to rest goes in almost wholly in a small part of the time. The time axis is
    // then logarithmic.
    const bool creeps =
        record.measured.time.empty() && nearly->time > 0 && nearly->time < 0.03 * last.time;
    const double span = creeps ? nearly->time : last.time;
    const auto [unit, seconds] =
        span < 180 ? std::pair{"s", 1.0}
                   : (span < 6 * 3600 ? std::pair{"min", 60.0} : std::pair{"h", 3600.0});
    per_second_ = 1 / seconds;
    early_ = span / 200;
    time_ = {fmt::format("Time ({})", unit), (c_.time_origin + (creeps ? early_ : 0)) / seconds,
             (c_.time_origin + last.time) / seconds, creeps};
  }

  /// Times of the run as the axis shows them: on the clock of any record that it follows.
  [[nodiscard]] Values on_axis(Values times) const {
    for (double& time : times) time = (c_.time_origin + time) * per_second_;
    return times;
  }

  template <class Value>
  [[nodiscard]] Values of(const Value& value, double factor) const {
    Values values;
    values.reserve(history_.size());
    for (const Sample& sample : history_) values.push_back(factor * std::invoke(value, sample));
    return values;
  }

  template <class Value>
  [[nodiscard]] Curve in_time(std::string label, Ink ink, const Value& value,
                              double factor = 1) const {
    return {std::move(label), Style::line, ink, on_axis(of(&Sample::time, 1)), of(value, factor)};
  }

  [[nodiscard]] Curve level(std::string label, Ink ink, double value) const {
    return {std::move(label), Style::dashes, ink, {time_.low, time_.high}, {value, value}};
  }

  /// The greatest value after the first instants of the run, whose values can be far off the scale.
  [[nodiscard]] double top_of(const Values& values) const {
    double most = 0;
    for (std::size_t i = 0; i < values.size(); ++i)
      most = history_[i].time >= early_ ? std::max(most, values[i]) : most;
    return most;
  }

  /// In the joints that stop.least_radius looks at.
  [[nodiscard]] Curve least_spread() const {
    Curve curve{"least spread", Style::line, Ink::green, on_axis(of(&Sample::time, 1))};
    for (std::size_t row = 0; row < history_.size(); ++row) {
      const auto at = [&](std::size_t i) -> const Sample& {
        return run_.result.joints[i].history[row];
      };
      curve.y.push_back(least_of_joints(
          c_, [&at](std::size_t i) { return at(i).radius; },
          [&at](std::size_t i) { return at(i).volume > 0; }));
    }
    return curve;
  }

  /// Marks when each mix reaches the ground, in a plot whose height is set.
  void add_mix_arrivals(Plot& plot) const {
    constexpr std::array inks{Ink::green, Ink::purple, Ink::sky, Ink::grey};
    std::vector<bool> labelled(c_.mixes.size() + 1);
    for (const MixArrival& arrival : run_.result.mix_arrivals) {
      if (arrival.volume == 0) continue;
      const bool label = !labelled[arrival.mix] && c_.mixes.size() <= inks.size();
      labelled[arrival.mix] = true;
      plot.curves.push_back({label ? "mix " + mix_name(c_, arrival.mix) : "",
                             Style::dashes,
                             inks.at((arrival.mix + 3) % inks.size()),
                             on_axis({arrival.time, arrival.time}),
                             {0, plot.y.high}});
    }
  }

  /// A rig's meter also counts what fills the hose and the hole, so beside a record this does too.
  void add_filling(Quantity quantity, double factor, Curve& computed) const {
    if (Filling::volume_to_fill(c_) == 0 || record_.measured.time.empty() ||
        quantity == Quantity::pressure)
      return;
    computed.x = on_axis(record_.measured.time);
    computed.y = scaled(column(record_.computed, quantity), factor);
    computed.y.resize(computed.x.size());
  }

  [[nodiscard]] Plot spread() const {
    Plot plot{
        "spread",
        "Spread",
        c_.plane ? "The radius of a disc with the grouted area." : "From the axis of the hole.",
        time_,
        {"Radius (m)", 0},
        {in_time("grout front", Ink::blue, &Sample::radius)}};
    if (history_.back().greatest_spread() < history_.back().radius) {
      plot.curves.front().label = "all holes";
      plot.curves.push_back(in_time("widest of one hole", Ink::green, &Sample::greatest_spread));
    }
    if (!run_.result.joints.empty()) {
      plot.curves.front().label = "widest spread";
      plot.curves.push_back(least_spread());
    }
    if (!c_.splits() && c_.joints.empty() && run_.result.peak_jacked_radius() > 0)
      plot.curves.push_back(in_time("jacked open", Ink::red, &Sample::jacked_radius));
    const std::optional<double> rest =
        run_.file.record.drive ? std::nullopt : greatest_penetration(c_);
    if (rest && *rest < 3 * history_.back().radius)
      plot.curves.push_back(level("greatest possible", Ink::grey, c_.borehole.radius + *rest));
    return plot;
  }

  [[nodiscard]] Plot losses() const {
    return {"losses",
            "Losses",
            c_.filtration ? "The walls take the grout's water." : "The walls take the whole grout.",
            time_,
            {"Volume (L)", 0},
            {in_time("take", Ink::blue, &Sample::volume, 1e3),
             in_time("lost to the ground", Ink::red, &Sample::leaked_volume, 1e3)}};
  }

  [[nodiscard]] Plot settlement() const {
    const auto of_ground = [this](const char* label, Ink ink, double GroundResponse::*value) {
      return in_time(
          label, ink, [value](const Sample& one) { return one.ground.*value; }, 1e3);
    };
    return {"heave",
            "Heave over the hole",
            "The second curve is what would remain if the grout then drained where it stands.",
            time_,
            {"Heave (mm)", 0},
            {of_ground("at the time", Ink::blue, &GroundResponse::heave_at_hole),
             of_ground("after draining", Ink::red, &GroundResponse::drained_heave)}};
  }

  [[nodiscard]] const char* caption(Quantity quantity) const {
    if (hole_count(c_) == 1)
      return quantity == Quantity::pressure ? "At the mouth of the fracture." : "";
    return quantity == Quantity::pressure ? "The highest of the holes being pumped."
                                          : "The sum of all holes.";
  }

  /// The normal stress at the holes, or infinity if it is unknown or differs between them.
  [[nodiscard]] double stress_at_holes() const {
    if (!c_.joints.empty()) return jacking_pressure(c_).value_or(infinity);
    const std::optional<double> stress = hole_case(c_, 0).ground.normal_stress;
    for (std::size_t hole = 1; hole < hole_count(c_); ++hole) {
      if (hole_case(c_, hole).ground.normal_stress != stress) return infinity;
    }
    return stress.value_or(infinity);
  }

  [[nodiscard]] Plot history(const Logged& what) const {
    const Values& measured = column(record_.measured, what.quantity);
    const Values times = on_axis(record_.measured.time);
    Plot plot{std::string(name(what.quantity)),
              what.title,
              caption(what.quantity),
              time_,
              {fmt::format("{} ({})", what.title, what.unit), 0}};
    const Values highest = scaled(column(record_.highest, what.quantity), what.factor);
    if (!highest.empty())
      plot.curves.push_back({"predicted range", Style::band, Ink::blue, times,
                             scaled(column(record_.lowest, what.quantity), what.factor), highest});
    Curve computed =
        in_time(measured.empty() ? "" : "computed", Ink::blue, what.value, what.factor);
    double top = std::max({top_of(computed.y), what.factor * greatest(measured),
                           highest.empty() ? 0 : highest[highest.size() / 2],
                           highest.empty() ? 0 : highest.back()});
    add_filling(what.quantity, what.factor, computed);
    plot.curves.push_back(computed);
    if (!measured.empty())
      plot.curves.push_back(
          {"measured", Style::dots, Ink::orange, times, scaled(measured, what.factor)});
    if (what.quantity == Quantity::volume && measured.empty() && !record_.measured.rate.empty()) {
      const Values take =
          scaled(running_integral(record_.measured.time, rate_of(record_.measured)), what.factor);
      plot.curves.back().label = "computed";
      plot.curves.push_back({"measured rate, summed", Style::dashes, Ink::orange, times, take});
      top = std::max(top, greatest(take));
    }
    if (what.quantity == Quantity::pressure) {
      top = std::max(top, what.factor * run_.result.peak_pressure);
      const double stress = what.factor * stress_at_holes();
      if (stress < 2 * top) plot.curves.push_back(level("normal stress", Ink::red, stress));
      if (stress < 2 * top) top = std::max(top, stress);
    }
    if (greatest(computed.y) < 1.5 * top) top = std::max(top, greatest(computed.y));
    plot.y.high = 1.06 * top;
    if (greatest(computed.y) > plot.y.high)
      plot.caption += " The first instants are off the scale.";
    add_mix_arrivals(plot);
    const Values jacking = on_axis(record_.jacking);
    for (std::size_t i = 0; i + 1 < jacking.size() && what.quantity != Quantity::volume; i += 2)
      plot.shaded.emplace_back(jacking[i], jacking[i + 1]);
    if (!plot.shaded.empty()) plot.caption += " Shaded: likely jacking in the record.";
    plot.shaded_label = "likely jacking";
    return plot;
  }

  [[nodiscard]] Plot parity(const Logged& what) const {
    Values measured = scaled(column(record_.measured, what.quantity), what.factor);
    Values computed = scaled(column(record_.computed, what.quantity), what.factor);
    computed.resize(measured.size());
    if (record_.measured.time.front() == 0) measured.front() = computed.front() = std::nan("");
    const double top =
        1.05 * std::max(greatest(measured), std::min(greatest(computed), 3 * greatest(measured)));
    return {fmt::format("{}-against-computed", name(what.quantity)),
            fmt::format("{}, measured over computed", what.title),
            "A model that explains the record puts every row on the line.",
            {fmt::format("Computed ({})", what.unit), 0, top},
            {fmt::format("Measured ({})", what.unit), 0, top},
            {{"", Style::dashes, Ink::grey, {0, top}, {0, top}},
             {"", Style::dots, Ink::orange, computed, measured}}};
  }

  [[nodiscard]] Plot profiles(const char* name, const char* title, const char* axis,
                              Values Profile::*field, double factor) const {
    constexpr std::array inks{Ink::blue, Ink::green, Ink::purple, Ink::sky};
    const std::vector<Profile>& all = run_.result.profiles;
    Plot plot{name,
              title,
              c_.joints.empty() ? "From the wall of the hole to the front."
                                : "In the joint with the widest spread.",
              {"Radius (m)", 0},
              {axis, 0}};
    const std::size_t count = std::min(all.size(), inks.size());
    for (std::size_t i = count; i-- > 0;) {
      const Profile& one = all[all.size() - 1 - i * all.size() / count];
      if ((one.*field).size() != one.radius.size()) continue;
      plot.curves.push_back(
          {moment(c_, one.time), Style::line, inks.at(i), one.radius, scaled(one.*field, factor)});
    }
    return plot;
  }

  [[nodiscard]] Plot gin_path() const {
    const Curve path{"computed", Style::line, Ink::blue, of(&Sample::volume, 1e3),
                     of(&Sample::pressure, 1e-6)};
    const Case own = hole_case(c_, 0);
    const double set_gin = std::min(own.injection.ceilings.gin, own.stop.gin.value_or(infinity));
    const double ceiling =
        1e-6 * std::min(own.injection.ceilings.pressure, own.stop.pressure.value_or(infinity));
    const double most_volume = 1e3 * own.stop.volume.value_or(infinity);
    double reached = greatest(of(&Sample::gin, 1));
    Plot plot{"gin",
              "Pressure against take",
              set_gin < infinity
                  ? "Inside the case's limits on pressure, GIN and take."
                  : "The case sets no GIN, so the envelope is drawn through the greatest reached.",
              {"Take (L)", 0},
              {"Pressure (MPa)", 0},
              {path}};
    double top = std::max(top_of(path.y), 1e-6 * run_.result.peak_pressure);
    double width = greatest(path.x);
    if (const Values rate = rate_of(record_.measured);
        !rate.empty() && !record_.measured.pressure.empty()) {
      plot.curves.push_back({"measured", Style::dots, Ink::orange,
                             scaled(running_integral(record_.measured.time, rate), 1e3),
                             scaled(record_.measured.pressure, 1e-6)});
      top = std::max(top, greatest(plot.curves.back().y));
      width = std::max(width, greatest(plot.curves.back().x));
      const Curve& dots = plot.curves.back();
      for (std::size_t i = 0; i < dots.x.size(); ++i)
        reached = std::max(reached, 1e3 * dots.x[i] * dots.y[i]);
    }
    const double gin = set_gin < infinity ? set_gin : reached;
    top = 1.3 * (ceiling < 5 * top ? std::max(top, ceiling) : top);
    width = 1.3 * (most_volume < 5 * width ? std::max(width, most_volume) : width);
    if (set_gin < infinity)
      width = std::max(width, std::min(5 * width, 1.5e-3 * gin / std::min(top, ceiling)));
    Curve envelope{fmt::format("{}, GIN {}", set_gin < infinity ? "envelope" : "greatest reached",
                               display::gin(gin)),
                   Style::dashes, Ink::red};
    for (int i = 0; i <= 300; ++i) {
      const double volume = std::min(width, most_volume) * std::max(i / 300.0, 1e-6);
      envelope.x.push_back(volume);
      envelope.y.push_back(std::min({1e-3 * gin / volume, ceiling, 2 * top}));
    }
    if (most_volume <= width) {
      envelope.x.push_back(most_volume);
      envelope.y.push_back(0);
    }
    plot.curves.insert(plot.curves.begin(), std::move(envelope));
    plot.x.high = width;
    plot.y.high = top;
    return plot;
  }

  [[nodiscard]] Plot takes(const Plane& plane) const {
    constexpr std::array inks{Ink::blue, Ink::orange, Ink::green, Ink::purple, Ink::sky, Ink::red};
    Plot plot{"holes", "Take of each hole", "", time_, {"Take (L)", 0}};
    for (std::size_t i = 0; i < std::min(plane.holes.size(), history_.back().holes.size()); ++i) {
      plot.curves.push_back(in_time(
          plane.holes.size() <= inks.size() ? plane.holes[i].name : "", inks.at(i % inks.size()),
          [i](const Sample& one) { return one.holes[i].volume; }, 1e3));
    }
    return plot;
  }

  [[nodiscard]] Plot margins() const {
    Plot plot{"margins",
              "Jacking and uplift",
              hole_count(c_) > 1
                  ? "The margin is what is left to 100 %, for the worst hole or group."
                  : "The margin is what is left to 100 %.",
              time_,
              {"Share of the limit (%)", 0}};
    const Values limits = jacking_pressures(c_);
    const auto worst_share = [&limits](const Sample& sample) {
      double most = sample.holes.empty() ? sample.pressure / limits.front() : 0;
      for (std::size_t i = 0; i < std::min(sample.holes.size(), limits.size()); ++i) {
        if (sample.holes[i].volume > 0) most = std::max(most, sample.holes[i].pressure / limits[i]);
      }
      return most;
    };
    if (std::ranges::min(limits) < infinity)
      plot.curves.push_back(in_time(fmt::format("pressure against {}", c_.ground.name_of_stress()),
                                    Ink::blue, worst_share, 100));
    if (c_.ground.overburden())
      plot.curves.push_back(in_time(
          "uplift against weight", Ink::green, [](const Sample& one) { return one.ground.uplift; },
          100));
    plot.y.high = 110;
    for (const Curve& curve : plot.curves)
      plot.y.high = std::max(plot.y.high, 1.06 * top_of(curve.y));
    if (!plot.curves.empty()) plot.curves.push_back(level("", Ink::red, 100));
    return plot;
  }

 private:
  const StoredRun& run_;
  const Case& c_;
  const std::vector<Sample>& history_;
  const StoredRecord& record_;
  Axis time_;
  double per_second_ = 1;
  double early_ = 0;
};

}  // namespace

std::optional<double> peak_jacking_share(const Case& c, const RunResult& run) {
  const Values limits = jacking_pressures(c);
  std::optional<double> most;
  for (std::size_t hole = 0; hole < limits.size(); ++hole) {
    const RunResult own = hole_run(run, hole);
    if (limits[hole] < infinity && !own.history.empty() && own.history.back().volume > 0)
      most = std::max(most.value_or(0), own.peak_pressure / limits[hole]);
  }
  return most;
}

std::vector<Plot> run_plots(const StoredRun& run, const StoredRecord& record) {
  const Plotter plotter(run, record);
  std::vector<Plot> plots{plotter.spread()};
  const std::optional<Plane>& plane = run.file.definition.plane;
  for (Plot& plot : joint_plots(run.file.definition, run.result)) plots.push_back(std::move(plot));
  for (const Logged& what : logged) plots.push_back(plotter.history(what));
  for (const Logged& what : logged) {
    const bool summed = what.quantity == Quantity::volume && !record.measured.rate.empty();
    if (!column(record.measured, what.quantity).empty() && what.quantity != run.file.record.drive &&
        !summed)
      plots.push_back(plotter.parity(what));
  }
  if (run.result.history.back().volume == 0) return plots;
  plots.push_back(plotter.profiles("pressure-profiles", "Pressure along the radius",
                                   "Pressure (MPa)", &Profile::pressure, 1e-6));
  plots.push_back(plotter.profiles("aperture-profiles", "Aperture along the radius",
                                   "Aperture (mm)", &Profile::aperture, 1e3));
  const Case& c = run.file.definition;
  if (c.filtration)
    plots.push_back(plotter.profiles("cake-profiles", "Filter cake along the radius",
                                     "Cake on one wall (mm)", &Profile::cake, 1e3));
  if (any_losses(c)) plots.push_back(plotter.losses());
  if (any_losses(c) && any_deforms(c) && c.ground.overburden())
    plots.push_back(plotter.settlement());
  plots.push_back(plane && plane->holes.size() > 1 ? plotter.takes(*plane) : plotter.gin_path());
  plots.push_back(plotter.margins());
  std::erase_if(plots, [](const Plot& plot) { return plot.curves.empty(); });
  return plots;
}

}  // namespace groutflow
