# By quadrature of the cubic law, the front is at 3 m after 563.30 s, or 450.81 s without the water.
title: A thin grout against the water that it displaces
borehole:
  radius: 28 mm
ground:
  influence_radius: 100 m
  water_viscosity: 1.3 mPa s
fracture:
  model: rigid
  aperture: 50 um
grout:
  viscosity: 5 mPa s
injection:
  pressure: 1 MPa
stop:
  radius: 3 m
