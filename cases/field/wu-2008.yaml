# The laboratory fracture of Wu, Bunger, Jeffrey and Siebrits (2008): a viscous liquid parts two
# blocks of PMMA, across three bands of stress. Nothing is fitted. The hole stands for a point.
title: A fracture between stress barriers, in PMMA
borehole:
  radius: 0.5 mm
ground:
  normal_stress: 7 MPa
fracture:
  model: elastic
  youngs_modulus: 3.3 GPa
  poissons_ratio: 0.4
grout:
  viscosity: 30 Pa s
injection:
  stages:
    - {duration: 31 s, rate: 0.0009 mL/s}
    - {duration: 120 s, rate: 0.0065 mL/s}
    - {duration: 514 s, rate: 0.0023 mL/s}
plane:
  size: [0.3 m, 0.4 m]
  cell: 2.5 mm
  layers:
    - {y: [25 mm, 1 m], normal_stress: 11.2 MPa}
    - {y: [-1 m, -25 mm], normal_stress: 5 MPa}
output:
  times: [22 s, 60 s, 144 s, 376 s]
