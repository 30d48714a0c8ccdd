# Synthetic.
title: A bed softens as fast as the grout spreads
borehole:
  radius: 39.0378798229 mm
fracture:
  model: bed
  soil: clay
  bed_coefficient: 53.0662964275 MPa/m
  aperture: 0 mm
grout:
  consistency: 0.362170546766 Pa s^n
  flow_index: 1.41251285186
  clock: elapsed
  yield_stress: 0 Pa
  density: 1500 kg/m3
injection:
  pressure: 1.56713526174 MPa
stop:
  time: 5.40409167386 s
  radius: 1 km
ground:
  normal_stress: 1252.65237041 kPa
  water_pressure: 0 kPa
