#pragma once

namespace groutflow {

/// What a wall law does. The solvers, the input checks and the warnings ask these questions, and
/// never which law it is.
struct WallBehaviour {
  /// The aperture answers to the pressure. The case must then give a normal stress.
  bool deforms = false;
  /// It does so from the groundwater's pressure on, and not only above the normal stress.
  bool opens_before_jacking = false;
  /// The law still holds once the walls have parted. Only such a law can split intact ground.
  bool valid_when_jacked = false;
};

}  // namespace groutflow
