# Synthetic. The base of the studies in this folder, which replace nearly all of it.
borehole: {radius: 28 mm}
fracture: {model: rigid, aperture: 0.2 mm}
grout: {viscosity: 25 mPa s}
injection: {rate: 10 L/min}
stop: {time: 10 min}
output: {snapshots: 3}
