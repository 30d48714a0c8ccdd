# Synthetic. A cement grout splits clay 5 m down and lifts the surface. It is then left to drain, and
# the ground settles on to its filter cake.
title: Compensation grouting, and the settlement after it
borehole:
  radius: 40 mm
ground:
  depth: 5 m
  density: 1950 kg/m3
  water_pressure: 20 kPa
  free_surface: true
fracture:
  model: elastic
  youngs_modulus: 50 MPa
  poissons_ratio: 0.3
  toughness: 0.05 MPa m^0.5
grout:
  viscosity: 50 mPa s
  yield_stress: 20 Pa
  filtration: {water_cement_ratio: 1, cake_porosity: 0.5, cake_conductivity: 2e-11 m/s}
injection:
  stages:
    - {duration: 20 min, rate: 20 L/min}
    - {duration: 12 h, rate: 0}
output:
  times: [20 min]
