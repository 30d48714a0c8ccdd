# R^2 ln(R/r_w) - (R^2 - r_w^2)/2 = b^2 dp t / (6 mu).
title: Newtonian grout in a rigid joint at a set pressure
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
  pressure: 1 MPa
stop:
  time: 10 min
