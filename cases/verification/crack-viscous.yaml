# With no toughness, the spread from a point source is self-similar. The tiny hole stands for the point.
title: Splitting elastic rock with no toughness
borehole:
  radius: 1 mm
ground:
  normal_stress: 1 MPa
fracture:
  model: elastic
  youngs_modulus: 20 GPa
  poissons_ratio: 0.25
grout:
  viscosity: 50 mPa s
injection:
  rate: 20 L/min
stop:
  time: 600 s
