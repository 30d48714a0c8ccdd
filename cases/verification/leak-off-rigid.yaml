# At a set rate in a rigid joint, Carter's law gives the grouted area in closed form, for any grout.
title: Leak-off from a rigid joint
borehole:
  radius: 28 mm
fracture:
  model: rigid
  aperture: 0.5 mm
  leak_off: 2e-5 m/s^0.5
grout:
  viscosity: 25 mPa s
injection:
  rate: 10 L/min
stop:
  time: 600 s
