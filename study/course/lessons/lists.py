"""A problem as the lessons write it: plain dictionaries, with jobs counted from 1."""

from pathlib import Path

from fsea.problem.model import Problem

Slots = dict[int, list[int]]
Gaps = dict[tuple[int, int], int]


def slots_and_gaps(problem: Problem) -> tuple[Slots, Gaps]:
    """When each job may start, and the least time from one pickup to the next, in ticks."""
    windows = zip(problem.release.tolist(), problem.due.tolist(), strict=True)
    slots = [list(range(release, due + 1, problem.step)) for release, due in windows]
    gaps = (
        problem.duration[:, None] + problem.empty[problem.destination][:, problem.origin]
    ).tolist()
    jobs = range(1, len(problem) + 1)
    return (
        dict(zip(jobs, slots, strict=True)),
        {(job, other): gaps[job - 1][other - 1] for job in jobs for other in jobs},
    )


def three_jobs(root: Path) -> Problem:
    """The paper's Fig. 1, with times of our own."""
    folder = root / "instances" / "figures"
    return Problem.from_files(folder / "three-jobs.csv", folder / "travel.csv", step=60)
