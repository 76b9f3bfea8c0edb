format_version: 1
name: Example port
containers: 6
buffer: 1
step: 60
seed: 1
cranes:
  - name: QC1
    operation: discharge
    start: 0
    share: 3
  - name: QC2
    operation: load
    start: 600
    share: 2
blocks:
  - name: North
    share: 2
    service_time: 20
  - name: South
  - name: Reefers
    share: 0.5
junctions: [Gate]
distances:
  QC1: {North: 220, South: 310, Gate: 180}
  QC2: {North: 290, South: 240, Gate: 150}
  Gate: {Reefers: 240}
speeds: {empty: 4, loaded: 2}
handling: {pickup: 10, dropoff: 10}
cycle_times:
  - {low: 50, high: 70, percent: 30}
  - {low: 70, high: 100, percent: 55}
  - {low: 100, high: 180, percent: 15}
