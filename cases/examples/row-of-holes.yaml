# Three primary holes, then a secondary one in each gap, in a synthetic joint. Each is pumped in turn
# until its rate has fallen to the stop.
title: A curtain of primary and secondary holes
borehole:
  radius: 28 mm
ground:
  water_pressure: 0.3 MPa
fracture:
  model: rigid
  aperture: 200 um
grout:
  viscosity: 25 mPa s
  yield_stress: 8 Pa
injection:
  pressure: 0.55 MPa
  rate: 5 L/min
stop:
  rate: 0.02 L/min
plane:
  size: [22 m, 10 m]
  cell: 0.16 m
  roughness: {sigma: 0.25, correlation_length: 1 m}
  order: in_turn
  holes:
    - {name: P1, position: [-6 m, 0 m]}
    - {name: P2, position: [0 m, 0 m]}
    - {name: P3, position: [6 m, 0 m]}
    - {name: S1, position: [-3 m, 0 m], delay: 30 min}
    - {name: S2, position: [3 m, 0 m]}
