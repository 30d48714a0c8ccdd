# Viscosity rules a young crack and toughness an old one. The change takes fifteen decades of time.
title: Splitting elastic rock, from one limit to the other
borehole:
  radius: 1 um
ground:
  normal_stress: 1 MPa
fracture:
  model: elastic
  youngs_modulus: 20 GPa
  poissons_ratio: 0.25
  toughness: 0.75 MPa m^0.5
grout:
  viscosity: 50 mPa s
injection:
  rate: 20 L/min
stop:
  time: 1e12 s
output:
  times: [1 ms, 1e6 s]
