#import "style.typ": *
#import "blocks.typ": blocks

#show: frame

#let tests = data.tests
#let front(size) = {
  set text(size)
  align(center, {
    text(2.7em, weight: "bold", fill: colours.navy, data.labels.certificate)
    v(1.2em)
    // The sentence needs a subject whose gender is known.
    par(data.labels.laboratory)
    par(leading: 0.4em, text(1.8em, weight: "bold", data.name))
    par(text(fill: colours.quiet, data.address))
    v(0.8em)
    par(data.labels.took_part)
    par(leading: 0.4em, text(1.45em, weight: "bold", data.title))
    par(rich(data.round))
    v(0.8em)
    par(data.labels.in_tests)
    if tests.len() <= 12 { par(tests.join(linebreak())) } else {
      par(text(0.85em, tests.join("; ")))
    }
  })
}

#letterhead
// The front is one page, however many tests there are: the type shrinks until they fit.
#block(height: 1fr, width: 100%, layout(room => {
  let size = 12pt
  while size > 2pt and measure(front(size), width: room.width).height > room.height - 6mm { size *= 0.93 }
  block(width: 100%, height: room.height, align(horizon, front(size)))
}))
#line(length: 100%, stroke: 0.4pt + colours.muted)
#grid(
  columns: (1fr, 48mm), gutter: 5mm, align: (top, bottom + center),
  blocks(data.facts),
  [#line(length: 100%, stroke: 0.4pt + colours.muted) #v(-7pt) #text(8.5pt, fill: colours.quiet, data.signatory)],
)
#block(above: 14pt, text(8.5pt, fill: colours.quiet, if data.link == none { data.labels.no_claim } else {
  grid(
    columns: (24mm, 1fr), gutter: 5mm, align: horizon,
    image(bytes(data.qr), format: "svg", width: 24mm, alt: data.link),
    [#data.labels.verify \ #link(data.link, text(7.5pt, font: "DejaVu Sans Mono", data.link)) #parbreak() #data.labels.no_claim],
  )
}))
#pagebreak()

#heading(data.labels.annex)
#block(above: 10pt, text(fill: colours.quiet)[#data.name · #data.title])
#blocks(data.annex)
#end-mark
