#import "style.typ": *
#import "blocks.typ": blocks

#show: frame
#set heading(numbering: "1.1")
#show heading.where(level: 1): set text(15pt)
#show heading.where(level: 2): set text(14pt)
#show heading.where(level: 3): set text(11pt)
#show heading: set block(above: 16pt, below: 9pt)

#let cover = {
  letterhead
  v(45mm)
  text(14pt, fill: colours.quiet, rich(data.kind))
  block(above: 12pt, par(leading: 0.45em, text(27pt, weight: "bold", fill: colours.navy, data.title)))
  text(14pt, data.number)
  v(1fr)
  blocks(data.cover)
  v(12mm)
  pagebreak()
}

#if part == "whole" {
  cover
  outline(title: data.labels.contents, depth: 2)
  // A longer list may end with one line on a page.
  if data.sections.len() + data.chapters.len() <= 40 { pagebreak() }
} else if part == "front" {
  cover
  heading(numbering: none, outlined: false, data.labels.contents)
  for (index, (number, title, level, page-after)) in data.contents.enumerate() {
    block(spacing: 0.65em, inset: (left: 1.3em * (level - 1)), link("title:" + str(index), context [
      #number #h(0.3em) #title #box(width: 1fr, pdf.artifact(repeat(gap: 0.15em)[.])) #(counter(page).final().first() + page-after)
    ]))
  }
} else if part == "numbers" {
  for _ in range(data.pages - 1) { pagebreak() }
} else {
  counter(heading).update(data.after)
}

#for section in data.sections {
  if section.title != none { heading(rich(section.title)) }
  blocks(section.blocks)
}

#for chapter in data.chapters {
  // A page break before each would leave pages with one last line.
  v(8mm, weak: true)
  heading(level: chapter.level, rich(chapter.title))
  block(sticky: true, text(fill: colours.quiet, rich(chapter.subtitle)))
  blocks(chapter.lead)
  for section in chapter.sections {
    heading(level: 3, numbering: none, outlined: false, rich(section.title))
    blocks(section.blocks)
  }
}
#if part == "whole" or data.at("is-last", default: false) { end-mark }
