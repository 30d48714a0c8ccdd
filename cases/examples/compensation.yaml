# Synthetic. A thick grout splits stiff clay until the surface has risen by 1 mm.
title: Compensation grouting
borehole:
  radius: 40 mm
ground:
  normal_stress: 190 kPa
  depth: 10 m
  density: 1950 kg/m3
fracture:
  model: elastic
  youngs_modulus: 50 MPa
  poissons_ratio: 0.3
  toughness: 0.05 MPa m^0.5
grout:
  viscosity: 0.5 Pa s
  yield_stress: 100 Pa
injection:
  rate: 10 L/min
stop:
  heave: 1 mm
