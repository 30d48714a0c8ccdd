# At rest, 2 tau0 I is the integral of b dp. The penetration I is 20.8970 m, or 37.5 m for the linear
# law that is left without maximum_closure.
title: Bingham grout at rest in a Barton-Bandis joint
borehole:
  radius: 28 mm
ground:
  normal_stress: 2 MPa
fracture:
  model: barton_bandis
  aperture: 0.1 mm
  normal_stiffness: 5 GPa/m
  maximum_closure: 0.3 mm
grout:
  viscosity: 25 mPa s
  yield_stress: 5 Pa
injection:
  pressure: 1.5 MPa
