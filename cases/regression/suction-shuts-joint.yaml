# Synthetic.
title: Suction shuts a joint behind an opening
borehole:
  radius: 47.2773764104 mm
fracture:
  model: elastic
  youngs_modulus: 46031.31564 MPa
  poissons_ratio: 0.410330067452
  aperture: 47.4932976788 um
  toughness: 0 MPa m^0.5
grout:
  viscosity: 949.306934687 mPa s
  yield_stress: 0.661602114533 Pa
  clock: elapsed
  density: 1500 kg/m3
injection:
  pressure: 15 MPa
  stages:
    - duration: 12.5289760451 s
      rate: 1.7588179929 L/min
    - duration: 274.678191335 s
      rate: 0
    - duration: 12.139287908 s
      rate: 0.568970679427 L/min
    - duration: 100.818981331 s
      rate:
        from: 3.86489027449 L/min
        to: 0.2621189778 L/min
stop:
  time: 677.217252923 s
  radius: 1 km
ground:
  normal_stress: 0.502002173806 MPa
  water_pressure: 0.0319393102028 MPa
