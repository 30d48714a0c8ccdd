# Synthetic. The pump holds its rate, then its pressure, then follows the GIN curve down,
# until the rate has stayed low for five minutes.
title: Cement in a rock joint by the GIN method
borehole:
  radius: 28 mm
  stage_length: 5 m
ground:
  water_pressure: 0.2 MPa
fracture:
  model: rigid
  aperture: 0.25 mm
grout:
  viscosity: 25 mPa s
  yield_stress: 6 Pa
injection:
  rate: 8 L/min
  pressure: 20 bar
  gin: 500 bar L/m
stop:
  rate: 1 L/min
  rate_duration: 5 min
output:
  probes: [2 m, 10 m]
