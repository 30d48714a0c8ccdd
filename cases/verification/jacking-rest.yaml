# Checked against spectral collocation of the state of rest. With 20 GPa there is none.
title: A jacked joint with a Bingham grout at rest
borehole:
  radius: 28 mm
ground:
  normal_stress: 1.5 MPa
fracture:
  model: elastic
  aperture: 0.1 mm
  youngs_modulus: 60 GPa
  poissons_ratio: 0.25
grout:
  viscosity: 25 mPa s
  yield_stress: 5 Pa
injection:
  pressure: 2 MPa
stop:
  time: 1e10 s
