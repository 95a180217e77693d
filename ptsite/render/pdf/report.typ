#import "style.typ": *
#import "blocks.typ": blocks

#show: frame
#set heading(numbering: "1")
#show heading.where(level: 1): set text(14pt)
#show heading.where(level: 2): set text(12pt)
#show heading.where(level: 3): set text(11pt)
#show heading: set block(above: 16pt, below: 9pt)

#let has-chapters = data.chapters != () or "contents" in data

// A report of results has its contents on the cover, so that its summary comes next.
#let cover(contents) = {
  letterhead
  v(if has-chapters { 12mm } else { 45mm })
  text(14pt, fill: colours.quiet, rich(data.kind))
  block(above: 12pt, par(leading: 0.45em, text(if has-chapters { 22pt } else { 27pt }, weight: "bold", fill: colours.navy, data.title)))
  text(14pt, data.number)
  v(if has-chapters { 6mm } else { 1fr })
  blocks(data.cover)
  if not has-chapters { v(12mm) + pagebreak() }
  heading(numbering: none, outlined: false, data.labels.contents)
  if has-chapters { columns(2, gutter: 8mm, text(8.5pt, contents)) } else { contents }
  pagebreak(weak: true)
}

#let contents-line(target, number, title, page) = block(spacing: 0.6em, link(target, grid(
  columns: (2em, 1fr, auto), align: (top, top, bottom),
  number, par(leading: 0.4em)[#title #box(width: 1fr, pdf.artifact(repeat(gap: 0.15em)[.]))], [~#page],
)))

#let halved(lines) = {
  let half = calc.ceil(lines.len() / 2)
  for (index, line) in lines.enumerate() { if has-chapters and index == half and half <= 28 { colbreak() } + line }
}

#if part == "whole" {
  cover(context halved(query(heading.where(outlined: true)).map(own => contents-line(
    own.location(), str(counter(heading).at(own.location()).first()), own.body, own.location().page(),
  ))))
} else if part == "front" {
  cover(context halved(data.contents.enumerate().map(((index, (number, title, page-after))) => contents-line(
    "title:" + str(index), number, title, counter(page).final().first() + page-after,
  ))))
} else if part == "numbers" {
  for _ in range(data.pages - 1) { pagebreak() }
} else {
  counter(heading).update(data.after)
}

#for section in data.sections {
  if section.title != none { heading(rich(section.title)) }
  blocks(section.blocks)
}

// What is a little too long for the rest of its page is made smaller.
#let on-one-sheet(body) = context {
  let (width, room) = (170mm, page.height - 24mm - here().position().y - 8mm)
  let share = room / measure(body, width: width).height
  if share >= 1 or share < 0.75 { body } else {
    scale(share * 100%, reflow: true, origin: top + left, block(width: width / share, body))
  }
}

#for chapter in data.chapters {
  pagebreak(weak: true)
  heading(rich(chapter.title))
  set text(9pt)
  set par(spacing: 0.8em)
  block(sticky: true, text(fill: colours.quiet, rich(chapter.subtitle)))
  if chapter.at("overflows", default: false) { on-one-sheet(blocks(chapter.blocks)) } else { blocks(chapter.blocks) }
}

#if part == "whole" or data.at("is-last", default: false) { end-mark }
