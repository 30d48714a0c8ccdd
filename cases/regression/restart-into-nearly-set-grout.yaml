# Synthetic. After a long pause, the pump starts again on grout that has nearly set in an elastic joint.
# No short first step converges.
borehole: {radius: 0.0297772205049 m}
ground: {normal_stress: 388.759090906 kPa}
fracture: {model: elastic, youngs_modulus: 505.732924967 MPa, poissons_ratio: 0.373234076091, aperture: 4225.50008494 um}
grout: {viscosity: {law: exponential, initial: 1781.6288133 mPa s, time_scale: 7.066993252 min}}
injection: {pressure: 15 MPa, stages: [{duration: 19.7249169099 s, rate: 0.95704199814 L/min}, {duration: 8958.02002013 s, rate: 0}, {duration: 206.720898427 s, rate: 6.58396151833 L/min}, {duration: 19.1585768485 s, rate: {from: 3.49418247277 L/min, to: 5.29120310769 L/min}}]}
