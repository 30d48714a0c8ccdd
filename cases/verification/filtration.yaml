# The net pressure is small against the normal stress, so an even pressure drives the water out.
# The grout is far thinner than any real one, so that its cake does not narrow the channel.
title: Pressure filtration from a split
borehole:
  radius: 28 mm
ground:
  normal_stress: 10 MPa
fracture:
  model: bed
  soil: constant
  bed_coefficient: 2 MPa/m
grout:
  viscosity: 10 mPa s
  filtration: {water_cement_ratio: 20, cake_porosity: 0.1, cake_conductivity: 2e-15 m/s}
injection:
  rate: 20 L/min
stop:
  time: 600 s
