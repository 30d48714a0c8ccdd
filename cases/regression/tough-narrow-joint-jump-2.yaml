# Synthetic.
title: The pressure jumps in another very narrow joint with a toughness
borehole:
  radius: 56.8017606784 mm
fracture:
  model: elastic
  youngs_modulus: 748.864575542 MPa
  poissons_ratio: 0.191817157908
  toughness: 0.672790343602 MPa m^0.5
  aperture: 10.7360868231 um
grout:
  viscosity: 86606.1657756 mPa s
  yield_stress: 0.658052726635 Pa
  clock: elapsed
  density: 1500 kg/m3
injection:
  rate: 13.4000886022 L/min
  stages:
    - duration: 10912.5992776 s
      pressure: 0.915490012059 MPa
    - duration: 2.13743155677 s
      pressure:
        from: 3.74991137368 MPa
        to: 0.833919382404 MPa
    - duration: 154.725080824 s
      rate: 0
    - duration: 14.989157411 s
      pressure: 1.44270836957 MPa
stop:
  time: 1 day
  radius: 1 km
ground:
  normal_stress: 61.5567823539 kPa
  water_pressure: 0 kPa
