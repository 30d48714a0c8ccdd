# Synthetic. After a pause, a mix that has set is pumped behind a thin one, and blocks each joint with a sliver.
borehole:
  radius: 44.7560653502 mm
  stage_length: 3.53487954707 m
fracture:
  model: rigid
  lugeon: 5.5231356433
  pareto:
    shape: 0.649645161844
    count: 8
grout:
  consistency: 0.00161692963178 Pa s^n
  flow_index: 1.20810523311
  yield_stress: 60.448395082 Pa
  mixes:
    - after: 32.1617656031 s
      viscosity:
        law: exponential
        initial: 1008.34402871 mPa s
        time_scale: 2.98872143371 min
  clock: elapsed
  density: 1500 kg/m3
injection:
  pressure: 15 MPa
  stages:
    - duration: 6.72761050443 s
      rate: 1.02219057675 L/min
    - duration: 6222.75476331 s
      rate: 0
    - duration: 10.8605949797 s
      rate: 132.884518447 L/min
    - duration: 1.724459874 s
      rate:
        from: 272.181123494 L/min
        to: 1.32505194558 L/min
stop:
  time: 18326.7628664 s
  radius: 1 km
ground:
  normal_stress: 3.98779926343 MPa
  water_pressure: 0.0489605605873 MPa
  influence_radius: 979.69404139 m
