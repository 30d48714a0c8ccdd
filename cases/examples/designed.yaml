# The lower stage of cases/sites/curtain.yaml, pumped within the limits of this one joint. A steep
# joint at the top of the stage allows less: docs/tutorials/water-test.md. Its values are synthetic.
title: Hole P1, 20 to 25 m
borehole:
  radius: 28 mm
  stage_length: 5 m
ground:
  depth: 22.5 m
  density: 2650 kg/m3
  dip: 20 deg
  stress_ratio: 0.8
  water_pressure: 132 kPa
fracture:
  model: rigid
  lugeon: 8
grout:
  viscosity: 20 mPa s
  yield_stress: 2 Pa
injection:
  rate: 10 L/min
  pressure: 0.47 MPa
  gin: 500 bar L
stop:
  rate: 0.2 L/min
limits:
  safety_factor: 1.2
  joint_class: open
