# A synthetic joint. Its take converges at second order as the cell is halved twice.
title: Grout at a set pressure in a rough joint
borehole:
  radius: 28 mm
fracture:
  model: rigid
  aperture: 150 um
grout:
  viscosity: 25 mPa s
injection:
  pressure: 0.6 MPa
stop:
  time: 100 s
plane:
  size: 4.8 m
  cell: 0.1 m
  roughness: {sigma: 0.5, correlation_length: 0.5 m, seed: 4}
