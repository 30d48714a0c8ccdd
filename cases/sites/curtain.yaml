# From packer tests to the limits of each stage. The tests are synthetic. docs/guides/design.md goes on to
# a run: cases/examples/designed.yaml.
title: Synthetic curtain, hole P1
safety_factor: 1.2
water_test:
  file: curtain-tests-synthetic.csv
  radius: 28 mm
  gauge_height: 1 m
  water_table: 9 m
  jrc: 12
uplift:
  density: 2650 kg/m3
  spread: 10 m
  joint_class: open
joint:
  density: 2650 kg/m3
  stress_ratio: 0.8
  angle: 70 deg
  youngs_modulus: 30 GPa
  toughness: 1.5 MPa m^0.5
stages: water_test
