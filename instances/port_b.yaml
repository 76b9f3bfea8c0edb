# Port B of Kavakeb, Nguyen, Yang and Jenkinson (2016), Section VI. Seconds and metres.
format_version: 1
name: Port B
containers: 100
buffer: 10
step: 60
seed: 2
speeds: {empty: 4, loaded: 2}
cranes:
  - name: QC1
  - name: QC2
blocks:
  - name: SC1
  - name: SC2
# Table I.
distances:
  QC1: {SC1: 784, SC2: 795}
  QC2: {SC1: 682, SC2: 693}
# Table II. Its sixth band is printed as 70-90, which overlaps the fifth; we read 80-90.
cycle_times:
  - {low: 30, high: 40, percent: 5}
  - {low: 40, high: 50, percent: 15}
  - {low: 50, high: 60, percent: 20}
  - {low: 60, high: 70, percent: 19}
  - {low: 70, high: 80, percent: 19}
  - {low: 80, high: 90, percent: 10}
  - {low: 90, high: 120, percent: 8}
  - {low: 120, high: 150, percent: 3}
  - {low: 150, high: 180, percent: 1}
