# Synthetic: a first case to copy and change.
title: Split grouting in clay
borehole:
  radius: 50 mm
ground:
  normal_stress: 100 kPa
fracture:
  model: bed
  soil: clay
  bed_coefficient: 5 MPa/m
grout:
  preset: cs-1:1
injection:
  rate: 20 L/min
stop:
  time: 200 s
output:
  probes: [0.5 m]
