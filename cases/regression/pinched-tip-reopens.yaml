# Synthetic.
title: A crack's pinched tip opens again
borehole:
  radius: 54.7147891741 mm
fracture:
  model: elastic
  youngs_modulus: 67987.9313179 MPa
  poissons_ratio: 0.319425831565
  toughness: 0 MPa m^0.5
  aperture: 0 mm
grout:
  viscosity:
    law: table
    points:
      - [0 s, 3.83291124916 mPa s]
      - [23.6519336223 s, 183.064614341 mPa s]
      - [208.997516171 min, 2.86181085516 Pa s]
  yield_stress: 42.1963018142 Pa
  clock: elapsed
  density: 1500 kg/m3
injection:
  rate: 81.687004854 L/min
  stages:
    - duration: 3.5748378354 s
      pressure: 0.404937929583 MPa
    - duration: 24.8680827314 s
      pressure:
        from: 1.13649829144 MPa
        to: 2.87812764939 MPa
    - duration: 486.574775388 s
      rate: 0
    - duration: 34.8464501337 s
      pressure: 4.87696450281 MPa
stop:
  time: 1 day
  radius: 1 km
ground:
  normal_stress: 0.281937000721 MPa
  water_pressure: 0.0895900462621 MPa
