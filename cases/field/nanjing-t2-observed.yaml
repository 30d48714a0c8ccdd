# What was measured in the field test of Zhang et al. 2018 (doi:10.11779/CJGE201803002), section 4.
#   groutflow compare nanjing-t2.yaml nanjing-t2-observed.yaml
title: Nanjing metro, hole t-2
vary:
  injection.rate: [40 L/min, 70 L/min]
observations:
  - label: Time to 0.5 MPa
    time: 25.8 min
    when: {pressure: 0.5 MPa}
  - label: Width of the veins at 0.5 m
    aperture: [64.5 mm, 91.7 mm]
    at: 0.5 m
    when: {pressure: 0.5 MPa}
