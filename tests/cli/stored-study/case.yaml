# Synthetic.
borehole: {radius: 30 mm}
fracture: {model: rigid, aperture: 0.2 mm}
grout: {viscosity: 25 mPa s}
injection: {pressure: 1 MPa}
stop: {time: 1 min}
