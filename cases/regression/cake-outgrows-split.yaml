# Synthetic.
title: A cake outgrows a split under a slowly rising pressure
borehole:
  radius: 32.6556541598 mm
fracture:
  model: bed
  soil: clay
  bed_coefficient: 878.591007179 MPa/m
  aperture: 0 mm
grout:
  viscosity:
    law: table
    points:
      - [0 s, 9.58989671067 mPa s]
      - [25.2756515189 s, 141.360219783 mPa s]
      - [25.8935784187 min, 2.55674717339 Pa s]
  yield_stress: 3.85758211269 Pa
  clock: elapsed
  filtration:
    water_cement_ratio: 1.39023142021
    cake_porosity: 0.446705670851
    cake_conductivity: 2.38601452539e-13 m/s
  density: 1500 kg/m3
injection:
  rate: 10.790557486 L/min
  stages:
    - duration: 5049.54498612 s
      pressure: 0.465456201706 MPa
    - duration: 48.9131893257 s
      pressure:
        from: 0.300540366733 MPa
        to: 4.0343345649 MPa
    - duration: 16713.7018735 s
      rate: 0
    - duration: 2.02657758355 s
      pressure: 1.1768460222 MPa
stop:
  time: 45117.4522546 s
  radius: 1 km
ground:
  normal_stress: 1.53947652222 MPa
  water_pressure: 0.0535705757284 MPa
