# Synthetic. Seeded cases from all over the range of practice; benchmarks/range_campaign.py runs them.
title: The range of practice
base: base.yaml
sampling: {method: random, count: 18000, seed: 1}
vary:
  borehole.radius: {from: 15 mm, to: 80 mm, scale: log}
  ground:
    - normal_stress: {distribution: loguniform, from: 20 kPa, to: 2 MPa}
    - normal_stress: {distribution: loguniform, from: 0.2 MPa, to: 5 MPa}
      water_pressure: {distribution: uniform, from: 0, to: 0.15 MPa}
  fracture:
    - &rigid
      model: rigid
      aperture: &aperture {distribution: loguniform, from: 10 um, to: 5 mm}
    - *rigid
    - *rigid
    - *rigid
    - *rigid
    - *rigid
    - model: bed
      soil: clay
      bed_coefficient: &bed {distribution: loguniform, from: 1 MPa/m, to: 1000 MPa/m}
    - {model: bed, soil: sand, bed_coefficient: *bed}
    - {model: bed, soil: constant, bed_coefficient: *bed}
    - {model: bed, soil: clay, bed_coefficient: *bed, aperture: *aperture}
    - {model: bed, soil: sand, bed_coefficient: *bed, aperture: *aperture}
    - {model: bed, soil: constant, bed_coefficient: *bed, aperture: *aperture}
    - model: elastic
      youngs_modulus: &modulus {distribution: loguniform, from: 10 MPa, to: 100 GPa}
      poissons_ratio: &poisson {distribution: uniform, from: 0.1, to: 0.45}
    - model: elastic
      youngs_modulus: *modulus
      poissons_ratio: *poisson
      toughness: &toughness {distribution: loguniform, from: 0.01 MPa m^0.5, to: 2 MPa m^0.5}
    - {model: elastic, youngs_modulus: *modulus, poissons_ratio: *poisson, aperture: *aperture}
    - model: elastic
      youngs_modulus: *modulus
      poissons_ratio: *poisson
      toughness: *toughness
      aperture: *aperture
  grout:
    - viscosity: &viscosity {distribution: loguniform, from: 1 mPa s, to: 100 Pa s}
    - viscosity: *viscosity
      yield_stress: &yield {distribution: loguniform, from: 0.1 Pa, to: 200 Pa}
    - {viscosity: *viscosity, yield_stress: *yield}
    - consistency: &consistency {distribution: loguniform, from: 0.001 Pa s^n, to: 100 Pa s^n}
      flow_index: &index {distribution: uniform, from: 0.3, to: 1.5}
    - {consistency: *consistency, flow_index: *index, yield_stress: *yield}
    - viscosity:
        law: exponential
        initial: *viscosity
        time_scale: &setting {distribution: loguniform, from: 1 min, to: 1 day}
    - consistency: {law: exponential, initial: *consistency, time_scale: *setting}
      flow_index: *index
      yield_stress: {law: exponential, initial: *yield, time_scale: *setting}
    - viscosity:
        law: power
        initial: *viscosity
        coefficient: {distribution: loguniform, from: 1e-6 Pa s, to: 0.01 Pa s}
        exponent: &exponent {distribution: uniform, from: 0.5, to: 3}
      yield_stress:
        law: power
        initial: *yield
        coefficient: {distribution: loguniform, from: 1e-6 Pa, to: 0.01 Pa}
        exponent: *exponent
    - viscosity:
        law: table
        points:
          - [0 s, {distribution: loguniform, from: 1 mPa s, to: 50 mPa s}]
          - - {distribution: loguniform, from: 10 s, to: 10 min}
            - {distribution: loguniform, from: 50 mPa s, to: 0.2 Pa s}
          - - {distribution: loguniform, from: 11 min, to: 1 day}
            - {distribution: loguniform, from: 0.2 Pa s, to: 100 Pa s}
      yield_stress: *yield
  grout.clock: [elapsed, age]
  injection:
    - rate: &rate {distribution: loguniform, from: 0.1 L/min, to: 500 L/min}
      pressure: 15 MPa
    - rate: 500 L/min
      pressure: &pressure {distribution: loguniform, from: 0.2 MPa, to: 15 MPa}
    - {pressure: *pressure}
    - {rate: *rate, pressure: *pressure}
    - rate: *rate
      pressure: *pressure
      gin: {distribution: loguniform, from: 10 bar L, to: 10000 bar L}
    - pressure: 15 MPa
      stages:
        - duration: &duration {distribution: loguniform, from: 1 s, to: 6 h}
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
  stop.time:
    - &time {distribution: loguniform, from: 1 s, to: 1 day}
    - *time
    - *time
    - 1 day
