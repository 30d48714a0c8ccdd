# Synthetic.
title: A split is nearly all cake while it is pumped
borehole:
  radius: 32.9353754243 mm
fracture:
  model: bed
  soil: clay
  bed_coefficient: 90.4488646688 MPa/m
  aperture: 0 mm
grout:
  consistency: 0.0045870308772 Pa s^n
  flow_index: 0.650360279854
  clock: elapsed
  filtration:
    water_cement_ratio: 1.92871280936
    cake_porosity: 0.555636950526
    cake_conductivity: 7.62789967353e-09 m/s
  yield_stress: 0 Pa
  density: 1500 kg/m3
injection:
  rate: 251.977307452 L/min
  pressure: 1.0322097141 MPa
stop:
  time: 42288.3842406 s
  radius: 1 km
ground:
  normal_stress: 25.9555749708 kPa
  water_pressure: 0 kPa
