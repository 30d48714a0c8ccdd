# At rest the front is where the least integral of 2 tau0 / b from the hole equals the pressure.
title: Bingham grout at rest in a joint of smoothly varying aperture
borehole:
  radius: 30 mm
fracture:
  model: rigid
  aperture: 0.1 mm
grout:
  viscosity: 20 mPa s
  yield_stress: 2 Pa
injection:
  pressure: 0.13 MPa
plane:
  size: 11 m
  cell: 0.16 m
  roughness: {sigma: 0.3, correlation_length: 2.5 m}
