#include "io/results/fields.hpp"

#include <algorithm>
#include <cmath>

#include "models/grout/mixes.hpp"
#include "models/joints.hpp"

namespace groutflow {

std::vector<ProfileField> profile_fields(const Case& c) {
  const double n = c.grout.flow_index;
  const bool one_index = !any_mix(c, [n](const Grout& mix) { return mix.flow_index != n; });
  std::vector<ProfileField> fields{
      {"pressure", "Pa", "grout pressure above atmospheric", &Profile::pressure},
      {"aperture", "m", "distance between the walls", &Profile::aperture},
      {"flux", "m2/s", "outward flow per unit width", &Profile::flux},
      {"viscosity", one_index ? consistency_unit(c.grout) : "Pa s^n",
       one_index && n == 1 ? "viscosity" : "consistency", &Profile::viscosity},

      {"age", "s", "time since the grout entered, and any time in the hose", &Profile::age}};
  if (any_mix(c, [](const Grout& mix) { return !is_zero(mix.yield_stress); }))
    fields.push_back({"yield_stress", "Pa", "yield stress", &Profile::yield_stress});
  if (!c.mixes.empty())
    fields.push_back({"mix", "1", "number of the mix, from 1, as in /mixes/name", &Profile::mix});
  if (any_losses(c)) {
    fields.push_back(
        {"loss", "m", "volume that both walls have taken, per unit area", &Profile::loss});
    fields.push_back({"drained_aperture", "m", "aperture that would remain after draining",
                      &Profile::drained_aperture});
  }
  if (c.filtration)
    fields.push_back({"cake", "m", "thickness of the filter cake on one wall", &Profile::cake});
  return fields;
}

std::vector<ProfileField> stored_profile_fields(const Case& c) {
  std::vector<ProfileField> fields = profile_fields(c);
  fields.push_back({"radius", "m",
                    "radius of the borehole wall, of a point in each cell, and of the front",
                    &Profile::radius});
  fields.push_back(
      {"area", "m2", "area of each point's cell; zero at the wall and the front", &Profile::area});
  return fields;
}

std::vector<RadialSnapshot> surface_snapshots(const Case& c, const std::vector<Profile>& profiles) {
  const std::optional<Overburden> ground = c.ground.overburden();
  if (!ground) return {};
  double reach = 0;
  for (const Profile& profile : profiles) {
    if (!profile.opened.empty()) reach = std::max(reach, profile.opened.back().outer);
  }
  // The sinh spacing is nearly even where the surface heaves, and widens further out.
  constexpr int intervals = 80;
  const double scale = (ground->depth + reach) / 2;
  const double last = std::asinh((reach + 25 * ground->depth) / scale);
  std::vector<double> distances;
  for (int i = 0; i <= intervals; ++i) distances.push_back(scale * std::sinh(last * i / intervals));

  std::vector<RadialSnapshot> snapshots;
  for (const Profile& profile : profiles) {
    std::vector<double> heave;
    heave.reserve(distances.size());
    for (const double distance : distances)
      heave.push_back(ground->heave(profile.opened, distance));
    snapshots.push_back({profile.time, distances, {{"heave", "m", std::move(heave)}}});
  }
  return snapshots;
}

std::vector<RadialSnapshot> grout_snapshots(const Case& c, const std::vector<Profile>& profiles,
                                            const std::vector<RadialSnapshot>& surface) {
  std::vector<RadialSnapshot> snapshots;
  for (const Profile& profile : profiles) {
    RadialSnapshot snapshot{profile.time, profile.radius, {}};
    for (const ProfileField& field : profile_fields(c))
      snapshot.fields.push_back({field.name, field.units, profile.*field.values});
    if (!surface.empty()) {
      const RadialSnapshot& above = surface[snapshots.size()];
      TableLaw line;
      for (std::size_t i = 0; i < above.radius.size(); ++i)
        line.points.push_back({above.radius[i], above.fields.front().values[i]});
      const TimeLaw heave = std::move(line);
      snapshot.fields.push_back({"heave", "m", {}});
      for (const double radius : profile.radius)
        snapshot.fields.back().values.push_back(evaluate(heave, radius).value);
    }
    snapshots.push_back(std::move(snapshot));
  }
  return snapshots;
}

std::vector<RadialSnapshot> cropped_to_heave(std::vector<RadialSnapshot> surface) {
  std::size_t points = 2;
  for (const RadialSnapshot& snapshot : surface) {
    const std::vector<double>& heave = snapshot.fields.front().values;
    while (points < heave.size() && heave[points - 1] > 0.01 * heave.front()) ++points;
  }
  for (RadialSnapshot& snapshot : surface) {
    snapshot.radius.resize(points);
    snapshot.fields.front().values.resize(points);
  }
  return surface;
}

}  // namespace groutflow
