# Synthetic.
title: A joint at rest is jacked in an instant
borehole:
  radius: 15.0007466636 mm
fracture:
  model: elastic
  youngs_modulus: 11814.3125718 MPa
  poissons_ratio: 0.199417336195
  aperture: 514.552888852 um
  toughness: 0 MPa m^0.5
grout:
  viscosity:
    law: table
    points:
      - [0 s, 2.39108248323 mPa s]
      - [61.7125912025 s, 76.3982708865 mPa s]
      - [83.9459099674 min, 1.56302398183 Pa s]
  yield_stress: 5.26577381696 Pa
  clock: elapsed
  density: 1500 kg/m3
injection:
  rate: 19.6689495985 L/min
  stages:
    - duration: 468.526562926 s
      pressure: 0.624527703246 MPa
    - duration: 1672.76826848 s
      pressure:
        from: 0.33284753963 MPa
        to: 0.738830195518 MPa
    - duration: 20246.0411702 s
      rate: 0
    - duration: 1.05973201199 s
      pressure: 10.0460279922 MPa
stop:
  time: 1 day
  radius: 1 km
ground:
  normal_stress: 563.627068694 kPa
  water_pressure: 0 kPa
