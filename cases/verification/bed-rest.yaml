# The grout comes to rest at R - r_w = c (p - s)^2 / (4 tau0) = 5 m. 
title: Bingham grout at rest in a constant bed
borehole:
  radius: 50 mm
ground:
  normal_stress: 100 kPa
fracture:
  model: bed
  soil: constant
  bed_coefficient: 50 MPa/m
grout:
  viscosity: 0.05 Pa s
  yield_stress: 20 Pa
injection:
  pressure: 200 kPa
stop:
  time: 1e9 s
