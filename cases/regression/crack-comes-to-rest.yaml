# Synthetic.
title: A crack comes to rest, where a reused Jacobian can make Newton's method cycle
borehole:
  radius: 49.8830899244 mm
fracture:
  model: elastic
  youngs_modulus: 39429.7544924 MPa
  poissons_ratio: 0.112596794297
  toughness: 0 MPa m^0.5
  aperture: 0 mm
grout:
  consistency:
    law: exponential
    initial: 1.80337743027 Pa s^n
    time_scale: 247.280656449 min
  flow_index: 0.509258130929
  yield_stress:
    law: exponential
    initial: 5.28691265139 Pa
    time_scale: 1.69629951202 min
  clock: age
  hose_time: 0 s
  density: 1500 kg/m3
injection:
  rate: 308.401205593 L/min
  pressure: 0.565083201366 MPa
  gin: 2166.62282452 bar L
stop:
  time: 524.538382487 s
  radius: 1 km
ground:
  normal_stress: 380.463898843 kPa
  water_pressure: 0 kPa
