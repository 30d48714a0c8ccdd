# Madyarova's crack, which goes from storing its fluid to losing it.
title: Leak-off from a crack with no toughness
borehole:
  radius: 1 mm
ground:
  normal_stress: 1 MPa
fracture:
  model: elastic
  youngs_modulus: 33 GPa
  poissons_ratio: 0.4
  leak_off: 5e-7 m/s^0.5
grout:
  viscosity: 8.3333333e-5 Pa s
injection:
  rate: 10 L/s
stop:
  time: 9.17576e6 s
output:
  times: [725.383 s, 84765.4 s, 9.17576e6 s]
