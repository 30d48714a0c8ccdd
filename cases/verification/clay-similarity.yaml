# The tiny hole stands for a point source, round which the spread is self-similar.
title: Splitting clay from a point source
borehole:
  radius: 1 um
ground:
  normal_stress: 100 kPa
fracture:
  model: bed
  soil: clay
  bed_coefficient: 5 MPa/m
grout:
  viscosity: {law: power, coefficient: 0.003182 Pa s, exponent: 2.23}
  clock: elapsed
injection:
  rate: 20 L/min
stop:
  time: 200 s
