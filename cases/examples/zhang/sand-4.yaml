# Zhang et al. 2018 (doi:10.11779/CJGE201803002), table 2, condition 4.
title: Sand, 10 MPa/m, C-S 1:1
borehole:
  radius: 50 mm
ground:
  normal_stress: 100 kPa
fracture:
  model: bed
  soil: sand
  bed_coefficient: 10 MPa/m
grout:
  preset: cs-1:1
injection:
  rate: 20 L/min
stop:
  time: 200 s
output:
  probes: [0.5 m]
  times: [100 s]
