# The grout at radius r is pi b (r^2 - r_w^2) / Q old.
title: Ageing grout in a rigid joint at a set rate
borehole:
  radius: 28 mm
fracture:
  model: rigid
  aperture: 0.2 mm
grout:
  viscosity: {law: exponential, initial: 14 mPa s, time_scale: 3 min}
  clock: age
injection:
  rate: 2 L/min
stop:
  time: 10 min
