# Synthetic. One hole of a pre-grouting fan, 60 m down, whose water test gave 3 Lu. It is pumped until
# every joint that the cement can enter is grouted to 3 m. docs/guides/stages.md goes through it.
title: Pre-grouting ahead of a tunnel
borehole:
  radius: 32 mm
  stage_length: 20 m
  dead_volume: 70 L
ground:
  water_pressure: 0.5 MPa
  normal_stress: 1.56 MPa
fracture:
  model: rigid
  lugeon: 3
  pareto: {shape: 0.5, count: 8}
grout:
  viscosity: 20 mPa s
  yield_stress: 3 Pa
  minimum_aperture: 75 um
injection:
  rate: 20 L/min
  pressure: 1.4 MPa
stop:
  least_radius: 3 m
