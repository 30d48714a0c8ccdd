# At rest the front is an ellipse with the hole at a focus: 4.94 m down the dip and 2.28 m up it.
title: Bingham grout at rest in a dipping joint
borehole:
  radius: 30 mm
fracture:
  model: rigid
  aperture: 1 mm
grout:
  viscosity: 20 mPa s
  yield_stress: 4 Pa
  density: 1600 kg/m3
injection:
  pressure: 25 kPa
plane:
  size: [11.2 m, 8 m]
  cell: 0.16 m
  dip: 30 deg
