# Synthetic.
title: Fresh grout pushes on set grout in a rigid joint
borehole:
  radius: 51.0652938671 mm
fracture:
  model: rigid
  aperture: 1825.08481694 um
grout:
  viscosity:
    law: power
    initial: 66.9299311307 mPa s
    coefficient: 0.00475971137343 Pa s
    exponent: 2.29246008313
  yield_stress:
    law: power
    initial: 0.264714687751 Pa
    coefficient: 0.00640164787832 Pa
    exponent: 2.23448103246
  clock: age
  hose_time: 0 s
  density: 1500 kg/m3
injection:
  pressure: 15 MPa
  stages:
    - duration: 1.62458593045 s
      rate: 0.214290211171 L/min
    - duration: 3576.35543957 s
      rate: 0
    - duration: 1251.88344704 s
      rate: 17.5940069443 L/min
    - duration: 110.230084555 s
      rate:
        from: 1.20502272856 L/min
        to: 0.637918856927 L/min
stop:
  time: 1 day
  radius: 1 km
ground:
  normal_stress: 134.080637116 kPa
  water_pressure: 0 kPa
