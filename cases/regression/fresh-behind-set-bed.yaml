# Synthetic.
title: Fresh grout pushes on set grout in a bed
borehole:
  radius: 43.5268520894 mm
fracture:
  model: bed
  soil: sand
  bed_coefficient: 4.42939028244 MPa/m
  aperture: 31.0314818315 um
grout:
  consistency:
    law: exponential
    initial: 0.335738319586 Pa s^n
    time_scale: 15.4150114015 min
  flow_index: 1.15140544433
  yield_stress:
    law: exponential
    initial: 12.9574209768 Pa
    time_scale: 14.6216094511 min
  clock: age
  hose_time: 0 s
  density: 1500 kg/m3
injection:
  pressure: 15 MPa
  stages:
    - duration: 4274.74265385 s
      rate: 0.845117919334 L/min
    - duration: 8.76453395739 s
      rate: 0
    - duration: 13278.3263168 s
      rate: 112.278227109 L/min
    - duration: 7894.88240901 s
      rate:
        from: 0.326980269077 L/min
        to: 67.5454473812 L/min
stop:
  time: 6151.92197801 s
  radius: 1 km
ground:
  normal_stress: 0.257797410555 MPa
  water_pressure: 0.063921069824 MPa
