# As rigid-pressure.yaml, with the integral of dt / mu in place of t / mu.
title: Thickening grout in a rigid joint at a set pressure
borehole:
  radius: 28 mm
fracture:
  model: rigid
  aperture: 0.2 mm
grout:
  viscosity: {law: exponential, initial: 14 mPa s, time_scale: 10 min}
injection:
  pressure: 1 MPa
stop:
  time: 30 min
