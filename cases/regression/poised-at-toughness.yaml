# Synthetic.
title: A joint is poised at its toughness, and converges slowly
borehole:
  radius: 47.9408345928 mm
fracture:
  model: elastic
  youngs_modulus: 15778.8388329 MPa
  poissons_ratio: 0.204727337811
  toughness: 0.289846287973 MPa m^0.5
  aperture: 252.011782512 um
grout:
  viscosity: 364.652459105 mPa s
  clock: elapsed
  yield_stress: 0 Pa
  density: 1500 kg/m3
injection:
  rate: 438.262475802 L/min
  stages:
    - duration: 25.9890236517 s
      pressure: 0.200043807506 MPa
    - duration: 15440.5822783 s
      pressure:
        from: 2.25424327741 MPa
        to: 1.18582298861 MPa
    - duration: 1.71266561821 s
      rate: 0
    - duration: 52.336282353 s
      pressure: 0.935407752027 MPa
stop:
  time: 1 day
  radius: 1 km
ground:
  normal_stress: 1007.03947584 kPa
  water_pressure: 0 kPa
