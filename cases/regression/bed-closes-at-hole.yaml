# Synthetic.
title: A bed closes at the hole
borehole:
  radius: 19.3039912915 mm
fracture:
  model: bed
  soil: clay
  bed_coefficient: 19.1877150992 MPa/m
  aperture: 350.052633348 um
grout:
  viscosity: 70.2157150401 mPa s
  yield_stress: 2.2102501067 Pa
  clock: age
  hose_time: 0 s
  density: 1500 kg/m3
injection:
  rate: 16.3286489035 L/min
  pressure: 5.63668022534 MPa
  gin: 5081.79937028 bar L
stop:
  time: 2447.95013683 s
  radius: 1 km
ground:
  normal_stress: 1976.7980552 kPa
  water_pressure: 0 kPa
