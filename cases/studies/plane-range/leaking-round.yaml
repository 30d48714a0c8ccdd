# Synthetic. One hole in even, level ground with leak-off. benchmarks/plane_campaign.py solves each case
# radially, and then on a plane with 20 cells in that radius.
title: Round cases with leak-off, for the planar solver
base: base.yaml
sampling: {method: random, count: 60, seed: 1}
vary:
  borehole.radius: {from: 15 mm, to: 80 mm, scale: log}
  ground:
    - normal_stress: {distribution: loguniform, from: 50 kPa, to: 0.4 MPa}
    - normal_stress: {distribution: loguniform, from: 0.2 MPa, to: 2 MPa}
      water_pressure: {distribution: uniform, from: 0, to: 0.15 MPa}
      depth: {distribution: uniform, from: 15 m, to: 60 m}
      density: 2500 kg/m3
  fracture:
    - model: rigid
      aperture: &aperture {distribution: loguniform, from: 50 um, to: 3 mm}
    - model: bed
      soil: clay
      bed_coefficient: &bed {distribution: loguniform, from: 5 MPa/m, to: 1000 MPa/m}
      aperture: *aperture
    - {model: bed, soil: sand, bed_coefficient: *bed}
    - model: elastic
      aperture: {distribution: loguniform, from: 30 um, to: 1 mm}
      youngs_modulus: &modulus {distribution: loguniform, from: 0.2 GPa, to: 80 GPa}
      poissons_ratio: 0.25
    - {model: elastic, youngs_modulus: *modulus, poissons_ratio: 0.25}
  fracture.leak_off: {from: 1e-6 m/s^0.5, to: 1e-4 m/s^0.5, scale: log}
  grout:
    - viscosity: &viscosity {distribution: loguniform, from: 5 mPa s, to: 10 Pa s}
    - viscosity: *viscosity
      yield_stress: &yield {distribution: loguniform, from: 0.5 Pa, to: 100 Pa}
    - {viscosity: *viscosity, yield_stress: *yield}
    - consistency: &consistency {distribution: loguniform, from: 0.01 Pa s^n, to: 10 Pa s^n}
      flow_index: &index {distribution: uniform, from: 0.4, to: 1.3}
    - {consistency: *consistency, flow_index: *index, yield_stress: *yield}
    - viscosity:
        law: exponential
        initial: *viscosity
        time_scale: &setting {distribution: loguniform, from: 2 min, to: 3 h}
    - consistency: {law: exponential, initial: *consistency, time_scale: *setting}
      flow_index: *index
      yield_stress: {law: exponential, initial: *yield, time_scale: *setting}
    - viscosity:
        law: table
        points:
          - [0 s, {distribution: loguniform, from: 5 mPa s, to: 50 mPa s}]
          - - {distribution: loguniform, from: 10 s, to: 10 min}
            - {distribution: loguniform, from: 50 mPa s, to: 0.2 Pa s}
          - [1 h, {distribution: loguniform, from: 0.2 Pa s, to: 20 Pa s}]
      yield_stress: *yield
    - {preset: "cs-1:1"}
    - {preset: "cs-3:1"}
  grout.clock: [elapsed, age]
  injection:
    - rate: &rate {distribution: loguniform, from: 0.5 L/min, to: 60 L/min}
      pressure: 15 MPa
    - rate: 200 L/min
      pressure: &pressure {distribution: loguniform, from: 0.4 MPa, to: 5 MPa}
    - {rate: *rate, pressure: *pressure}
    - rate: *rate
      pressure: *pressure
      gin: {distribution: loguniform, from: 30 bar L, to: 3000 bar L}
    - pressure: 15 MPa
      stages:
        - duration: &duration {distribution: loguniform, from: 10 s, to: 900 s}
          rate: *rate
        - {duration: *duration, rate: 0}
        - {duration: *duration, rate: *rate}
        - {duration: *duration, rate: {from: *rate, to: *rate}}
    - rate: *rate
      stages:
        - {duration: *duration, pressure: *pressure}
        - {duration: *duration, pressure: {from: *pressure, to: *pressure}}
        - {duration: *duration, rate: 0}
        - {duration: *duration, pressure: *pressure}
  stop.time: {from: 30 s, to: 1 h, scale: log}
