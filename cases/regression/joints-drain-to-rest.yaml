# Synthetic.
title: Leak-off takes all the pressure from three joints
borehole:
  radius: 34.2798142663 mm
  stage_length: 1.45074949343 m
fracture:
  joints:
    - model: rigid
      aperture: 2519.23405681 um
    - model: bed
      soil: constant
      bed_coefficient: 66.1429913382 MPa/m
      aperture: 1784.90422664 um
    - model: barton_bandis
      normal_stiffness: 2.25235812972 GPa/m
      aperture: 3223.3781792 um
      count: 2
  leak_off: 5.37398567041e-07 m/s^0.5
grout:
  viscosity: 1.88498941409 mPa s
  clock: age
  yield_stress: 0 Pa
  hose_time: 0 s
  density: 1500 kg/m3
injection:
  pressure: 15 MPa
  stages:
    - duration: 1.77936359746 s
      rate: 3.07135180221 L/min
    - duration: 6762.20717976 s
      rate: 0
    - duration: 6349.62426349 s
      rate: 127.157322886 L/min
    - duration: 1.02094308671 s
      rate:
        from: 0.210514488115 L/min
        to: 0.366118227417 L/min
stop:
  time: 1644.91115321 s
  radius: 1 km
ground:
  normal_stress: 2.21988674434 MPa
  water_pressure: 0.0325137072712 MPa
