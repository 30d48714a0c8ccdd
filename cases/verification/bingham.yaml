# The greatest penetration is dp b / (2 tau0) = 10 m, and the time scale 6 mu dp / tau0^2 = 6000 s.
title: Bingham grout in a rigid joint at a set pressure
borehole:
  radius: 0.1 m
fracture:
  model: rigid
  aperture: 0.1 mm
grout:
  viscosity: 25 mPa s
  yield_stress: 5 Pa
injection:
  pressure: 1 MPa
stop:
  penetration: 0.8
