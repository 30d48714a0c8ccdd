# Synthetic. The pressure passes the normal stress, and the joint opens and takes more grout.
title: Jacking a joint in stiff rock
borehole:
  radius: 28 mm
ground:
  normal_stress: 1.3 MPa
  water_pressure: 0.3 MPa
  depth: 50 m
  density: 2650 kg/m3
fracture:
  model: elastic
  aperture: 0.12 mm
  youngs_modulus: 40 GPa
  poissons_ratio: 0.25
grout:
  viscosity: 25 mPa s
  yield_stress: 6 Pa
injection:
  rate: 2 L/min
  pressure: 1.7 MPa
stop:
  rate: 0.1 L/min
output:
  probes: [1 m]
