# Checked against spectral collocation.
title: Splitting a constant bed at a set pressure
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
injection:
  pressure: 200 kPa
stop:
  time: 60 s
