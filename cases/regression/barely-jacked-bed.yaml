# Synthetic.
title: A bed is barely jacked from the start
borehole:
  radius: 22.4745240787 mm
fracture:
  model: bed
  soil: constant
  bed_coefficient: 3.75886330978 MPa/m
  aperture: 11.500051122 um
grout:
  consistency:
    law: exponential
    initial: 55.1148287905 Pa s^n
    time_scale: 8.21049297456 min
  flow_index: 0.695025427168
  yield_stress:
    law: exponential
    initial: 165.942018733 Pa
    time_scale: 10.229441956 min
  clock: elapsed
  density: 1500 kg/m3
injection:
  pressure: 0.630129690782 MPa
stop:
  time: 2.87115316184 s
  radius: 1 km
ground:
  normal_stress: 613.499539564 kPa
  water_pressure: 0 kPa
