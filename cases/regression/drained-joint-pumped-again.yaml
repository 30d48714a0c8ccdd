# Synthetic.
title: A joint that leak-off has drained is pumped again
borehole:
  radius: 44.980769314 mm
fracture:
  model: bed
  soil: constant
  bed_coefficient: 16.3639486245 MPa/m
  aperture: 2763.81867489 um
  leak_off: 1.41543756342e-05 m/s^0.5
grout:
  consistency: 1.0625900429 Pa s^n
  flow_index: 0.313127994792
  yield_stress: 2.05945753763 Pa
  clock: age
  hose_time: 0 s
  density: 1500 kg/m3
injection:
  pressure: 15 MPa
  stages:
    - duration: 6769.40762188 s
      rate: 0.212822795508 L/min
    - duration: 802.655019442 s
      rate: 0
    - duration: 1996.61091798 s
      rate: 1.47671865029 L/min
    - duration: 2.25655421431 s
      rate:
        from: 191.806950969 L/min
        to: 10.1997067515 L/min
stop:
  time: 1 day
  radius: 1 km
ground:
  normal_stress: 44.8729180738 kPa
  water_pressure: 0 kPa
