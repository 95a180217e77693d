// Lessons on paper.

#import "style.typ": *
#import "blocks.typ": blocks, small
#import "prose.typ": markdown

#show: frame
#set text(10.5pt)
#show heading.where(level: 1): set text(17pt)
#show heading.where(level: 2): set text(12.5pt)
#show heading: set block(above: 15pt, below: 8pt)
#show heading.where(level: 1): set block(above: 34pt)
#show table: set text(9.5pt)

#let whole(inner) = [#inner.join()]

#let more = (
  heading: (node, inner) => heading(level: node.level, whole(inner)),
  chapter: (_, inner) => whole(inner),
  new-page: (_, _) => pagebreak(weak: true),
  blocks: (node, _) => { set text(10pt); blocks(node.blocks) },
  block: (_, inner) => block(whole(inner)),
  line: (_, inner) => [#whole(inner)#linebreak()],
  small: (_, inner) => small(whole(inner)),
  panel: (_, inner) => block(width: 100%, inset: 8pt, fill: colours.panel, breakable: false, whole(inner)),
  term: (_, inner) => block(sticky: true, below: 4pt, strong(whole(inner))),
  meaning: (_, inner) => block(above: 4pt, inset: (left: 5mm), whole(inner)),
  grid: (node, inner) => block(breakable: inner.len() > 6, grid(
    columns: node.columns.map(share => if share == none { auto } else { share * 1fr }),
    gutter: 6pt, align: horizon, ..inner.map(cell => [#cell]),
  )),
  svg: (node, _) => align(center, layout(room => image(
    bytes(node.text), format: "svg", alt: node.alt, width: calc.min(room.width, node.width * 1pt),
  ))),
)

#if data.has-contents {
  v(20mm)
  par(leading: 0.45em, text(27pt, weight: "bold", fill: colours.navy, data.title))
  v(8mm)
  outline(title: data.labels.contents, depth: 1)
  pagebreak()
}
#for chapter in data.chapters { markdown(chapter, more: more) }
