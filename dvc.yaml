# The experiments write raw runs. The notebooks read those and write the tables and figures, so a
# new caption never re-runs an experiment. Every output is kept in git, and no remote is needed.
# tests/test_pipeline.py checks that each stage lists all the code that it imports.
vars:
  - python: env PATH=".venv/bin:$PATH" python  # works whether or not .venv is activated

stages:
  cases:
    desc: The test cases as job lists
    cmd: ${python} -m fsea.experiments cases
    params: [cases]
    deps:
      [instances/port_a.yaml, instances/port_b.yaml, fsea/errors.py, fsea/experiments/cases.py,
       fsea/io/atomic.py, fsea/io/terminal_file.py, fsea/io/text.py, fsea/problem/clock.py,
       fsea/problem/instance.py, fsea/problem/limits.py, fsea/problem/terminal.py,
       fsea/problem/wording.py]
    outs:
      - instances/cases: &in_git {cache: false}

  ip:
    desc: The paper's integer programme on every case, by CBC
    cmd: ${python} -m fsea.experiments ip
    params: [cases, ip]
    deps:
      [instances/port_a.yaml, instances/port_b.yaml, fsea/errors.py, fsea/exact/cbc.py,
       fsea/exact/graph.py, fsea/exact/ip.py, fsea/experiments/cases.py, fsea/experiments/ip.py,
       fsea/experiments/runs.py, fsea/io/atomic.py, fsea/io/terminal_file.py, fsea/io/text.py,
       fsea/jit.py, fsea/parallel.py, fsea/problem/certificate.py, fsea/problem/checker.py,
       fsea/problem/clock.py, fsea/problem/instance.py, fsea/problem/limits.py,
       fsea/problem/schedule.py, fsea/problem/solution.py, fsea/problem/terminal.py,
       fsea/problem/wording.py, fsea/sources.py]
    outs:
      - results/raw/ip.csv: *in_git
      - results/timings/ip.csv: *in_git

  fsea:
    desc: Repeated runs of FSEA on every case
    cmd: ${python} -m fsea.experiments fsea
    params: [cases, evolution, fsea]
    deps:
      [instances/port_a.yaml, instances/port_b.yaml, fsea/errors.py, fsea/evolution/chromosome.py,
       fsea/evolution/individual.py, fsea/evolution/insertion.py, fsea/evolution/learning.py,
       fsea/evolution/local_search.py, fsea/evolution/mutation.py, fsea/evolution/repair.py,
       fsea/evolution/run.py, fsea/evolution/selection.py, fsea/experiments/cases.py,
       fsea/experiments/fsea.py, fsea/experiments/runs.py, fsea/io/atomic.py,
       fsea/io/terminal_file.py, fsea/io/text.py, fsea/jit.py, fsea/parallel.py, fsea/problem,
       fsea/sources.py]
    outs:
      - results/raw/fsea.csv: *in_git
      - results/timings/fsea.csv: *in_git

  large:
    desc: FSEA on the large cases
    cmd: ${python} -m fsea.experiments large
    params: [cases.cranes, evolution, large]
    deps:
      [instances/port_a.yaml, instances/port_b.yaml, fsea/errors.py, fsea/evolution/chromosome.py,
       fsea/evolution/individual.py, fsea/evolution/insertion.py, fsea/evolution/learning.py,
       fsea/evolution/local_search.py, fsea/evolution/mutation.py, fsea/evolution/repair.py,
       fsea/evolution/run.py, fsea/evolution/selection.py, fsea/experiments/cases.py,
       fsea/experiments/fsea.py, fsea/experiments/large.py, fsea/experiments/runs.py,
       fsea/io/atomic.py, fsea/io/terminal_file.py, fsea/io/text.py, fsea/jit.py, fsea/parallel.py,
       fsea/problem, fsea/sources.py]
    outs:
      - results/raw/large.csv: *in_git
      - results/timings/large.csv: *in_git

  ablations:
    desc: FSEA with other operators and settings
    cmd: ${python} -m fsea.experiments ablations
    params: [cases, evolution, ablations]
    deps:
      [instances/port_a.yaml, instances/port_b.yaml, fsea/errors.py, fsea/evolution/ablation.py,
       fsea/evolution/chromosome.py, fsea/evolution/individual.py, fsea/evolution/insertion.py,
       fsea/evolution/learning.py, fsea/evolution/local_search.py, fsea/evolution/mutation.py,
       fsea/evolution/repair.py, fsea/evolution/run.py, fsea/evolution/selection.py,
       fsea/experiments/ablations.py, fsea/experiments/cases.py, fsea/experiments/fsea.py,
       fsea/experiments/runs.py, fsea/io/atomic.py, fsea/io/terminal_file.py, fsea/io/text.py,
       fsea/jit.py, fsea/parallel.py, fsea/problem, fsea/sources.py]
    outs:
      - results/raw/ablations.csv: *in_git
      - results/raw/ablation_sweep.csv: *in_git

  optima:
    desc: The minimum fleets and their certificates
    cmd: ${python} -m fsea.experiments optima
    params: [cases, optima, large.containers, large.buffer]
    deps:
      [instances/port_a.yaml, instances/port_b.yaml, fsea/errors.py, fsea/evolution/chromosome.py,
       fsea/evolution/individual.py, fsea/evolution/insertion.py, fsea/evolution/learning.py,
       fsea/evolution/local_search.py, fsea/evolution/mutation.py, fsea/evolution/repair.py,
       fsea/evolution/run.py, fsea/evolution/selection.py, fsea/exact, fsea/experiments/cases.py,
       fsea/experiments/optima.py, fsea/experiments/runs.py, fsea/io/amounts.py, fsea/io/atomic.py,
       fsea/io/job_list.py, fsea/io/moments.py, fsea/io/options.py, fsea/io/problem.py,
       fsea/io/solution_file.py, fsea/io/table.py, fsea/io/terminal_file.py, fsea/io/text.py,
       fsea/io/travel.py, fsea/jit.py, fsea/parallel.py, fsea/problem, fsea/search, fsea/solver.py,
       fsea/sources.py]
    outs:
      - results/raw/optima.csv: *in_git
      - results/raw/large_optima.csv: *in_git
      - results/timings/optima.csv: *in_git
      - results/timings/large_optima.csv: *in_git
      - results/proofs: *in_git

  breakdowns:
    desc: MC1, MC2 and MC12
    cmd: ${python} -m fsea.experiments breakdowns
    params:
      [scenarios, breakdowns, evolution.population, evolution.patience, evolution.memory_size]
    deps:
      [instances/port_a.yaml, instances/port_b.yaml, fsea/errors.py, fsea/evolution/chromosome.py,
       fsea/evolution/individual.py, fsea/evolution/insertion.py, fsea/evolution/learning.py,
       fsea/evolution/local_search.py, fsea/evolution/mutation.py, fsea/evolution/repair.py,
       fsea/evolution/run.py, fsea/evolution/selection.py, fsea/experiments/breakdowns.py,
       fsea/experiments/cases.py, fsea/experiments/runs.py, fsea/experiments/scenarios.py,
       fsea/io/atomic.py, fsea/io/terminal_file.py, fsea/io/text.py, fsea/jit.py, fsea/parallel.py,
       fsea/problem, fsea/sources.py, fsea/uncertainty/cover.py, fsea/uncertainty/mc_fsea.py,
       fsea/uncertainty/monte_carlo.py, fsea/uncertainty/options.py]
    outs:
      - results/raw/breakdowns.csv: *in_git
      - results/raw/pilots.csv: *in_git

  simulation:
    desc: The discrete-event simulation
    cmd: ${python} -m fsea.experiments simulation
    params: [scenarios, simulation]
    deps:
      [instances/port_a.yaml, instances/port_b.yaml, fsea/errors.py, fsea/experiments/cases.py,
       fsea/experiments/runs.py, fsea/experiments/scenarios.py, fsea/experiments/simulation.py,
       fsea/io/atomic.py, fsea/io/terminal_file.py, fsea/io/text.py, fsea/parallel.py,
       fsea/problem/certificate.py, fsea/problem/checker.py, fsea/problem/clock.py,
       fsea/problem/instance.py, fsea/problem/limits.py, fsea/problem/schedule.py,
       fsea/problem/solution.py, fsea/problem/terminal.py, fsea/problem/wording.py, fsea/sources.py,
       fsea/uncertainty/call.py, fsea/uncertainty/confidence.py, fsea/uncertainty/dispatch.py,
       fsea/uncertainty/measures.py, fsea/uncertainty/options.py, fsea/uncertainty/service.py,
       fsea/uncertainty/simulated.py, fsea/uncertainty/simulation.py, fsea/uncertainty/vehicle.py]
    outs:
      - results/raw/simulation.csv: *in_git
      - results/raw/service.csv: *in_git

  01_problem:
    desc: "How many vehicles do we need?"
    cmd: ${python} -m fsea.experiments.notebook 01_problem
    params: [notebooks.01_problem]
    deps:
      [notebooks/01_problem.ipynb, instances/published.yaml, instances/port_a.yaml,
       instances/port_b.yaml, instances/figures, fsea/errors.py, fsea/evolution, fsea/exact,
       fsea/experiments/cases.py, fsea/experiments/inputs.py, fsea/experiments/notebook.py,
       fsea/experiments/study.py, fsea/io, fsea/jit.py, fsea/planning/times.py,
       fsea/plots/schedule.py, fsea/plots/theme.py, fsea/problem, fsea/search, fsea/solver.py,
       fsea/sources.py]
    outs:
      - notebooks/executed/01_problem.ipynb: *in_git
      - results/verdicts/01_problem.json: *in_git
      - results/table1.csv: *in_git
      - results/table1.md: *in_git
      - results/table1.tex: *in_git
      - results/table2.csv: *in_git
      - results/table2.md: *in_git
      - results/table2.tex: *in_git

  02_graph_and_ip:
    desc: "The graph and the integer programme"
    cmd: ${python} -m fsea.experiments.notebook 02_graph_and_ip
    params: [notebooks.02_graph_and_ip, ip]
    deps:
      [notebooks/02_graph_and_ip.ipynb, instances/published.yaml, instances/port_a.yaml,
       instances/port_b.yaml, instances/figures, results/raw/ip.csv, fsea/errors.py, fsea/evolution,
       fsea/exact, fsea/experiments/cases.py, fsea/experiments/notebook.py,
       fsea/experiments/study.py, fsea/io, fsea/jit.py, fsea/plots/graphs.py, fsea/plots/static.py,
       fsea/plots/theme.py, fsea/problem, fsea/search, fsea/solver.py, fsea/sources.py]
    outs:
      - notebooks/executed/02_graph_and_ip.ipynb: *in_git
      - results/verdicts/02_graph_and_ip.json: *in_git
      - figures/fig01.png: *in_git
      - figures/fig01.pdf: *in_git
      - figures/arcs.png: *in_git
      - figures/arcs.pdf: *in_git

  03_chromosome:
    desc: "The chromosome and its repair"
    cmd: ${python} -m fsea.experiments.notebook 03_chromosome
    params: [notebooks.03_chromosome]
    deps:
      [notebooks/03_chromosome.ipynb, instances/published.yaml, instances/port_a.yaml,
       instances/port_b.yaml, instances/figures, fsea/errors.py, fsea/evolution, fsea/exact,
       fsea/experiments/cases.py, fsea/experiments/notebook.py, fsea/experiments/study.py, fsea/io,
       fsea/jit.py, fsea/plots/graphs.py, fsea/plots/theme.py, fsea/problem, fsea/search,
       fsea/solver.py, fsea/sources.py]
    outs:
      - notebooks/executed/03_chromosome.ipynb: *in_git
      - results/verdicts/03_chromosome.json: *in_git
      - figures/fig02.png: *in_git
      - figures/fig02.pdf: *in_git
      - figures/fig03.png: *in_git
      - figures/fig03.pdf: *in_git

  04_operators:
    desc: "The operators at work"
    cmd: ${python} -m fsea.experiments.notebook 04_operators
    params: [notebooks.04_operators]
    deps:
      [notebooks/04_operators.ipynb, instances/published.yaml, instances/port_a.yaml,
       instances/port_b.yaml, instances/figures, fsea/errors.py, fsea/evolution,
       fsea/exact/graph.py, fsea/experiments/cases.py, fsea/experiments/notebook.py,
       fsea/experiments/study.py, fsea/io, fsea/jit.py, fsea/planning/times.py,
       fsea/plots/graphs.py, fsea/plots/schedule.py, fsea/plots/static.py, fsea/plots/theme.py,
       fsea/problem, fsea/sources.py]
    outs:
      - notebooks/executed/04_operators.ipynb: *in_git
      - results/verdicts/04_operators.json: *in_git
      - figures/fig04.png: *in_git
      - figures/fig04.pdf: *in_git
      - figures/convergence.png: *in_git
      - figures/convergence.pdf: *in_git
      - figures/fig05.png: *in_git
      - figures/fig05.pdf: *in_git

  05_fsea_against_ip:
    desc: "FSEA against the integer programme"
    cmd: ${python} -m fsea.experiments.notebook 05_fsea_against_ip
    params: [notebooks.05_fsea_against_ip, ip, evolution]
    deps:
      [notebooks/05_fsea_against_ip.ipynb, instances/published.yaml, results/raw/ip.csv,
       results/raw/fsea.csv, results/raw/large.csv, results/timings/ip.csv,
       results/timings/fsea.csv, results/timings/large.csv, fsea/errors.py,
       fsea/experiments/comparison.py, fsea/experiments/notebook.py, fsea/experiments/study.py,
       fsea/io/atomic.py, fsea/plots/static.py, fsea/plots/theme.py]
    outs:
      - notebooks/executed/05_fsea_against_ip.ipynb: *in_git
      - results/verdicts/05_fsea_against_ip.json: *in_git
      - results/table3.csv: *in_git
      - results/table3.md: *in_git
      - results/table3.tex: *in_git
      - results/table4.csv: *in_git
      - results/table4.md: *in_git
      - results/table4.tex: *in_git
      - results/large_cases.csv: *in_git
      - results/large_cases.md: *in_git
      - results/large_cases.tex: *in_git
      - figures/fsea_against_ip.png: *in_git
      - figures/fsea_against_ip.pdf: *in_git

  06_buffers:
    desc: "What is a buffer worth?"
    cmd: ${python} -m fsea.experiments.notebook 06_buffers
    params: [notebooks.06_buffers]
    deps:
      [notebooks/06_buffers.ipynb, instances/published.yaml, instances/port_a.yaml,
       instances/port_b.yaml, results/raw/fsea.csv, fsea/errors.py, fsea/evolution, fsea/exact,
       fsea/experiments/cases.py, fsea/experiments/notebook.py, fsea/experiments/study.py,
       fsea/io/atomic.py, fsea/io/terminal_file.py, fsea/io/text.py, fsea/jit.py,
       fsea/planning/times.py, fsea/plots/schedule.py, fsea/plots/static.py, fsea/plots/theme.py,
       fsea/problem, fsea/search, fsea/solver.py, fsea/sources.py]
    outs:
      - notebooks/executed/06_buffers.ipynb: *in_git
      - results/verdicts/06_buffers.json: *in_git
      - results/buffers.csv: *in_git
      - results/buffers.md: *in_git
      - results/buffers.tex: *in_git
      - figures/fig06.png: *in_git
      - figures/fig06.pdf: *in_git

  07_ablations:
    desc: "Which parts of FSEA matter?"
    cmd: ${python} -m fsea.experiments.notebook 07_ablations
    params: [notebooks.07_ablations, evolution, ablations]
    deps:
      [notebooks/07_ablations.ipynb, instances/published.yaml, instances/port_a.yaml,
       instances/port_b.yaml, results/raw/ablations.csv, results/raw/ablation_sweep.csv,
       fsea/errors.py, fsea/evolution, fsea/experiments/cases.py, fsea/experiments/comparison.py,
       fsea/experiments/notebook.py, fsea/experiments/study.py, fsea/io/atomic.py,
       fsea/io/terminal_file.py, fsea/io/text.py, fsea/jit.py, fsea/plots/static.py,
       fsea/plots/theme.py, fsea/problem, fsea/sources.py]
    outs:
      - notebooks/executed/07_ablations.ipynb: *in_git
      - results/verdicts/07_ablations.json: *in_git
      - results/ablations.csv: *in_git
      - results/ablations.md: *in_git
      - results/ablations.tex: *in_git
      - results/sensitivity.csv: *in_git
      - results/sensitivity.md: *in_git
      - results/sensitivity.tex: *in_git
      - figures/fig07.png: *in_git
      - figures/fig07.pdf: *in_git
      - figures/sensitivity.png: *in_git
      - figures/sensitivity.pdf: *in_git

  08_proof:
    desc: "Is that really the fewest?"
    cmd: ${python} -m fsea.experiments.notebook 08_proof
    params: [notebooks.08_proof, evolution.generations, scenarios.cranes, scenarios.buffer]
    deps:
      [notebooks/08_proof.ipynb, instances/published.yaml, instances/port_a.yaml,
       instances/port_b.yaml, instances/cases, results/proofs, results/raw/fsea.csv,
       results/raw/large.csv, results/raw/optima.csv, results/raw/large_optima.csv,
       results/timings/ip.csv, results/timings/optima.csv, results/timings/large_optima.csv,
       fsea/errors.py, fsea/evolution, fsea/exact, fsea/experiments/cases.py,
       fsea/experiments/notebook.py, fsea/experiments/study.py, fsea/io, fsea/jit.py,
       fsea/planning/times.py, fsea/plots/proofs.py, fsea/plots/schedule.py, fsea/plots/theme.py,
       fsea/problem, fsea/search, fsea/solver.py, fsea/sources.py]
    outs:
      - notebooks/executed/08_proof.ipynb: *in_git
      - results/verdicts/08_proof.json: *in_git
      - results/optima.csv: *in_git
      - results/optima.md: *in_git
      - results/optima.tex: *in_git
      - results/fsea_excess.csv: *in_git
      - results/fsea_excess.md: *in_git
      - results/fsea_excess.tex: *in_git
      - results/large_optima.csv: *in_git
      - results/large_optima.md: *in_git
      - results/large_optima.tex: *in_git
      - results/table5_optima.csv: *in_git
      - results/table5_optima.md: *in_git
      - results/table5_optima.tex: *in_git
      - results/grid_cost.csv: *in_git
      - results/grid_cost.md: *in_git
      - results/grid_cost.tex: *in_git
      - figures/weights.png: *in_git
      - figures/weights.pdf: *in_git
      - figures/proved_schedule.png: *in_git
      - figures/proved_schedule.pdf: *in_git
      - figures/fig06_proved.png: *in_git
      - figures/fig06_proved.pdf: *in_git
      - figures/fsea_excess.png: *in_git
      - figures/fsea_excess.pdf: *in_git
      - figures/proof_times.png: *in_git
      - figures/proof_times.pdf: *in_git

  09_breakdowns:
    desc: "Breakdowns"
    cmd: ${python} -m fsea.experiments.notebook 09_breakdowns
    params: [notebooks.09_breakdowns, scenarios, breakdowns]
    deps:
      [notebooks/09_breakdowns.ipynb, instances/published.yaml, instances/port_a.yaml,
       instances/port_b.yaml, results/raw/breakdowns.csv, results/raw/pilots.csv, fsea/errors.py,
       fsea/evolution, fsea/experiments/breakdown_tables.py, fsea/experiments/cases.py,
       fsea/experiments/notebook.py, fsea/experiments/scenarios.py, fsea/experiments/study.py,
       fsea/experiments/uncertain_claims.py, fsea/io/atomic.py, fsea/io/terminal_file.py,
       fsea/io/text.py, fsea/jit.py, fsea/planning/times.py, fsea/plots/fleets.py,
       fsea/plots/schedule.py, fsea/plots/theme.py, fsea/plots/uncertainty.py, fsea/problem,
       fsea/sources.py, fsea/uncertainty/confidence.py, fsea/uncertainty/cover.py,
       fsea/uncertainty/mc_fsea.py, fsea/uncertainty/monte_carlo.py, fsea/uncertainty/options.py]
    outs:
      - notebooks/executed/09_breakdowns.ipynb: *in_git
      - results/verdicts/09_breakdowns.json: *in_git
      - results/table5.csv: *in_git
      - results/table5.md: *in_git
      - results/table5.tex: *in_git
      - results/equal_fleets.csv: *in_git
      - results/equal_fleets.md: *in_git
      - results/equal_fleets.tex: *in_git
      - figures/repaired_schedule.png: *in_git
      - figures/repaired_schedule.pdf: *in_git
      - figures/fig08.png: *in_git
      - figures/fig08.pdf: *in_git

  10_simulation:
    desc: "The simulation"
    cmd: ${python} -m fsea.experiments.notebook 10_simulation
    params: [notebooks.10_simulation, scenarios, simulation]
    deps:
      [notebooks/10_simulation.ipynb, instances/published.yaml, instances/port_a.yaml,
       instances/port_b.yaml, results/raw/breakdowns.csv, results/raw/simulation.csv,
       results/raw/service.csv, fsea/errors.py, fsea/experiments/cases.py,
       fsea/experiments/notebook.py, fsea/experiments/runs.py, fsea/experiments/scenarios.py,
       fsea/experiments/simulation.py, fsea/experiments/simulation_tables.py,
       fsea/experiments/study.py, fsea/experiments/uncertain_claims.py, fsea/io/atomic.py,
       fsea/io/terminal_file.py, fsea/io/text.py, fsea/parallel.py, fsea/planning/times.py,
       fsea/plots/animation.py, fsea/plots/fleets.py, fsea/plots/schedule.py, fsea/plots/theme.py,
       fsea/plots/uncertainty.py, fsea/problem, fsea/sources.py, fsea/uncertainty]
    outs:
      - notebooks/executed/10_simulation.ipynb: *in_git
      - results/verdicts/10_simulation.json: *in_git
      - results/agreement.csv: *in_git
      - results/agreement.md: *in_git
      - results/agreement.tex: *in_git
      - results/service_level.csv: *in_git
      - results/service_level.md: *in_git
      - results/service_level.tex: *in_git
      - figures/fig09.png: *in_git
      - figures/fig09.pdf: *in_git
      - figures/service_level.png: *in_git
      - figures/service_level.pdf: *in_git
      - figures/discharge.gif: *in_git

  11_your_terminal:
    desc: "Your terminal"
    cmd: ${python} -m fsea.experiments.notebook 11_your_terminal
    params: [notebooks.11_your_terminal]
    deps:
      [notebooks/11_your_terminal.ipynb, instances/port_a.yaml, instances/port_b.yaml,
       fsea/examples, fsea/errors.py, fsea/evolution, fsea/exact, fsea/experiments/notebook.py,
       fsea/experiments/study.py, fsea/io, fsea/jit.py, fsea/parallel.py, fsea/planning,
       fsea/plots/fleets.py, fsea/plots/planning.py, fsea/plots/schedule.py, fsea/plots/theme.py,
       fsea/problem, fsea/search, fsea/solver.py, fsea/sources.py, fsea/uncertainty/confidence.py,
       fsea/uncertainty/cover.py, fsea/uncertainty/mc_fsea.py, fsea/uncertainty/monte_carlo.py,
       fsea/uncertainty/options.py, fsea/uncertainty/robustness.py]
    outs:
      - notebooks/executed/11_your_terminal.ipynb: *in_git
      - figures/what_if.png: *in_git
      - figures/what_if.pdf: *in_git
      - figures/explorer.png: *in_git
      - figures/explorer.pdf: *in_git

  verdicts:
    desc: The verdicts on one page, and the headline figures
    cmd: ${python} -m fsea.experiments verdicts
    deps:
      [results/verdicts, results/raw/optima.csv, results/raw/fsea.csv, results/table3.csv,
       results/agreement.csv, instances/published.yaml, fsea/errors.py,
       fsea/experiments/verdicts.py, fsea/io/atomic.py]
    outs:
      - results/verdicts.md: *in_git
      - results/headlines.md: *in_git
