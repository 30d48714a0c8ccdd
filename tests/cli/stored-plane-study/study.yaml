# out/ holds half of this study, in format 1, from before the heave's place was stored.
base: case.yaml
vary: {stop.volume: [20 L, 30 L]}
