# The grout is heavier than the water, so it goes farther down the dip, which is along x.
title: Cement grout in a wide joint that dips at 45 degrees
borehole:
  radius: 28 mm
ground:
  water_pressure: 0.1 MPa
fracture:
  model: rigid
  aperture: 1 mm
grout:
  viscosity: 30 mPa s
  yield_stress: 5 Pa
  density: 1650 kg/m3
injection:
  pressure: 0.135 MPa
  rate: 20 L/min
stop:
  rate: 0.1 L/min
plane:
  size: [14 m, 12 m]
  cell: 0.125 m
  dip: 45 deg
  holes:
    - {position: [-2.5 m, 0 m]}
