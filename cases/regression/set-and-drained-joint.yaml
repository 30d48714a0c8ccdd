# Synthetic.
title: An elastic joint is pumped again after its grout has set and drained
borehole:
  radius: 40.9307885132 mm
fracture:
  model: elastic
  youngs_modulus: 31043.8851407 MPa
  poissons_ratio: 0.194103184003
  toughness: 0.967418047528 MPa m^0.5
  aperture: 181.398571173 um
  leak_off: 3.0049784198e-05 m/s^0.5
grout:
  viscosity:
    law: exponential
    initial: 8133.86657093 mPa s
    time_scale: 1.4257121532 min
  clock: elapsed
  yield_stress: 0 Pa
  density: 1500 kg/m3
injection:
  pressure: 15 MPa
  stages:
    - duration: 149.703572686 s
      rate: 4.00786358719 L/min
    - duration: 2274.400937 s
      rate: 0
    - duration: 29.7284997525 s
      rate: 0.397941961387 L/min
    - duration: 64.1499394881 s
      rate:
        from: 0.402057992884 L/min
        to: 0.102459722757 L/min
stop:
  time: 1 day
  radius: 1 km
ground:
  normal_stress: 1.8708117803 MPa
  water_pressure: 0.0967129465759 MPa
