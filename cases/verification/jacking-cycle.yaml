# The joint opens, drains shut in the pause, and opens again.
title: Jacking, shut-in, closure and pumping again
borehole:
  radius: 28 mm
ground:
  normal_stress: 1 MPa
  water_pressure: 0.2 MPa
  depth: 40 m
  density: 2600 kg/m3
fracture:
  model: elastic
  aperture: 0.1 mm
  youngs_modulus: 20 GPa
  poissons_ratio: 0.25
grout:
  viscosity: 25 mPa s
injection:
  stages:
    - {duration: 2 min, rate: 5 L/min}
    - {duration: 30 min, rate: 0 L/min}
    - {duration: 3 min, rate: 5 L/min}
output:
  times: [1 min, 2 min, 3 min, 33 min]
