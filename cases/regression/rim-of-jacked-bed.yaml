# Synthetic.
title: The thin rim of a jacked bed needs more cells
borehole:
  radius: 20.2076381611 mm
fracture:
  model: bed
  soil: clay
  bed_coefficient: 1.51197536565 MPa/m
  aperture: 775.826272759 um
grout:
  consistency:
    law: exponential
    initial: 0.373339709669 Pa s^n
    time_scale: 724.650648682 min
  flow_index: 1.11892252579
  yield_stress:
    law: exponential
    initial: 139.391746597 Pa
    time_scale: 1418.64308518 min
  clock: age
  hose_time: 0 s
  density: 1500 kg/m3
injection:
  rate: 168.089108424 L/min
  pressure: 15 MPa
stop:
  time: 9.60976149485 s
  radius: 1 km
ground:
  normal_stress: 3.91877437879 MPa
  water_pressure: 0.0257764838573 MPa
