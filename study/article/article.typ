// The article's text. No result is typed here: a sentence takes its numbers and its verdict from
// phrases.typ, and reads true whichever they are.

#import "layout.typ": *
#import "phrases.typ": *
#show: report

#let static = paper.claims.against_ip
#let status(name) = contest.status.at(name, default: 0)
#let wins(name) = contest.better.at(name, default: 0)
#let by-default = claims.keys().map(name => under(name, "default")).filter(row => row != none)

#text(size: 9pt, fill: luma(80))[REPLICATION REPORT · OPERATIONS RESEARCH]
#block(par(justify: false, text(size: 17pt, weight: "bold")[
  [Re] Evolutionary fleet sizing in static and uncertain environments with shuttle transportation tasks
]))

The fsea contributors \
#text(size: 9pt)[
  A replication of Kavakeb, Nguyen, Yang and Jenkinson (2016) [1], who had no part in it. This
  report has not been peer reviewed.
]

#if contest.cases < static.cases or params.fsea.runs < paper.setup.runs {
  block(stroke: inks.at("not reproduced"), inset: 6pt, width: 100%)[
    *Reduced scale.* This copy rests on #count(params.fsea.runs, "run") of each of #contest.cases
    cases, where the paper has #paper.setup.runs of #static.cases. Its verdicts mean little.
  ]
}

#let main-claims = (
  buffer_saves: [that a buffer saves vehicles],
  frequent_failures_matter: [that frequent breakdowns call for more vehicles],
  rare_failures_hardly_matter: [that rare breakdowns hardly matter],
  fleet_without_buffer: [the fleet that port A needs without a buffer],
  finds_the_optima: [how often FSEA finds the optimum],
  learning_saves: [the vehicle that adaptive learning saves],
  same_fleet: [the agreement with a simulation],
  wins: [the count of wins over CPLEX],
)
#let among(kind) = {
  let phrases = main-claims.pairs().filter(pair => verdict(pair.first()) == kind).map(array.last)
  if phrases != () [, including #listed(phrases)]
}

#block(fill: luma(245), inset: 9pt)[
  *Abstract.* The paper sizes the vehicle fleet of a container terminal with an evolutionary
  algorithm, FSEA, and extends it to breakdowns by Monte Carlo sampling. We rebuilt the algorithm,
  its benchmarks and its test cases from the text, and judged #claims.len() results by stated rules,
  over many ships and several readings of the text. All but the default reading were tried with the
  paper's numbers in view. We reproduce #judged("reproduced")#among("reproduced").
  The reading decides #judged("depends on the reading")#among("depends on the reading").
  We do not reproduce #judged("not reproduced")#among("not reproduced").
  We cannot test #judged("not testable")#among("not testable").
  We also add lower bounds that can be checked in integer arithmetic, and prove the minimum fleet of
  #proofs.grid.proved of our #proofs.grid.cases cases. By the default reading our FSEA ends
  #count(proofs.excess.mean, "vehicle") above it on average. These verdicts are on a reconstruction:
  the authors' code, cases and simulator are not published with the paper.
]

= The problem and the paper

Quay cranes discharge a ship, and vehicles carry its containers, one at a time, to the stacks. Under
each crane is a buffer for $n$ containers. If the crane is never to wait, container $i$ must be
picked up between its release $a_i$ and the release $a_(i+n)$ of the container that would overfill
the buffer. A pickup may start every #paper.setup.step seconds within that window. How few vehicles
can do all the jobs on time?

The paper's benchmark is the integer programme (IP) of Vis, de Koster and Savelsbergh [2], solved by
CPLEX. It has a node for each job and start, and an arc wherever one can follow another, and it seeks
the fewest paths that visit every job once. FSEA evolves a population of such sets of paths. Its
_local search_ tries to empty one chosen vehicle into the others. Its _mutation_ moves jobs among the
others to make room. Its _adaptive learning_ remembers the jobs that would not move, and chooses
another vehicle when only those are left.

Three variants deal with uncertainty. MC1 adds to a schedule's fleet the mean number of extra
vehicles that would cover its jobs under random breakdowns. MC2 averages FSEA's fleet over random
crane cycle times, and MC12 does both. The paper validates MC12 against a simulation of two real
ports, A and B. Below, Roman numerals and "Fig." refer to the paper.

= Method

*What we rebuilt.* All is written in Python from the published text. The cases come from the paper's
distances (Table I) and cycle times (Table II): #contest.cases combinations of a port, its working
cranes, #extent(params.cases.containers) containers and a buffer of #extent(params.cases.buffers).
FSEA has a population of #params.evolution.population, $beta = #params.evolution.patience$ and
$gamma = #params.evolution.memory_size$, and runs #params.fsea.runs times on each case for at most
#number(params.evolution.generations) generations. The uncertain scenarios have
#params.breakdowns.generations generations, #params.breakdowns.replications replications of the
breakdowns in each fitness, and #params.breakdowns.draws draws of the cycle times.

*What we replaced.* CBC stands in for CPLEX. A cap of #number(params.ip.most_arcs) arcs and a limit
of #params.ip.time_limit s stand in for running out of memory. A sign test replaces the Mann–Whitney
test, since the solver has one time for each case. The simulator is our own discrete-event model,
written from the paper's description. Our times were taken on #contest.hardware\; the paper's on a
#paper.setup.hardware.

*How a claim is judged.* A _ship_ is one draw of cycle times and destinations. The paper's ships are
unknown, so one run of ours can neither confirm nor refute one of its numbers, and we draw many. Our
figure is the median ship's, and our _spread_, given in brackets, runs from the least ship to the
greatest. A share or a count is taken over all ships, and its spread is the central 95% of
#params.claims.resamples resamples of them. Each claim has a range that would confirm it, and one of
three rules:

- _within_, for a number from one ship or one set of ships: our spread reaches the range;
- _typical_, for a general statement: our central figure lies in it;
- _throughout_, for an effect that is said to be real or always there: all our spread lies inside it.

A claim is _reproduced_ if it holds under every reading that we ran for it, _not reproduced_ if it
holds under none, and otherwise _depends on the reading_. It is _not testable_ if no run of ours can
decide it. The rules were written before the final runs, but after trial runs of most readings.

= Readings of the text

Where the paper is silent or ambiguous we had to choose, and `docs/readings.md` lists the choices
with their reasons. @readings has those of which we ran both sides. The default came first. *The
others were tried with the paper's numbers in view.* They are therefore a study of sensitivity: that
one of them fits shows that the text leaves room for a result, and not that the authors worked that
way. Under the default reading alone, #by-default.filter(row => row.holds).len() of the
#by-default.len() claims that we ran under it hold.

#let reading(place, default, change, other) = {
  let moved = facts.switches.at(change, default: (tried: 0, gained: 0, lost: 0))
  (place, default, [_#change:_ #other], ..(moved.tried, moved.gained, moved.lost).map(str))
}
#figure(
  ruled(
    (auto, 1fr, 1.25fr, auto, auto, auto),
    (left, left, left, right, right, right),
    ([Place], [The default], [The other reading], [Tried], [Gains], [Losses]),
    (
      reading([IV-C], [Every gene is drawn on its own, and the result is repaired.], "constructive",
        [each job draws a successor that no other has claimed.]),
      reading([V-B], [A job is uncovered if a breakdown overlaps its loaded trip.], "pickup",
        [only if its vehicle is down when it should start.]),
      reading([VI-A], [Containers go to the blocks in random order.], "in turn",
        [each crane fills one block, and then the next.]),
      reading([Table III], [FSEA "finds" an optimum if every run does.], "in any run",
        [one is enough.]),
      reading([VII-F], [The rival operators replace local search and learning.], "rivals alone",
        [they replace FSEA's mutation too.]),
      reading([Fig. 8], [No default; counted from low disruption.], "high disruption",
        [the other level of VIII-B.]),
      reading([VIII-E], [Discharge ends when the last crane stops.], "last delivery",
        [when the last load arrives.]),
    ),
  ),
  caption: [
    The readings. _Tried_ counts the claims that were run with and without the change, all else
    alike. _Gains_ and _losses_ count those that it made hold, or fail, in at least one such pair.
    Not every combination was run.
  ],
) <readings>

The paper is also at odds with itself.

#if not rows("early_fleet").any(row => row.reading == "default" and row.holds) [- #quoted(facts.start)]
- #quoted(facts.table4)

= Findings

@verdicts, at the end, has every claim. This section follows the paper's main lines of argument.

== FSEA against the integer programme

The paper's headline is that FSEA outperforms CPLEX in #static.fsea_better of #static.cases cases.
By its rules FSEA wins wherever the solver returns nothing, and CPLEX solved #static.ip_solved. By
the same rules our FSEA wins #wins("fsea") of #contest.cases, and CBC #wins("ip"). But CBC proves
#status("proved") cases and never sees the #status("too large") above our cap, so the count follows a
limit that we chose (@cap). Against a solver that proved every case, our FSEA could win at most
#contest.if_all_were_proved. The claim #stands("wins"). Nor can we test the times and the reach
of two other programs on another machine. We can only ask whether the solver is the faster in most
rows of Table IV, as it is there. CBC is the faster in #across("solver_is_faster")% of ours,
so that claim
#stands("solver_is_faster").

#picture("wins_by_cap", 5.6cm)[
  The cases that FSEA wins, as the cap on the size of the integer programme rises.
] <cap>

The quality of FSEA's fleets can be tested without CPLEX, against the minima of @proof. The paper
finds the optimum in #static.found_optima of #static.ip_solved small cases, or
#number(100 * static.found_optima / static.ip_solved)%. On the cases under our cap, our percentage is
#ours("finds_the_optima") by default, and #across("finds_the_optima") over all readings. The claim
#stands("finds_the_optima"). On ships of #extent(params.large.containers) containers, our FSEA's best
fleet exceeds the best known by #ours("large_is_optimal"), and the claim
that those fleets are optimal #stands("large_is_optimal").

#let probe(name) = number(contest.probes.at(name).mean)
Two probes ask what limits our FSEA. From the #params.fsea.probes.reading start, #probe("FSEA")% of
its runs on the small cases reach the minimum. With #number(params.fsea.probes.generations)
generations #probe("more generations")% do, and with a move that swaps the tails of two routes,
#probe("tail swaps")%. Each probe has only #contest.probes.at("tail swaps").size runs, so they are
pointers and no more.

== Buffers

#let buffer = paper.claims.buffer
The claim that the fleet falls as the buffer grows #stands("buffer_saves") (@buffers). The paper
does not say how many cranes work in its example, and our numbers are for all of a port's. A buffer of
#buffer.buffers.last() saves #ours("buffer_saves") vehicles, taking on each ship the port and size at
which it saves fewest. For port #buffer.port with #buffer.containers containers, the paper gives
#buffer.fleets.first() vehicles without a buffer. Our proved minimum is #ours("fleet_without_buffer")
by default, and #ours("fleet_without_buffer", reading: "in turn") with the blocks filled in turn; the
claim #stands("fleet_without_buffer"). At a buffer of #buffer.buffers.last() the paper gives
#buffer.fleets.last() and we find #ours("fleet_with_buffer"), so that claim
#stands("fleet_with_buffer").

#picture("fig06_proved", 10.5cm)[
  The paper's Fig. 6 on our cases, for each number of quay cranes (QC): FSEA's mean fleet, the
  smallest that we found on the paper's grid of start times, and the smallest without that grid.
] <buffers>

== What FSEA's parts are worth

The paper reports that a standard mutation or a crossover, in place of its own operators, needs
#paper.claims.operators.vehicles.map(str).join(" or ") more vehicles. It does not name its
cases; we take #extent(params.ablations.design.containers) containers and a buffer of
#extent(params.ablations.design.buffers). Our rivals need
#across("rivals_need_more", without: "alone") more if they keep FSEA's mutation. Alone, they need
#ours("rivals_need_more", reading: "rivals alone") more from a random start, and
#ours("rivals_need_more", reading: "constructive + rivals alone") from a constructive one. The claim
#stands("rivals_need_more").

Adaptive learning is said to save at least #count(paper.claims.learning.at_least, "vehicle"). Ours
saves #ours("learning_saves") on the median ship and #number(facts.learning.with_mutation) on
average, and the claim #stands("learning_saves"). Without FSEA's mutation, learning saves
#number(facts.learning.without) on average, and merely choosing another vehicle in every generation,
with no memory, saves #number(facts.learning.without_memory).
#let matters = facts.learning.without >= paper.claims.learning.at_least
#if matters and verdict("learning_saves") == "not reproduced" [
  So mutation and learning stand in for each other. Our mutation drops any vehicle that it empties;
  if the authors' does less, that would explain their result. This is a conjecture.
]

== Breakdowns and random cycle times

#let fleets = claims.keys().filter(name => "static_fleet" in name and rows(name) != ()).map(verdict)
@five sets our Table V beside the paper's. Of the #fleets.len() static fleets that we ran, our spread
reaches the paper's in #fleets.filter(each => each == "reproduced").len() under every reading, and in
#fleets.filter(each => each == "not reproduced").len() under none. Varying the cycle times moves the
fleet by
#across("cycle_times_hardly_matter") vehicles across the readings, and the claim that they hardly matter
#stands("cycle_times_hardly_matter"). Rare failures add #across("rare_failures_hardly_matter"), and
the like claim for them #stands("rare_failures_hardly_matter"). That frequent failures call for more
vehicles #stands("frequent_failures_matter").

#let added(port) = {
  let name = "added_vehicles_" + port
  let claim = claims.at(name).first()
  [
    At port #port the paper adds #between(claim.accept_from, claim.accept_to) vehicles. We add
    #across(name, without: "pickup") if a breakdown uncovers the whole trip, and
    #across(name, with: "pickup") if only the pickup; the claim #stands(name).
  ]
}
How many more is a sharper test. #added("A") #added("B") The paper also argues that sampling guides
FSEA to more robust schedules. Among equal fleets on fresh breakdowns, MC1’s schedule needs
#across("sturdier_schedules") fewer added vehicles than FSEA's, at the level of disruption where it
gains less. That claim #stands("sturdier_schedules").

#figure(
  ruled(
    facts.table5.first().len(),
    (x, _) => if x < 3 { left } else { right },
    facts.table5.first().keys(),
    facts.table5.map(row => row.values().map(str)),
  ),
  caption: [
    Fleets under low and high disruption, by the default reading, with standard deviations over the
    draws. The paper does not give the cranes and buffer of its Table V; we take
    #params.scenarios.cranes.A cranes at port A, #params.scenarios.cranes.B at B, and a buffer of
    #params.scenarios.buffer. FSEA and MC1 are one ship each, and ours is not the paper's.
  ],
  placement: auto,
) <five>

== MC12 against a simulation

#let simulated = paper.claims.simulation
We take as the simulation's fleet the smallest whose mean discharge time is within
#number(100 * params.claims.flat)% of the least (@simulation). The claim that this time falls and
then levels off #stands("curves_level_off"). The paper finds that MC12 gives the same fleet in
#simulated.identical of #simulated.scenarios scenarios. We find #across("same_fleet") in
#simulated.scenarios across the readings, and the claim #stands("same_fleet"). In the paper MC12’s fleet
is never the larger. Ours is the larger in #across("never_higher", without: "last delivery") of our
scenarios if the discharge ends when the last crane stops, and in
#across("never_higher", with: "last delivery") if it ends with the last delivery; that claim
#stands("never_higher"). The largest difference between the two fleets' discharge times is
#across("minutes_apart") minutes across the readings, where the paper has under
#simulated.minutes_apart_under.

#picture("fig09", 13cm)[
  The paper's Fig. 9 from our simulator, by the default reading: the mean discharge time of
  #count(params.simulation.replications, "ship"), under low and high disruption.
] <simulation>

= Proofs of the minimum <proof>

The paper knows the optimum only where CPLEX finishes. To judge FSEA everywhere, we wrote a solver
that ends with both a schedule and a proof that fewer vehicles cannot do the jobs.

*The certificate.* Give each job $j$ an integer weight $w_j$. Let $C > 0$ be at least the total weight
of any sequence of jobs that one vehicle could carry on time. Then every schedule has
$ "vehicles" >= ceil((sum_j w_j) / C). $ <bound>
Each job lies on exactly one route, so the routes' weights add up to $sum_j w_j$, and none exceeds
$C$. The weights and $C$ are the certificate. A schedule that meets @bound with equality is optimal.

*Checking it.* One pass through time confirms $C$. For each place it keeps the most weight that a
vehicle waiting there can have collected. It lets a vehicle repeat a job, and may round empty runs
down; both favour the vehicle, so neither can let a false bound through. This checker and that of the
schedule work in exact integers, and use no code of the solver. For a proof of this kind, a reader
need trust only them and the code that reads the case.

*Finding it.* The best weights are the dual of a linear programme over routes. We approach them by
gradient steps on a smoothed longest path, in a network that has a few arcs for each start time where
the paper's has one for each pair. If every start is fixed, a maximum matching gives the optimum and
its weights at once. A ruin-and-recreate search lowers the fleet until it meets the bound.

#let proved(kind) = {
  [#kind.proved of #kind.cases]
  if kind.gap > 0 [, and the gap is at most #count(kind.gap, "vehicle")]
}
*What it shows.* Of the cases on the paper's grid we prove #proved(proofs.grid), with a certificate
for #proofs.by_certificate. The median solve takes #number(proofs.seconds.median) s on one core, and
the longest #number(proofs.seconds.max) s. Our fleet equals CBC's in #proofs.as_cbc of the
#status("proved") cases that CBC proves. Of the large ships we prove #proved(proofs.large). On the
proved cases of the grid, #number(proofs.excess.none)% of our FSEA's runs reach the minimum, by the
default reading. The mean excess is #count(proofs.excess.mean, "vehicle"), and the largest
#proofs.excess.most. The certificate needs no grid, so we also solved each case with free start
times. There we prove #proved(proofs.free). Free starts give a smaller fleet in
#count(proofs.grid_costs.cases, "case"), by up to #count(proofs.grid_costs.most, "vehicle").

= Limits

- *"Not reproduced" does not mean wrong.* We test our FSEA on our ships. A detail that the text leaves
  out may account for any difference, and we had no code or cases to check a reading against.
- *CBC is not CPLEX,* and our machine is not the authors'. No comparison of times or of reach carries
  over to theirs.
- *Our simulator is not the authors'.* It has a dispatch rule of our own, and no traffic. It keeps a
  load aboard during a repair, which favours the _pickup_ reading. They tested theirs against the
  ports' data, which we lack, so ours is the weaker evidence, and its speed says little of theirs.
- *The rules and readings are ours, and were not blind.* More readings or more ships make a match
  likelier, and a spread over few ships can miss a value that is possible but rare. The claims are
  neither independent nor of equal weight, so their tally is no score.
- *Figs. 6 to 9 were not digitised.* We test what the text says of them, and do not use the
  detailed results to which the paper's footnotes link.
- *The proofs are of the model:* vehicles that are alike and carry one load at constant speeds, with
  no congestion and no waiting at the stacks.

Three things from the authors would narrow these limits most: the code that makes FSEA's first
population, the rule by which a breakdown uncovers a job, and the job list of any one case. With the
last, a fleet of theirs could be set against its proved minimum.

= Repeating this work

In the repository, `make paper` runs every experiment and writes this report, with its numbers and
figures. `make reproduce` does the same at a reduced scale. The seeds and budgets are in
`params.yaml`; only the times, and what CBC reaches within its limit, depend on the clock.
`results/verdicts.md` has each claim under each reading, and the likeliest causes of the differences.
`fsea check` verifies any certificate in `results/proofs/` without solving anything.

#heading(numbering: none)[References]

#enum(numbering: "[1]", spacing: 0.6em)[
  S. Kavakeb, T. T. Nguyen, Z. Yang and I. Jenkinson. Evolutionary fleet sizing in static and uncertain
  environments with shuttle transportation tasks – the case studies of container terminals. _IEEE
  Computational Intelligence Magazine_ 11(1), 55–69, 2016.
  #link("http://researchonline.ljmu.ac.uk/id/eprint/1851/")
][
  I. F. A. Vis, R. M. B. M. de Koster and M. W. P. Savelsbergh. Minimum vehicle fleet size under
  time-window constraints at a container terminal. _Transportation Science_ 39(2), 249–260, 2005. We
  follow the account of it in [1].
]

#let verdict-row(name) = {
  let claim = claims.at(name).first()
  let says = claim.claim.replace("'", "’")
  let mark = text(fill: inks.at(claim.verdict), claim.verdict.replace(" on the reading", ""))
  if rows(name) == () { return (claim.where, table.cell(colspan: 5, says), mark) }
  let measure = text(fill: luma(90), [#claim.measure.replace("'", "’")\; #emph(claim.rule)])
  let default = if under(name, "default") == none [–] else { ours(name) }
  let accepted = between(claim.accept_from, claim.accept_to)
  if claim.rule == "throughout" and claim.accept_to == none { accepted = [above #claim.accept_from] }
  (claim.where.replace(", ", ",\n"), [#says \ #measure], accepted, default, across(name), held(name), mark)
}
#show figure: set block(breakable: true)
#show table: set text(size: 8pt)
#set page(margin: (x: 1.5cm, top: 1.7cm))
#figure(
  ruled(
    (1.35cm, 1fr, auto, 2.25cm, auto, auto, auto),
    left,
    ([Where], [The claim, its measure and its rule], [Accepted], [By default],
      [All readings], [Holds], [Verdict]),
    claims.keys().map(verdict-row),
  ),
  caption: [
    The paper's results. _All readings_ is the range of our central figures, and _holds_ counts the
    readings under which the rule is met.
  ],
) <verdicts>
