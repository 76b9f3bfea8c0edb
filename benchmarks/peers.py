"""fsea against PyVRP and OR-Tools routing, with free start times and one core each.

    python benchmarks/peers.py [--seconds 10] [--seeds 3] [--also JOBS TRAVEL] ...

Needs the `peers` extra. A job becomes a client whose service is the loaded trip, the run from one
client to another is the empty trip, and a depot lies no time away from everywhere.

First, the fleet at equal time. PyVRP runs both with its `minimise_fleet` and with a fixed cost per
vehicle, and keeps the better of the two. Second, the time to schedule the smallest fleet that
anyone found, when told its size. Building a peer's model is not timed. Every schedule is checked;
`minimise_fleet` returns none, so it is taken at its word.
"""

import argparse
import time
import warnings

import numpy as np
import pandas as pd

import fsea
from fsea.problem.checker import schedule_faults
from fsea.problem.schedule import Schedule
from fsea.runtime.parallel import run_all
from study.setup.cases import case
from study.setup.runs import hardware

PORTS = [(port, size, buffer) for port in "AB" for size in (100, 300) for buffer in (2, 10)]
PORTS += [("A", 1000, 6), ("B", 1000, 6)]


def client_data(problem):
    """The depot, then the jobs: empty trips, windows and services, in the coarsest exact unit."""
    trips = problem.empty[np.ix_(problem.destination, problem.origin)]
    np.fill_diagonal(trips, 0)
    horizon = int((problem.due + problem.duration).max())
    columns = [np.pad(np.minimum(trips, horizon), (1, 0)), np.r_[0, problem.release]]
    columns += [np.r_[horizon, problem.due], np.r_[0, problem.duration]]
    unit = np.gcd.reduce(np.concatenate([column.ravel() for column in columns]))
    return [column // unit for column in columns]


def checked(problem, routes):
    schedule = Schedule.earliest(problem, routes)
    assert not schedule_faults(problem, schedule.pickups(problem))
    return schedule.fleet_size


def run_pyvrp(problem, vehicles, told, seconds, seed):
    import pyvrp
    from pyvrp.stop import FirstFeasible, MaxRuntime, MultipleCriteria

    warnings.simplefilter("ignore")  # PyVRP warns when it cannot find a feasible schedule
    trips, early, late, service = client_data(problem)
    clients = [
        pyvrp.Client(at, service_duration=service[at], tw_early=early[at], tw_late=late[at])
        for at in range(1, len(trips))
    ]
    locations = [pyvrp.Location(0, 0) for _ in trips]

    def data(**costs):
        fleet = [pyvrp.VehicleType(vehicles, **costs)]
        return pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0)], fleet, [trips], [trips])

    model, stop = data(fixed_cost=int(late[0])), MaxRuntime(seconds)
    if told:
        model, stop = data(), MultipleCriteria([FirstFeasible(), stop])
    began = time.perf_counter()
    best = pyvrp.solve(model, stop, seed, collect_stats=False).best
    took = time.perf_counter() - began
    routes = [[visit.idx for visit in route if visit.is_client()] for route in best.routes()]
    fleet = checked(problem, routes) if best.is_feasible() else np.inf
    if not told:
        fleet = min(fleet, pyvrp.minimise_fleet(data(), MaxRuntime(seconds), seed).num_available)
    return fleet, took


def run_ortools(problem, vehicles, told, seconds, seed):
    """Its routing search takes no seed."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    trips, early, late, service = client_data(problem)
    manager = pywrapcp.RoutingIndexManager(len(trips), vehicles, 0)
    model = pywrapcp.RoutingModel(manager)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(trips.tolist()))
    model.SetFixedCostOfAllVehicles(0 if told else int(late[0]))
    transit = model.RegisterTransitMatrix((trips + service[:, None]).tolist())
    model.AddDimension(transit, int(late[0]), int(late[0]), False, "time")
    for at in range(1, len(trips)):
        index = manager.NodeToIndex(at)
        model.GetDimensionOrDie("time").CumulVar(index).SetRange(int(early[at]), int(late[at]))
        # Leaving a job out at a penalty lets the search start from a partial schedule.
        model.AddDisjunction([index], 10 * int(late[0]))

    def stop_when_complete():
        nodes = map(manager.NodeToIndex, range(1, len(trips)))
        if told and all(model.ActiveVar(node).Value() for node in nodes):
            model.solver().FinishCurrentSearch()

    model.AddAtSolutionCallback(stop_when_complete)
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.first_solution_strategy = (
        routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    )
    search.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    search.time_limit.FromMilliseconds(round(seconds * 1000))
    began = time.perf_counter()
    found = model.SolveWithParameters(search)
    took, routes = time.perf_counter() - began, []
    for vehicle in range(vehicles if found else 0):
        index, route = model.Start(vehicle), []
        while not model.IsEnd(index := found.Value(model.NextVar(index))):
            route.append(manager.IndexToNode(index) - 1)
        routes.append(route)
    return checked(problem, routes) if sum(map(len, routes)) == len(problem) else np.inf, took


def run_fsea(problem, vehicles, told, seconds, seed):
    fsea.solve(problem, target=len(problem))  # loads the compiled code
    began = time.perf_counter()
    options = {"target": vehicles if told else None, "time_limit": seconds, "seed": seed}
    return fsea.solve(problem, workers=1, **options).fleet_size, time.perf_counter() - began


SOLVERS = {"fsea": run_fsea, "PyVRP": run_pyvrp, "OR-Tools": run_ortools}


def measure(problems, vehicles, told, options):
    runs = pd.DataFrame(
        {"case": name, "solver": solver, "seed": seed}
        for name in problems
        for solver in options.solvers
        for seed in range(1 if solver == "OR-Tools" else options.seeds)
    )
    tasks = [
        {
            "solver": SOLVERS[solver],
            "given": (problems[name], int(vehicles[name]), told),
            "seed": seed,
        }
        for name, solver, seed in runs.itertuples(index=False)
    ]

    def one(solver, given, seed):
        return solver(*given, options.seconds, seed)

    runs[["fleet", "seconds"]] = list(run_all(one, tasks, label="told" if told else "equal time"))
    return runs


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=list(SOLVERS))
    parser.add_argument("--also", nargs=2, action="append", default=[], metavar=("JOBS", "TRAVEL"))
    options = parser.parse_args()
    ports = [case(port, containers=size, buffer=buffer, step=0) for port, size, buffer in PORTS]
    problems = {each.name: each.terminal.instance() for each in ports}
    problems |= {(own := fsea.Problem.from_files(*files)).name: own for files in options.also}

    # The peers need a fleet to start from: two more than a greedy schedule uses.
    start = {name: fsea.solve(each, iterations=0).fleet_size + 2 for name, each in problems.items()}
    equal = measure(problems, start, False, options)
    best = equal.groupby("case")["fleet"].min()
    told = measure(problems, best, True, options)
    told["missed"] = (told["fleet"] > told["case"].map(best)) | (told["seconds"] > options.seconds)
    told.loc[told["missed"], "seconds"] = options.seconds

    def by_solver(runs, column, summary):
        return runs.groupby(["case", "solver"])[column].agg(summary).unstack().loc[list(problems)]

    fleets = by_solver(equal, "fleet", lambda runs: " ".join(f"{n:.0f}" for n in runs))
    seconds = by_solver(told, "seconds", lambda runs: np.exp(np.log(runs).mean()))
    misses = by_solver(told, "missed", "sum").map(lambda n: f" ({n} missed)" if n else "")
    print(f"{hardware()}; {options.seconds:g} s a run.\n\nVehicles at equal time, by seed:\n")
    print(fleets[options.solvers].replace("inf", "none").to_markdown())
    print("\nSeconds to schedule the fleet (geometric mean; a miss counts as the limit):\n")
    table = (seconds.map("{:.3g}".format) + misses)[options.solvers]
    table.insert(0, "fleet", best.astype(int))
    print(table.to_markdown(disable_numparse=True) + "\n")
    pairs = equal.pivot(index=["case", "seed"], columns="solver", values="fleet")
    for peer in options.solvers[1:]:
        lead, ratio = (pairs[peer] - pairs["fsea"]).dropna(), seconds[peer] / seconds["fsea"]
        print(
            f"- Against {peer}, fsea uses fewer vehicles in {(lead > 0).sum()} runs, as many in "
            f"{(lead == 0).sum()} and more in {(lead < 0).sum()}. It reaches the fleet "
            f"{np.exp(np.log(ratio).mean()):.0f} times sooner (geometric mean; "
            f"{ratio.min():.2g} on {ratio.idxmin()}, its worst case)."
        )


if __name__ == "__main__":
    main()
