# Synthetic.
borehole: {radius: 40 mm}
ground: {normal_stress: 100 kPa, depth: 4 m, density: 2000 kg/m3}
fracture: {model: bed, soil: constant, bed_coefficient: 10 MPa/m}
grout: {viscosity: 0.5 Pa s, yield_stress: 30 Pa}
injection: {rate: 10 L/min}
stop: {volume: 20 L}
output: {probes: [0.5 m]}
plane: {size: 8 m, cell: 0.25 m, holes: [{position: [1 m, -0.5 m]}]}
