# Synthetic. The water test of cases/examples/tunnel-stage.yaml, as a set of joints.
title: Synthetic tunnel stage at 60 m
safety_factor: 1.1
water_test:
  lugeon: 3
  length: 20 m
  depth: 60 m
  water_table: 9 m
  pareto: {shape: 0.5, count: 8}
grout:
  yield_stress: 3 Pa
  minimum_aperture: 75 um
uplift:
  density: 2650 kg/m3
  spread: 10 m
stages: water_test
