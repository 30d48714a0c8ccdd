# A stage at Center Hill Dam. Its record is not part of this project: see docs/validation/center-hill.md.
# The record gives no rheology and no aperture, so these values are assumed. The pump and the stop
# stand in for the record.
title: Center Hill Dam
borehole:
  radius: 48 mm
fracture:
  model: rigid
  aperture: 0.7 mm
grout:
  viscosity: 25 mPa s
  yield_stress: 3 Pa
injection:
  rate: 30 L/min
stop:
  time: 11 min
record:
  drive: none
  window: auto
