# Synthetic. Two holes are pumped together above the normal stress. Each one's opening relieves the
# contact at the other, and the two jacked areas join.
title: Jacking between two holes
borehole:
  radius: 28 mm
ground:
  normal_stress: 1.3 MPa
  water_pressure: 0.3 MPa
  depth: 50 m
  density: 2650 kg/m3
fracture:
  model: elastic
  aperture: 0.12 mm
  youngs_modulus: 40 GPa
  poissons_ratio: 0.25
grout:
  viscosity: 25 mPa s
  yield_stress: 6 Pa
injection:
  rate: 2 L/min
  pressure: 1.7 MPa
stop:
  time: 2 h
plane:
  size: [36 m, 30 m]
  cell: 0.5 m
  holes:
    - {name: A, position: [-3 m, 0 m]}
    - {name: B, position: [3 m, 0 m]}
