#pragma once

#include <string>
#include <vector>

#include "io/results/disc.hpp"
#include "models/case.hpp"
#include "models/result.hpp"

// The fields that result files hold.
namespace groutflow {

struct ProfileField {
  std::string name;
  std::string units;
  std::string description;
  std::vector<double> Profile::*values;
};

/// The physical fields: all but the radius and the area.
std::vector<ProfileField> profile_fields(const Case& c);

/// Those, and the radius and the area.
std::vector<ProfileField> stored_profile_fields(const Case& c);

/// The heave at each profile's time, out to where a ten-thousandth of its volume is left. Empty
/// unless the case has an overburden.
std::vector<RadialSnapshot> surface_snapshots(const Case& c, const std::vector<Profile>& profiles);

/// The profiles, with the heave straight above each point if there is a `surface`.
std::vector<RadialSnapshot> grout_snapshots(const Case& c, const std::vector<Profile>& profiles,
                                            const std::vector<RadialSnapshot>& surface);

/// Crops the surface snapshots for display, at the radius where the heave in all of them has fallen
/// to 1 % of that above the hole.
std::vector<RadialSnapshot> cropped_to_heave(std::vector<RadialSnapshot> surface);

}  // namespace groutflow
