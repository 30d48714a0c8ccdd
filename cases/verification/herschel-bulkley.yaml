# Quadrature of the slot law gives 1237.5 s to reach 5 m.
title: Herschel-Bulkley grout in a rigid joint at a set pressure
borehole:
  radius: 28 mm
fracture:
  model: rigid
  aperture: 0.1 mm
grout:
  consistency: 0.1 Pa s^0.7
  flow_index: 0.7
  yield_stress: 3 Pa
injection:
  pressure: 1 MPa
stop:
  radius: 5 m
