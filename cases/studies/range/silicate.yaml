# Synthetic. Cement-silicate grouts have no viscosity at first, so their pump needs a ceiling on its
# rate, and they set within the hour.
title: The range of practice, for cement-silicate grouts
base: base.yaml
sampling: {method: random, count: 2000, seed: 2}
vary:
  borehole.radius: {from: 15 mm, to: 80 mm, scale: log}
  ground.normal_stress: {from: 20 kPa, to: 2 MPa, scale: log}
  fracture:
    - {model: rigid, aperture: &gap {distribution: loguniform, from: 10 um, to: 5 mm}}
    - {model: rigid, aperture: *gap}
    - {model: bed, soil: clay, bed_coefficient: &k {distribution: loguniform, from: 1 MPa/m, to: 1 GPa/m}}
    - {model: bed, soil: sand, bed_coefficient: *k}
    - {model: bed, soil: constant, bed_coefficient: *k, aperture: *gap}
    - model: elastic
      youngs_modulus: &e {distribution: loguniform, from: 10 MPa, to: 100 GPa}
      poissons_ratio: 0.25
    - {model: elastic, youngs_modulus: *e, poissons_ratio: 0.25, aperture: *gap}
  grout: [{preset: "cs-1:1"}, {preset: "cs-2:1"}, {preset: "cs-3:1"}]
  grout.clock: [elapsed, age]
  injection.rate: {from: 0.1 L/min, to: 500 L/min, scale: log}
  injection.pressure: {from: 0.5 MPa, to: 15 MPa, scale: log}
  injection.stages:
    - null
    - - duration: &a_while {distribution: loguniform, from: 5 s, to: 10 min}
      - {duration: *a_while, rate: 0}
      - {duration: 1 h}
  stop.time: {from: 1 s, to: 1 h, scale: log}
