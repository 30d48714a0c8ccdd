# Synthetic. A silica sol is hardly thicker than the water that it displaces, until it gels. Without
# ground.influence_radius, the spread is overstated. docs/guides/stages.md goes through it.
title: Silica sol against water in a fine joint
borehole:
  radius: 28 mm
ground:
  water_pressure: 1 MPa
  influence_radius: 50 m
  water_viscosity: 1.3 mPa s
fracture:
  model: rigid
  aperture: 40 um
grout:
  viscosity: {law: power, initial: 5 mPa s, coefficient: 1e-27 Pa s, exponent: 8}
  density: 1300 kg/m3
injection:
  pressure: 2.5 MPa
stop:
  time: 40 min
