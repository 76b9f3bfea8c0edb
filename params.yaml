# The experimental setup. `dvc repro` re-runs only what depends on a value that you change.

# Section VI: 5 crane settings x 3 sizes x 11 buffers. The ports are in instances/port_*.yaml.
cases:
  cranes: {A: [1, 2, 3], B: [1, 2]}
  containers: [100, 200, 300]
  buffers: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]

# Section VII-B: the settings of FSEA in the static experiments.
evolution:
  population: 15
  patience: 5  # the paper's beta
  memory_size: 20  # the paper's gamma
  generations: 2000
  seed: 1

# Section VII-C: runs of FSEA on each case.
fsea:
  runs: 30

# Section VII-A, with CBC for CPLEX. The cap stands in for running out of memory.
ip:
  most_arcs: 150000
  time_limit: 45  # seconds for each case, building the model included

# The end of Section VII-D. All of each port's cranes work.
large:
  containers: [400, 1000, 2000, 3000]
  buffer: 10
  runs: 3

# Section VII-F. The paper does not name its two cases; these are the middle of the grid.
ablations:
  cases:
    - {port: A, containers: 200, buffer: 5}
    - {port: B, containers: 200, buffer: 5}
  runs: 30
  sweep:  # the part of `cases` on which every trial also runs once
    containers: [100]
    buffers: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
  sensitivity:  # on the sweep, one at a time, in place of the value under `evolution`
    population: [2, 5, 30]
    patience: [1, 20, 100]
    memory_size: [5, 80]

# Beyond the paper: the minimum of each case by `auto`. A solve stops at a proof or at its budget.
optima:
  iterations: {grid: 10000000, free: 800000, large: 800000}
  seed: 0

# Section VIII: the six cases of Table V under two levels of disruption. The paper does not give
# their cranes and buffer; see docs/readings.md.
scenarios:
  cranes: {A: 3, B: 2}
  containers: [100, 200, 300]
  buffer: 10
  disruptions:  # Section VIII-B: failures a second, and seconds to repair
    low: {failure_rate: 5.0e-6, repair_time: 1620}
    high: {failure_rate: 1.0e-3, repair_time: 500}

# Sections VIII-C and VIII-D: MC1, MC2 and MC12, with the population, beta and gamma of `evolution`.
breakdowns:
  generations: 100
  replications: 100  # of the breakdowns, in each fitness
  draws: 30  # of the crane cycle times
  fresh_replications: 2000  # to re-evaluate each winning schedule
  seed: 0
  pilots:  # Fig. 8
    case: {port: A, containers: 100, buffer: 6}
    replications: [10, 20, 30, 50, 75, 100, 150, 200, 300, 500, 1000]
    runs: 30

# Section VIII-E and Fig. 9.
simulation:
  fleets: {first: 8, last: 30}
  replications: 10
  seed: 0
  service:  # one scenario again, with enough calls to speak of 95% of them
    case: {port: A, containers: 100}
    disruption: high
    replications: 200

# What papermill passes to each notebook.
notebooks:
  01_problem: {containers: 24, buffer: 2}
  02_graph_and_ip: {containers: 100}
  03_chromosome: {containers: 100, seed: 0}
  04_operators: {containers: 100, buffers: [0, 5, 10], fork_at: 40, until: 130, seeds: 10}
  05_fsea_against_ip: {tolerance: 0.1}
  06_buffers: {tolerance: 1}
  07_ablations: {column: fleet}
  08_proof: {containers: 100, buffer: 5}
  09_breakdowns:
    containers: 40  # of port A, in the pictures and exercises
  10_simulation:
    tolerance: 0.01  # of the plateau, within which the discharge time is "almost unchanged"
    max_wait: 60  # seconds of crane waiting that a call may have
    service_level: 0.95
    too_few: 6  # vehicles, in the animation
    enough: 12
  11_your_terminal:
    iterations: 20000  # of the search, for each of its live solves
    containers: 100  # port A, in the explorer
    repair_time: 500  # seconds, in the explorer
