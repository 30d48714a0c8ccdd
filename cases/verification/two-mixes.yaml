# By quadrature of the slot law, 60 L are in after 1094.46 s, or 425.30 s with the first mix alone.
title: A thicker mix follows a thin one
borehole:
  radius: 28 mm
fracture:
  model: rigid
  aperture: 250 um
grout:
  viscosity: 15 mPa s
  yield_stress: 2 Pa
  mixes: [{after: 30 L, viscosity: 40 mPa s, yield_stress: 12 Pa}]
injection:
  pressure: 1.5 MPa
stop:
  volume: 60 L
