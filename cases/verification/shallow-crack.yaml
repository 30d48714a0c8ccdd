# With no viscosity the pressure is even, and the crack is as wide as its toughness allows.
title: A crack with no viscosity under a free surface
borehole:
  radius: 1 mm
ground:
  normal_stress: 100 kPa
  depth: 5 m
  density: 2000 kg/m3
  free_surface: true
fracture:
  model: elastic
  youngs_modulus: 100 MPa
  poissons_ratio: 0.3
  toughness: 0.05 MPa m^0.5
grout:
  viscosity: 1e-9 Pa s
injection:
  rate: 20 L/min
stop:
  volume: 1 m3
