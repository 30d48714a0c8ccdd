# Zhang et al. 2018 (doi:10.11779/CJGE201803002), section 3.
title: The parameter study of Zhang et al.
base: ../examples/clay.yaml
vary:
  fracture.soil: [clay, sand]
  fracture.bed_coefficient: [5 MPa/m, 10 MPa/m]
  grout.preset: [cs-1:1, cs-3:1]
  stop.time: [100 s, 200 s, 300 s]
