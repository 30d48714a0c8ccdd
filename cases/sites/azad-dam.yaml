# The curtain of Azad Dam, from Yazdani and Majdi 2021 (doi:10.22044/jme.2021.10873.2063).
# Each value names its table there, or is marked as assumed.
title: Azad Dam
safety_factor: 1.2                 # assumed
criteria: [uplift, joint_growth]   # as the paper does: a joint may open, so long as it does not grow
rock_mass:
  gsi: 50                          # table 3
  intact_modulus: 20.9 GPa         # table 2
uplift:
  density: 2740 kg/m3              # table 1
  spread: 6 m                      # assumed: half the 12 m between the holes
  joint_class: very open           # assumed: the safest class
joint:
  density: 2740 kg/m3              # table 1
  stress_ratio: 0.7                # assumed
  angle: 60 deg                    # assumed
  youngs_modulus: 20.9 GPa         # table 2, at 0 deg
  modulus_across: 17.6 GPa         # table 2, at 90 deg
  poissons_ratio: 0.25             # assumed
  shear_modulus: 3.7 GPa           # from that ratio and table 2's 11.4 GPa at 45 deg
  layer_angle: 0 deg               # assumed: the joints follow the foliation
  disc_load:                       # table 4
    [[0 deg, 15.45 kN], [30 deg, 18 kN], [45 deg, 30.7 kN], [60 deg, 37.9 kN], [90 deg, 40.2 kN]]
  grout_viscosity: 10 mPa s        # assumed
stages:                            # table 5, with the highest Lugeon value and roughness of each
  - {top: 0 m, base: 5 m, lugeon: 16, jrc: 14}
  - {top: 5 m, base: 10 m, lugeon: 6.3, jrc: 12}
  - {top: 10 m, base: 15 m, lugeon: 14.8, jrc: 12}
  - {top: 15 m, base: 20 m, lugeon: 8.1, jrc: 12}
  - {top: 20 m, base: 25 m, lugeon: 0.1, jrc: 12}
