// Lays out each kind of block.

#import "style.typ": colours, rich, ruled-table, tone-fill, tone-ink
#import "chart.typ": draw, legend
#import "prose.typ": markdown

#let small(body) = text(7.5pt, fill: colours.quiet, body)
#let toned(tone, body) = if tone in tone-ink { text(fill: tone-ink.at(tone), body) } else { body }

#let data-table(it) = {
  let count = it.columns.len()
  let kinds = it.columns.map(column => column.kind)
  let cells = it.cells.zip(it.tones).map(((cell, tone)) => table.cell(breakable: false, toned(tone, rich(cell))))
  block(sticky: true, above: if it.compact { 7pt } else { 11pt }, below: 4pt, text(if it.compact { 8pt } else { 9pt }, weight: "bold", rich(it.caption)))
  block(above: 0pt, below: 8pt, breakable: it.cells.len() > 16 * count or it.cells.any(cell => type(cell) == str and cell.len() > 120), {
    set text(it.size * 1pt)
    set par(leading: 0.45em)
    // A line must not break inside a unit.
    show regex("\\[[^\\]]{1,16}\\]|\\S{1,6}/\\S{1,12}"): box
    ruled-table(
      columns: it.columns.map(column => column.width * 1fr),
      inset: (x, _) => (
        x: if kinds.at(x) == "mark" { 0pt } else { 0.35em },
        y: if it.compact { 0.29em } else { 0.36em },
        ..if x > 0 and kinds.at(x - 1) == "number" and kinds.at(x) in ("text", "prose") { (left: 1em) },
      ),
      align: (x, y) => (number: right, mark: center).at(kinds.at(x), default: left) + if y == 0 { bottom } else { top },
      fill: (x, y) => if y == 0 { colours.panel } else {
        tone-fill.at(it.tones.at((y - 1) * count + x, default: ""), default: none)
      },
      table.header(..it.columns.map(column => if column.turned {
        rotate(-90deg, reflow: true, box(rich(column.heading)))
      } else { strong(rich(column.heading)) })),
      ..if it.footnote == "" { cells } else {
        // The note and the last row make one footer, so that the note is never alone on a page.
        let last = calc.max(cells.len() - count, 0)
        let note = table.cell(
          colspan: count, align: left, fill: none, stroke: (bottom: none), inset: (x: 0pt, top: 5pt, bottom: 0pt),
          small(rich(it.footnote)),
        )
        (..cells.slice(0, last), table.footer(repeat: false, ..cells.slice(last), note))
      },
    )
  })
}

// Titles, legends, plots and captions each have a row, so that the plots stand level.
#let figure-row(it) = block(breakable: false, above: if it.compact { 7pt } else { 10pt }, below: 6pt, {
  let row(cell) = it.figures.map(cell) + ([],) * (it.columns - it.figures.len())
  // A second chart without a title shares that of the first, and its legend.
  let shared(cell) = if it.figures.last().title == "" {
    (grid.cell(colspan: it.columns, cell(it.figures.first())),)
  } else { row(cell) }
  let has(test) = it.figures.any(test)
  grid(
    columns: (1fr,) * it.columns, column-gutter: 5mm, row-gutter: 5pt,
    ..if has(one => one.title != "") { shared(one => text(if it.compact { 8pt } else { 9pt }, weight: "bold", rich(one.title))) },
    ..if has(one => one.chart.legend != ()) { shared(one => legend(one.chart)) },
    ..row(one => figure(alt: one.description, outlined: false, pdf.artifact(align(left, draw(one.chart, one.square, it.compact))))),
    ..if has(one => one.caption != "") { row(one => par(leading: 0.45em, small(rich(one.caption)))) },
  )
})

#let layouts = (
  table: data-table,
  figures: figure-row,
  tiles: it => block(breakable: false, sticky: true, grid(
    columns: (auto,) * it.facts.len(), column-gutter: 1fr, inset: 5pt,
    fill: (x, _) => tone-fill.at(it.facts.at(x).last(), default: none),
    stroke: (y: 0.3pt + colours.grid),
    ..it.facts.map(((label, value, tone)) => toned(tone)[#text(7.5pt, rich(label)) \ #strong(rich(value))]),
  )),
  facts: it => block(breakable: it.compact or it.facts.len() > 4, {
    set text(8pt) if it.compact
    set par(leading: 0.45em) if it.compact
    grid(
      columns: (if it.compact { 28mm } else { 38mm }, 1fr), column-gutter: 3mm, row-gutter: if it.compact { 5pt } else { 8pt },
      ..it.facts.map(((label, value, _)) => (text(fill: colours.quiet, rich(label)), [#rich(value)])).flatten(),
    )
  }),
  paragraph: it => par(rich(it.text)),
  heading: it => block(sticky: true, strong(rich(it.text))),
  notice: it => block(width: 100%, inset: 7pt, fill: tone-fill.at(it.tone, default: colours.panel), rich(it.text)),
  bullets: it => list(..it.items.map(item => [#rich(item)])),
  prose: it => markdown(it.tree),
)

#let blocks(items) = for item in items { layouts.at(item.kind)(item) }
