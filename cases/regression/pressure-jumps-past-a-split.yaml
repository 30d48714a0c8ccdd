# Synthetic. The pressure jumps far past the stress of a split that is still empty, beside a narrow joint.
borehole:
  radius: 17.2136488707 mm
  stage_length: 18.4976629841 m
fracture:
  joints:
    - model: rigid
      aperture: 30.9083694471 um
    - model: bed
      soil: clay
      bed_coefficient: 374.732319892 MPa/m
      normal_stress: 4.16274093805 MPa
  aperture: 0 mm
grout:
  viscosity:
    law: exponential
    initial: 2674.38083089 mPa s
    time_scale: 41.3123878581 min
  mixes:
    - after: 794.997773121 s
      viscosity:
        law: exponential
        initial: 23.4079148784 mPa s
        time_scale: 41.6444238772 min
  clock: elapsed
  yield_stress: 0 Pa
  density: 1500 kg/m3
injection:
  rate: 162.304293399 L/min
  stages:
    - duration: 126.59068491 s
      pressure: 2.84657270329 MPa
    - duration: 320.378568608 s
      pressure:
        from: 7.56137315038 MPa
        to: 3.02116857317 MPa
    - duration: 1830.64322506 s
      rate: 0
    - duration: 497.044223668 s
      pressure: 12.1324004467 MPa
stop:
  time: 2651.67140563 s
  radius: 1 km
ground:
  normal_stress: 3.32703549486 MPa
  water_pressure: 0.0954060796795 MPa
  influence_radius: 111.754394452 m
