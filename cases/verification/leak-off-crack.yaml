# With no viscosity the pressure is even, and the radius follows an Abel integral equation.
title: Leak-off from a crack with no viscosity
borehole:
  radius: 1 mm
ground:
  normal_stress: 1 MPa
fracture:
  model: elastic
  youngs_modulus: 20 GPa
  poissons_ratio: 0.25
  toughness: 1.5 MPa m^0.5
  leak_off: 1e-5 m/s^0.5
grout:
  viscosity: 1e-9 Pa s
injection:
  rate: 20 L/min
stop:
  time: 6000 s
output:
  times: [60 s, 600 s, 6000 s]
