# Synthetic.
title: A jacked disc lies inside the first cell
borehole:
  radius: 27.8624376874 mm
fracture:
  model: elastic
  youngs_modulus: 1685.92730098 MPa
  poissons_ratio: 0.165938976052
  toughness: 0.0186220544715 MPa m^0.5
  aperture: 1485.48501545 um
grout:
  viscosity: 94.8631601715 mPa s
  clock: age
  yield_stress: 0 Pa
  hose_time: 0 s
  density: 1500 kg/m3
injection:
  pressure: 1.72187150559 MPa
stop:
  time: 10482.173571 s
  radius: 1 km
ground:
  normal_stress: 1328.17288867 kPa
  water_pressure: 0 kPa
