# Synthetic.
title: A crack's tip is pinched
borehole:
  radius: 48.1887118602 mm
fracture:
  model: elastic
  youngs_modulus: 10468.919269 MPa
  poissons_ratio: 0.125833374835
  toughness: 0 MPa m^0.5
  aperture: 0 mm
grout:
  viscosity: 3343.39370143 mPa s
  yield_stress: 2.6609373425 Pa
  clock: age
  hose_time: 0 s
  density: 1500 kg/m3
injection:
  rate: 7.12298122004 L/min
  stages:
    - duration: 2.0799482833 s
      pressure: 3.77052546216 MPa
    - duration: 3.13374370786 s
      pressure:
        from: 0.777158367657 MPa
        to: 1.66605692855 MPa
    - duration: 3654.71812653 s
      rate: 0
    - duration: 1435.22428063 s
      pressure: 7.97457696709 MPa
stop:
  time: 1 day
  radius: 1 km
ground:
  normal_stress: 110.953669648 kPa
  water_pressure: 0 kPa
