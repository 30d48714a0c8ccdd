# Synthetic. A sol that is mixed at the hole gels from the front backwards, and chokes the flow.
title: A gelling two-part grout in a fine joint
borehole:
  radius: 28 mm
ground:
  water_pressure: 0.5 MPa
fracture:
  model: rigid
  aperture: 60 um
grout:
  viscosity: {law: exponential, initial: 6 mPa s, time_scale: 3 min, valid_until: 40 min}
  density: 1300 kg/m3
  clock: age
  hose_time: 30 s
injection:
  rate: 2 L/min
  pressure: 2 MPa
stop:
  rate: 0.01 L/min
