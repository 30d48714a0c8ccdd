# Synthetic. The grout spreads on during the pause, and stiffens before pumping resumes.
title: Staged injection with a pause
borehole:
  radius: 50 mm
ground:
  normal_stress: 150 kPa
fracture:
  model: bed
  soil: sand
  bed_coefficient: 30 MPa/m
grout:
  viscosity: {law: exponential, initial: 0.5 Pa s, time_scale: 10 min}
  yield_stress: {law: table, points: [[0 min, 30 Pa], [10 min, 60 Pa], [30 min, 200 Pa]]}
  clock: age
injection:
  pressure: 0.5 MPa
  stages:
    - {duration: 1 min, rate: {from: 0 L/min, to: 20 L/min}}
    - {duration: 5 min, rate: 20 L/min}
    - {duration: 10 min, rate: 0 L/min}
    - {duration: 5 min, rate: 30 L/min}
output:
  probes: [0.5 m, 2 m]
