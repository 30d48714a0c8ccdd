# The extents of the outlines that Wu, Bunger, Jeffrey and Siebrits (2008) measured, for wu-2008.yaml.
# The greatest x is half the outline's width.
title: Measured extents of a fracture in PMMA
observations:
  - {x_max: 39.75 mm, when: {time: 60 s}}
  - {y_min: -46.3 mm, when: {time: 60 s}}
  - {y_max: 30.0 mm, when: {time: 60 s}}
  - {x_max: 67.1 mm, when: {time: 144 s}}
  - {y_min: -94.7 mm, when: {time: 144 s}}
  - {y_max: 34.3 mm, when: {time: 144 s}}
  - {x_max: 97.2 mm, when: {time: 376 s}}
  - {y_min: -132.9 mm, when: {time: 376 s}}
  - {y_max: 34.3 mm, when: {time: 376 s}}
  - {x_max: 123.1 mm, when: {time: 665 s}}
  - {y_min: -163.7 mm, when: {time: 665 s}}
  - {y_max: 34.7 mm, when: {time: 665 s}}
