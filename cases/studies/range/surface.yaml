# Synthetic. Elastic ground under a free surface; benchmarks/range_campaign.py --soil runs these.
title: The range of practice, in shallow ground
base: base.yaml
sampling: {method: random, count: 500, seed: 4}
vary:
  borehole.radius: {from: 15 mm, to: 80 mm, scale: log}
  ground:
    - depth: {distribution: loguniform, from: 1 m, to: 100 m}
      density: {distribution: uniform, from: 1700 kg/m3, to: 2700 kg/m3}
      free_surface: true
  fracture:
    - model: elastic
      youngs_modulus: {distribution: loguniform, from: 10 MPa, to: 100 GPa}
      poissons_ratio: {distribution: uniform, from: 0.1, to: 0.45}
  fracture.toughness: [0, {distribution: loguniform, from: 0.01 MPa m^0.5, to: 2 MPa m^0.5}]
  fracture.aperture: [0, {distribution: loguniform, from: 10 um, to: 5 mm}]
  grout:
    - viscosity: &viscosity {distribution: loguniform, from: 1 mPa s, to: 100 Pa s}
    - viscosity: *viscosity
      yield_stress: &yield {distribution: loguniform, from: 0.1 Pa, to: 200 Pa}
    - consistency: {distribution: loguniform, from: 0.001 Pa s^n, to: 100 Pa s^n}
      flow_index: {distribution: uniform, from: 0.3, to: 1.5}
      yield_stress: *yield
    - viscosity:
        law: exponential
        initial: *viscosity
        time_scale: {distribution: loguniform, from: 1 min, to: 1 day}
  grout.clock: [elapsed, age]
  injection:
    - rate: &rate {distribution: loguniform, from: 0.1 L/min, to: 500 L/min}
      pressure: 15 MPa
    - rate: *rate
      pressure: &pressure {distribution: loguniform, from: 0.2 MPa, to: 15 MPa}
    - rate: *rate
      pressure: *pressure
      gin: {distribution: loguniform, from: 10 bar L, to: 10000 bar L}
    - pressure: 15 MPa
      stages:
        - duration: &duration {distribution: loguniform, from: 1 s, to: 6 h}
          rate: *rate
        - {duration: *duration, rate: 0}
        - {duration: *duration, rate: *rate}
    - rate: *rate
      stages:
        - {duration: *duration, pressure: *pressure}
        - {duration: *duration, rate: 0}
        - {duration: *duration, pressure: {from: *pressure, to: *pressure}}
  stop.time: {from: 10 s, to: 1 day, scale: log}
