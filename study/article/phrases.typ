// The phrases that are built from results. facts.py supplies the facts.

#let facts = json(bytes(sys.inputs.facts))
#let (params, paper, claims, contest, proofs) = facts

// Numbers

#let number(value) = {
  let digits = if calc.abs(value) < 1 { 2 } else if calc.abs(value) < 10 { 1 } else { 0 }
  let rounded = calc.round(value, digits: digits) + 0 // so that there is no −0
  str(rounded).replace(regex("\B(\d{3})$"), last => "," + last.text)
}
#let count(value, noun) = [#number(value) #noun#if value != 1 [s]]
#let listed(items) = items.map(each => [#each]).join(", ", last: " and ")
#let between(low, high) = {
  if low == none [up to #number(high)]
  else if high == none [from #number(low)]
  else if number(low) == number(high) { number(low) }
  else [#number(low) to #number(high)]
}
#let extent(values) = between(calc.min(..values), calc.max(..values))

// Claims, by their names in results/claims.csv

#let rows(name) = claims.at(name).filter(row => row.holds != none)
#let verdict(name) = claims.at(name).first().verdict
#let judged(verdict) = claims.values().filter(rows => rows.first().verdict == verdict).len()
#let under(name, reading) = rows(name).find(row => row.reading == reading)
#let spread(row) = {
  number(row.ours)
  if number(row.low) != number(row.high) [ #box[(#between(row.low, row.high))]]
}
#let ours(name, reading: "default") = {
  let row = under(name, reading)
  if row == none [(not run)] else { spread(row) }
}
// Our central figures, over all the readings or those that have or lack a change.
#let across(name, with: "", without: none) = {
  let chosen = rows(name).filter(row => with in row.reading)
  if without != none { chosen = chosen.filter(row => without not in row.reading) }
  if chosen == () [(not run)] else { extent(chosen.map(row => row.ours)) }
}
#let held(name) = [#rows(name).filter(row => row.holds).len() of #rows(name).len()]
#let stands(name) = {
  let said = emph(verdict(name))
  if verdict(name) == "depends on the reading" [#said, and holds under #held(name) readings] else [is #said]
}
#let inks = (
  "reproduced": rgb("#00694c"),
  "depends on the reading": black,
  "not reproduced": rgb("#b04a00"),
  "not testable": luma(100),
)

// A sentence of the page of verdicts, whose only markup is a bold lead.
#let quoted(markdown) = {
  let (_, lead, rest) = markdown.replace("'", "’").split("**")
  strong(lead) + rest
}
