# Synthetic.
title: A cake raises the pressure of a power-law grout past the normal stress
borehole:
  radius: 51.1419570734 mm
fracture:
  model: bed
  soil: sand
  bed_coefficient: 55.4572860234 MPa/m
  aperture: 2896.02556847 um
grout:
  consistency: 0.00232277654551 Pa s^n
  flow_index: 1.21559713919
  yield_stress: 8.57922414819 Pa
  clock: age
  filtration:
    water_cement_ratio: 2.43889343377
    cake_porosity: 0.372708387021
    cake_conductivity: 1.50163973239e-08 m/s
  hose_time: 0 s
  density: 1500 kg/m3
injection:
  rate: 6.01830384733 L/min
  pressure: 13.456062363 MPa
stop:
  time: 36248.6581879 s
  radius: 1 km
ground:
  normal_stress: 83.1509594225 kPa
  water_pressure: 0 kPa
