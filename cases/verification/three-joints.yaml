# By quadrature of the slot law: after 120 s the radii are 4.26144, 2.28298 and 1.30789 m at
# 1.52086 MPa. After 1800 s they are 15.5359, 8.13780 and 4.54720 m, and the take is 263.883 L.
title: Three rigid joints on one pump
borehole:
  radius: 28 mm
fracture:
  model: rigid
  joints: [{aperture: 300 um}, {aperture: 150 um}, {aperture: 80 um}]
grout:
  viscosity: 25 mPa s
  yield_stress: 6 Pa
injection:
  rate: 10 L/min
  pressure: 2 MPa
stop:
  time: 120 s
