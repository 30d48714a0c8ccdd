# Synthetic. How far does the grout go, and which unknown matters most?
title: Cement in an uncertain joint
base: ../examples/cement-gin.yaml
vary:
  fracture.aperture: {distribution: lognormal, median: 0.25 mm, sigma: 0.3}
  grout.yield_stress: {distribution: normal, mean: 6 Pa, std: 1.5 Pa, from: 1 Pa}
  grout.viscosity: {from: 15 mPa s, to: 40 mPa s}
sampling: {method: sobol, count: 128, seed: 1}
sensitivity: true
