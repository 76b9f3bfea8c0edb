"""Mistakes that a student might make, for each lesson and exercise.

Each is (text of the solution, what stands in its place, words of the marker's reply).
"""

WRONG = {
    "01_problem": [
        [("due = 310", "due = 250", "two vehicles"), ("due = 310", "due = 370", "earliest")],
        [
            ("return routes", "return [list(slots)]", "after it is due"),
            ("return routes", "return routes[1:]", "carried 0 times"),
            ("return routes", "return routes + routes[:1]", "carried 2 times"),
            ("return routes", "return [[job] for job in slots]", "valid, but takes 60"),
            ("return routes", "return [[job - 1 for job in r] for r in routes]", "no job 0"),
            ("return routes", "return len(routes)", "list of routes"),
        ],
    ],
    "02_graph_and_ip": [
        [("3 + 2 + 1 + 1", "4", "slots"), ("3 + 2 + 1 + 1", "'7'", "A number")],
        [
            ("<= fleet", "<= 9", "may have 1"),
            ("<= fleet", "<= 1", "can be done"),
            ("]) <= 1", "]) == 1", "no solution"),
            ("into[v] == pulp", "into[v] <= pulp", "Not yet"),
            ("return model, z", "return model", "its variables"),
        ],
    ],
    "06_buffers": [
        [(" + metres / 4", "", "whole round trip")],
        [
            ("start <= due for", "True for", "after it is due"),
            ("starts, dues,", "starts, releases,", "will do"),  # it ignores the buffer
        ],
    ],
    "08_proof": [
        [
            ("capacity = 7", "capacity = 6", "more than"),
            ("capacity = 7", "capacity = 9", "smaller"),
        ],
        [
            ("return weights", "return dict.fromkeys(slots, 1)", "the best prove"),
            ("return weights", "return list(lighten(slots, gap, 20))[-1][1]", "the best prove"),
            ("return weights", "return dict.fromkeys(slots, 0)", "prove nothing"),
            ("return weights", "return list(found.x)", "dictionary"),
        ],
    ],
    "09_breakdowns": [
        [(">= 0.95", ">= 0.3", "enough on only"), ("min(n for", "min(n + 1 for", "smaller")],
        [("2 * 1.96", "1.96", "from end to end")],
        [
            ("routes[-1], down)", "routes[-1], [])", "is down while"),
            ("return routes", "return routes[:1]", "jobs that are given"),
            ("return routes", "return [sum(routes, [])]", "late after job"),
            ("return routes", "return [[(t + 1, j) for t, j in r] for r in routes]", "grid"),
            ("if not take", "if routes[-1] or not take", "valid, but"),  # one job for each
            ("return routes", "return len(routes)", "list of routes"),
        ],
    ],
    "10_simulation": [
        [
            ("-1 - buffer", "-1", "buffer of 1"),
            ("-1 - buffer", "-buffer", "your crane waits"),
            (" - sum(cycles)", "", "your crane waits"),
        ],
        [("count < 0.05", "count < 0.5", "chance of"), ("count < 0.05", "count < 0.01", "fewest")],
        [("300 *", "5 *", "300 s")],
    ],
    "11_your_terminal": [
        [
            ("max(0, below - step)", "below - step", "runs flat"),  # it charges beyond full
            ("max(0, below - step)", "below - min(0, step)", "will do"),  # it never charges
            ("return deepest", "return below", "runs flat"),
        ],
        [
            (', ("Press", "Dispatch", 0.5)', "", "The solver says"),
            ('"Dispatch", 0.5', '"Dispatch", 9', "under 1"),
            ('"Dispatch"', '"Canteen"', "Canteen"),
        ],
    ],
    "12_verdicts": [
        [
            (" and outcomes[without] != holds", "", "the answer is"),
            ("without in outcomes and outcomes[without]", "outcomes.get(without)", "the answer is"),
        ],
        [("not any", "not all", "readings=2"), ("min(ours) <= paper", "paper", "ships=2")],
    ],
}
