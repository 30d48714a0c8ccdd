# The field test of Zhang et al. 2018 (doi:10.11779/CJGE201803002), section 4.
# The crew pumped 40 to 70 L/min. They measured 25.8 min to 0.5 MPa, and veins 64.5 to 91.7 mm
# wide at 0.5 m from the hole. For the upper rate add --set injection.rate=70L/min.
title: Nanjing metro, hole t-2
borehole:
  radius: 37.5 mm
ground:
  normal_stress: 92 kPa
  depth: 12 m
fracture:
  model: bed
  soil: sand
  bed_coefficient: 16.67 MPa/m
grout:
  preset: cs-3:1
injection:
  rate: 40 L/min
stop:
  pressure: 0.5 MPa
output:
  probes: [0.5 m]
