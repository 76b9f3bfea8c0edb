# What `make reproduce` changes in params.yaml, to run the whole pipeline in a few minutes.
cases:
  cranes: {A: [1, 3], B: [2]}
  containers: [100]
  buffers: [0, 2, 5, 10]
evolution: {generations: 500}
fsea: {runs: 6}  # the fewest with which the sign test can reach 5%
ip: {most_arcs: 10000, time_limit: 120}  # only what CBC proves at once, so no clock decides
large: {containers: [400], runs: 2}
ablations:
  cases:
    - {port: A, containers: 100, buffer: 5}
    - {port: B, containers: 100, buffer: 5}
  runs: 3
  sweep: {containers: [100], buffers: [0, 10]}
  sensitivity: {population: [5], patience: [20], memory_size: [5]}
optima:
  iterations: {grid: 30000, free: 20000, large: 20000}
scenarios:
  containers: [100]
breakdowns:
  replications: 30
  draws: 3
  fresh_replications: 500
  pilots:
    runs: 10
simulation:
  replications: 3
  service:
    replications: 20
notebooks:
  04_operators: {seeds: 3}
