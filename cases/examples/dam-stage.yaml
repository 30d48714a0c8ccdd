# Synthetic. A curtain stage 40 m down, in which the crew thickens the mix twice. The widest joint is
# stiff, and opens a little under the pressure. docs/guides/stages.md goes through it.
title: A dam stage with three mixes
borehole:
  radius: 38 mm
  stage_length: 5 m
  dead_volume: 35 L
ground:
  water_pressure: 0.2 MPa
  normal_stress: 1.1 MPa
fracture:
  model: rigid
  joints:
    - {name: bedding, aperture: 0.5 mm, model: barton_bandis, normal_stiffness: 10 GPa/m}
    - {name: cross, aperture: 0.25 mm, count: 2}
    - {name: fine, aperture: 0.12 mm, count: 4}
grout:
  name: A
  viscosity: 12 mPa s
  yield_stress: 2 Pa
  density: 1400 kg/m3
  mixes:
    - {name: B, after: 200 L, viscosity: 25 mPa s, yield_stress: 7 Pa, density: 1550 kg/m3}
    - {name: C, after: 400 L, viscosity: 50 mPa s, yield_stress: 18 Pa, density: 1700 kg/m3}
injection:
  rate: 25 L/min
  pressure: 1 MPa
stop:
  rate: 1 L/min
  rate_duration: 5 min
