# Synthetic.
title: The pressure jumps in a very narrow joint with a toughness, which is hard on a fine mesh
borehole:
  radius: 22.4495439584 mm
fracture:
  model: elastic
  youngs_modulus: 300.377676448 MPa
  poissons_ratio: 0.220812606331
  toughness: 0.121945404533 MPa m^0.5
  aperture: 10.0303781136 um
grout:
  consistency: 4.78963470707 Pa s^n
  flow_index: 1.28764804583
  yield_stress: 0.508363703679 Pa
  clock: elapsed
  density: 1500 kg/m3
injection:
  rate: 8.59474641147 L/min
  stages:
    - duration: 820.360174756 s
      pressure: 0.591309387964 MPa
    - duration: 1577.78851784 s
      pressure:
        from: 4.08463014027 MPa
        to: 0.726181860402 MPa
    - duration: 3204.41545443 s
      rate: 0
    - duration: 358.630922478 s
      pressure: 2.47021838351 MPa
stop:
  time: 18305.0094925 s
  radius: 1 km
ground:
  normal_stress: 1338.80480011 kPa
  water_pressure: 0 kPa
