# Synthetic. Stages of several joints, with changes of mix, a dead volume and displaced water, from all
# over the range of practice; benchmarks/range_campaign.py --stages runs them.
title: The range of practice, for stages
base: base.yaml
sampling: {method: random, count: 2000, seed: 3}
vary:
  borehole.radius: {from: 15 mm, to: 80 mm, scale: log}
  borehole.stage_length: {from: 1 m, to: 30 m, scale: log}
  borehole.dead_volume: [null, null, {distribution: loguniform, from: 1 L, to: 100 L}]
  ground:
    - normal_stress: {distribution: loguniform, from: 20 kPa, to: 2 MPa}
    - normal_stress: &stress {distribution: loguniform, from: 0.2 MPa, to: 5 MPa}
      water_pressure: &water {distribution: uniform, from: 0, to: 0.15 MPa}
    - normal_stress: *stress
      water_pressure: *water
      influence_radius: {distribution: loguniform, from: 20 m, to: 2 km}
  fracture:
    - {model: rigid, aperture: &aperture {distribution: loguniform, from: 10 um, to: 5 mm}}
    - model: rigid
      lugeon: &lugeon {distribution: loguniform, from: 0.1, to: 100}
      pareto: {shape: &shape {distribution: uniform, from: 0.3, to: 1}, count: 8}
    - joints:
        - &rigid {model: rigid, aperture: *aperture}
        - *rigid
        - {model: rigid, aperture: *aperture, count: 5}
    - model: barton_bandis
      normal_stiffness: &stiffness {distribution: loguniform, from: 1 GPa/m, to: 100 GPa/m}
      maximum_closure: {distribution: loguniform, from: 50 um, to: 1 mm}
      lugeon: *lugeon
      pareto: {shape: *shape, count: 3}
    - joints:
        - *rigid
        - &jacked_bed
          model: bed
          soil: constant
          bed_coefficient: &bed {distribution: loguniform, from: 1 MPa/m, to: 1000 MPa/m}
          aperture: *aperture
        - {model: barton_bandis, normal_stiffness: *stiffness, aperture: *aperture, count: 2}
    - joints:
        - *rigid
        - &clay {model: bed, soil: clay, bed_coefficient: *bed, normal_stress: *stress}
    - joints:
        - *clay
        - {model: bed, soil: sand, bed_coefficient: *bed}
    - joints:
        - *rigid
        - &jacked_rock
          model: elastic
          youngs_modulus: &modulus {distribution: loguniform, from: 10 MPa, to: 100 GPa}
          poissons_ratio: 0.25
          aperture: *aperture
    - joints:
        - *rigid
        - &crack
          model: elastic
          youngs_modulus: *modulus
          poissons_ratio: 0.25
          toughness: {distribution: loguniform, from: 0.01 MPa m^0.5, to: 2 MPa m^0.5}
    - joints:
        - *jacked_bed
        - {model: elastic, youngs_modulus: *modulus, poissons_ratio: 0.25, normal_stress: *stress}
    - {model: bed, soil: sand, bed_coefficient: *bed}
    - joints: [*crack, *clay]
  grout:
    - viscosity: &viscosity {distribution: loguniform, from: 1 mPa s, to: 10 Pa s}
    - viscosity: *viscosity
      yield_stress: &yield {distribution: loguniform, from: 0.1 Pa, to: 200 Pa}
    - consistency: &consistency {distribution: loguniform, from: 0.001 Pa s^n, to: 100 Pa s^n}
      flow_index: &index {distribution: uniform, from: 0.3, to: 1.5}
      yield_stress: *yield
    - viscosity: &thickening
        law: exponential
        initial: *viscosity
        time_scale: {distribution: loguniform, from: 1 min, to: 1 day}
  grout.mixes:
    - null
    - - {after: &volume {distribution: loguniform, from: 0.1 L, to: 100 L}, viscosity: *viscosity, yield_stress: *yield}
    - - {after: *volume, viscosity: *viscosity}
      - after: {distribution: loguniform, from: 101 L, to: 2000 L}
        consistency: *consistency
        flow_index: *index
        yield_stress: *yield
    - - {after: {distribution: loguniform, from: 10 s, to: 1 h}, viscosity: *thickening}
  grout.clock: [elapsed, elapsed, age]
  injection:
    - rate: &rate {distribution: loguniform, from: 0.1 L/min, to: 500 L/min}
      pressure: 15 MPa
    - pressure: &pressure {distribution: loguniform, from: 0.2 MPa, to: 15 MPa}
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
  stop.time: {from: 10 s, to: 1 day, scale: log}
