# A first guess at the stage in stage-synthetic.csv. docs/guides/fitting.md calibrates it.
title: Synthetic stage, 25 m below a deep gallery
borehole:
  radius: 30 mm
ground:
  water_pressure: 1 bar
fracture:
  model: rigid
  aperture: 0.3 mm
grout:
  viscosity: 25 mPa s
  yield_stress: 3 Pa
  density: 1500 kg/m3
injection:
  rate: 5 L/min
stop:
  time: 10 min
record:
  drive: none  # these keys are for compare and fit, which are given the record
  gauge_height: 25 m
  line_loss: {pressure: 0.5 bar, rate: 10 L/min}
