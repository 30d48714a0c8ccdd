# Synthetic.
title: A short, slow stage follows a pause in a jacked joint
borehole:
  radius: 78.5587642529 mm
fracture:
  model: elastic
  youngs_modulus: 28969.8293693 MPa
  poissons_ratio: 0.407824227163
  toughness: 0
  aperture: 514.30416433 um
grout:
  consistency: 0.656211759278 Pa s^n
  flow_index: 0.672155799687
  yield_stress: 0.123323498082 Pa
  clock: age
  hose_time: 0 s
  density: 1500 kg/m3
injection:
  pressure: 15 MPa
  stages:
    - duration: 2475.98126516 s
      rate: 13.407434009 L/min
    - duration: 5051.98426492 s
      rate: 0
    - duration: 1.62842332007 s
      rate: 0.45881120993 L/min
stop:
  time: 12868.1388111 s
  radius: 1 km
ground:
  depth: 5.1484263332 m
  density: 2199.94429462 kg/m3
  free_surface: true
  water_pressure: 0 kPa
  cone_angle: 45 deg
  stress_ratio: 1
  dip: 0 deg
