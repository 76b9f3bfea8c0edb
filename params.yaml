# The experimental setup. `dvc repro` re-runs only what depends on a value that you change.

# Section VI: 5 crane settings x 3 sizes x 11 buffers. The ports are in instances/port_*.yaml.
cases:
  cranes: {A: [1, 2, 3], B: [1, 2]}
  containers: [100, 200, 300]
  buffers: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
