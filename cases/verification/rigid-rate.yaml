# The pressure follows the cubic law, and the radius the injected volume.
title: Newtonian grout in a rigid joint at a set rate
borehole:
  radius: 28 mm
ground:
  water_pressure: 0.2 MPa
fracture:
  model: rigid
  aperture: 0.2 mm
grout:
  viscosity: 25 mPa s
injection:
  rate: 2 L/min
stop:
  time: 10 min
