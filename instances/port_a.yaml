# Port A of Kavakeb, Nguyen, Yang and Jenkinson (2016), Section VI. Seconds and metres.
format_version: 1
name: Port A
containers: 100
buffer: 10
step: 60
seed: 1
speeds: {empty: 4, loaded: 2}
cranes:
  - name: QC1
  - name: QC2
  - name: QC3
blocks:
  - name: SC1
  - name: SC2
  - name: SC3
  - name: SC4
  - name: SC5
  - name: SC6
# Table I. QC3 to SC6 is kept as printed, though the pattern of the rows suggests 548.
distances:
  QC1: {SC1: 220, SC2: 257, SC3: 298, SC4: 467, SC5: 441, SC6: 428}
  QC2: {SC1: 250, SC2: 287, SC3: 328, SC4: 497, SC5: 471, SC6: 458}
  QC3: {SC1: 340, SC2: 377, SC3: 418, SC4: 587, SC5: 561, SC6: 648}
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
