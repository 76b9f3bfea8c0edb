// The look of the article, and its limit.

#let most-pages = 8

#let report(body) = {
  set document(title: "[Re] Evolutionary fleet sizing", author: "The fsea contributors", date: none)
  set page("a4", margin: (x: 2.4cm, top: 2.1cm, bottom: 2.3cm), numbering: "1")
  set text(font: "Libertinus Serif", size: 10.5pt, lang: "en", region: "gb")
  set par(justify: true, leading: 0.6em, spacing: 1em)
  set heading(numbering: "1.1")
  set math.equation(numbering: "(1)")
  set table(stroke: none, inset: (x: 4pt, y: 2.6pt))
  show heading: set block(above: 1.3em, below: 0.7em)
  show heading.where(level: 1): set text(size: 13pt)
  show heading.where(level: 2): set text(size: 11pt)
  show table: set text(size: 9pt)
  show table: set par(justify: false, leading: 0.45em)
  show figure: set block(spacing: 1.4em)
  show table.cell.where(y: 0): strong
  show figure.where(kind: table): set figure.caption(position: top)
  show figure.caption: it => align(left, text(size: 9pt, it))
  body
  context {
    let pages = counter(page).final().first()
    assert(pages <= most-pages, message: str(pages) + " pages, and the limit is " + str(most-pages))
  }
}

#let ruled(columns, align, header, rows) = table(
  columns: columns,
  align: align,
  fill: (_, y) => if calc.even(y) and y > 0 { luma(245) },
  table.hline(stroke: 0.7pt),
  table.header(..header),
  table.hline(stroke: 0.4pt),
  ..rows.flatten(),
  table.hline(stroke: 0.7pt),
)

// The height is fixed, so that a redrawn figure does not move the pages.
#let picture(name, height, caption) = figure(
  image("/figures/" + name + ".pdf", width: 100%, height: height, fit: "contain"),
  caption: caption,
  placement: auto,
)
