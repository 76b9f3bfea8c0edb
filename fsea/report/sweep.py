"""The report on a sweep."""

import pandas as pd

from fsea.planning import levers
from fsea.planning.sweeps import Sweep
from fsea.report.page import Section, assumptions, page, picture
from fsea.report.plots.planning import fleet_against


def sweep_page(sweep: Sweep) -> str:
    today = sweep.solutions[sweep.current]
    table = pd.DataFrame(
        {
            levers.LEVERS[sweep.over]: f"{value:g}{' (today)' if found is today else ''}",
            "vehicles": found.fleet_size,
            "change": f"{found.fleet_size - today.fleet_size:+}".replace("+0", ""),
            "at least": "" if found.lower_bound is None else found.lower_bound,
            "proved minimal": ("yes" if found.optimal else "no") + "*" * bool(sweep.caveats[value]),
        }
        for value, found in sweep.solutions.items()
    )
    text = [
        f"Today: {today.verdict}",
        "Every fleet has a checked schedule, and no fleet below its lower bound can do the work.",
    ]
    if caveat := next(filter(None, sweep.caveats.values()), ""):
        text[1] = f"Every fleet has a checked schedule. A row with * has a bound too{caveat}."
    sections = [
        Section(f"The fleet against {sweep.over}", text, [picture(fleet_against, sweep)], table),
        assumptions(today.problem, levers.meaning(today.problem, sweep.over)),
    ]
    return page(today.problem, "What would save a vehicle?", sweep.verdict, sections)
