# Synthetic.
title: Grout sets solid in a crack
borehole:
  radius: 49.3786714904 mm
fracture:
  model: elastic
  youngs_modulus: 65.8128816787 MPa
  poissons_ratio: 0.199184570351
  toughness: 0 MPa m^0.5
  aperture: 0 mm
grout:
  viscosity:
    law: exponential
    initial: 3.40693125066 mPa s
    time_scale: 1.71569773575 min
  clock: elapsed
  yield_stress: 0 Pa
  density: 1500 kg/m3
injection:
  pressure: 15 MPa
  stages:
    - duration: 51.4518382853 s
      rate: 6.42873417522 L/min
    - duration: 3.79456230576 s
      rate: 0
    - duration: 11155.6634946 s
      rate: 0.173374360605 L/min
    - duration: 928.742459132 s
      rate:
        from: 0.347494052699 L/min
        to: 0.980057659284 L/min
stop:
  time: 1 day
  radius: 1 km
ground:
  normal_stress: 1.34236769904 MPa
  water_pressure: 0.136637420478 MPa
