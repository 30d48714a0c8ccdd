# Synthetic. The checkpoint beside this file is of this very case, so its keys must stay as they are.
title: Two holes at a set rate
borehole: {radius: 30 mm}
fracture: {model: rigid, aperture: 0.2 mm}
grout:
  viscosity: {law: exponential, initial: 20 mPa s, time_scale: 30 s}
  clock: age
injection: {rate: 0.6 L/min}
stop: {time: 60 s}
output: {snapshots: 2}
plane:
  size: [4.8 m, 2.4 m]
  cell: 0.1 m
  holes:
    - {name: A, position: [-1.2 m, 0 m]}
    - {name: B, position: [1.2 m, 0 m]}
