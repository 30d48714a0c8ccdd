# Synthetic.
title: Grout sets solid in an elastic joint that shuts
borehole:
  radius: 30.5451255317 mm
fracture:
  model: elastic
  youngs_modulus: 790.975527724 MPa
  poissons_ratio: 0.183418812864
  toughness: 0.191495385777 MPa m^0.5
  aperture: 165.194417265 um
grout:
  consistency:
    law: exponential
    initial: 0.0377316657424 Pa s^n
    time_scale: 2.1100207994 min
  flow_index: 1.021315608
  yield_stress:
    law: exponential
    initial: 2.94871706115 Pa
    time_scale: 868.294776662 min
  clock: age
  hose_time: 0 s
  density: 1500 kg/m3
injection:
  rate: 5.78289784043 L/min
  pressure: 15 MPa
stop:
  time: 7585.9045881 s
  radius: 1 km
ground:
  normal_stress: 455.840077984 kPa
  water_pressure: 0 kPa
