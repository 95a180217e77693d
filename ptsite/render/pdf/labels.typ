// A4 sheets of 3 × 7 labels of 63.5 × 38.1 mm, such as Avery L7160.

#import "style.typ": *

#show: typeface
#set page(paper: "a4", margin: (left: 7.25mm, right: 7.25mm, top: 15.15mm, bottom: 0mm))

#let sticker(above, main, below) = block(width: 63.5mm, height: 38.1mm, inset: (x: 4mm, y: 3mm), layout(room => {
  let body(size) = {
    set text(size)
    set par(leading: 0.4em, spacing: 0.6em)
    par(text(0.75em, fill: colours.quiet, rich(above)))
    par(text(1.15em, weight: "bold", rich(main)))
    par(rich(below))
  }
  // The type shrinks until all fits, the longest word too.
  let word = (main + " " + below).split().sorted(key: one => one.len()).last()
  let overflows(size) = (
    measure(body(size), width: room.width).height > room.height
      or measure(text(1.15 * size, weight: "bold", word)).width > room.width
  )
  let size = 11pt
  while size > 2pt and overflows(size) { size *= 0.93 }
  block(width: 100%, height: room.height, align(horizon, body(size)))
}))

#for sheet in data.stickers.chunks(21) {
  pagebreak(weak: true)
  grid(columns: (63.5mm,) * 3, rows: 38.1mm, column-gutter: 2.5mm, ..sheet.map(one => sticker(..one)))
}
