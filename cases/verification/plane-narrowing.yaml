# `verify` replaces the even joint by one of aperture b 0.5^exp(-(r / correlation_length)^2), in which
# the cubic law gives the time by quadrature.
title: Newtonian grout in a joint that narrows towards the hole
borehole:
  radius: 28 mm
fracture:
  model: rigid
  aperture: 0.2 mm
grout:
  viscosity: 25 mPa s
injection:
  pressure: 1 MPa
stop:
  radius: 1.5 m
plane:
  size: 3.6 m
  cell: 0.1 m
  roughness: {sigma: 0, correlation_length: 0.4 m}
