# out/ holds half of this study, in format 1. Every later version must be able to finish it.
base: case.yaml
vary:
  fracture.aperture: {distribution: lognormal, median: 0.2 mm, sigma: 0.5}
sampling: {method: latin, count: 4}
