// Colours, type and the page frame of both documents.

#let data = json(bytes(sys.inputs.data))

#let colours = (
  navy: rgb("16304f"), ink: rgb("1d2733"), quiet: rgb("55616f"), muted: rgb("8994a1"),
  grid: rgb("dde2e9"), panel: rgb("f1f4f8"), main: rgb("2a6bb0"), soft: rgb("c3d8ee"),
  warning: rgb("d18400"), action: rgb("c22f2f"),
  inner-band: rgb("eef6f2"), outer-band: rgb("faf3e6"),
  level-1: rgb("24548f"), level-2: rgb("5ab4e5"), level-3: rgb("1b8a6b"), level-4: rgb("c9b23c"),
  level-5: rgb("a8508f"), level-6: rgb("7b8794"), level-7: rgb("8a5a2b"), level-8: rgb("99cc99"),
)
#let tone-ink = (
  satisfactory: rgb("17643b"), questionable: rgb("754700"), unsatisfactory: rgb("a11d1d"),
  muted: colours.quiet,
)
#let tone-fill = (questionable: rgb("fdeec8"), unsatisfactory: rgb("fbdfdf"))

#let span-styles = (sub: sub.with(typographic: false, size: 0.72em), strong: strong, struck: strike)
#let rich(value) = if type(value) == str { value } else {
  for (words, style) in value { span-styles.at(style, default: it => it)(words) }
}

#let ruled-table(..arguments) = table(
  stroke: (_, y) => (bottom: if y == 0 { 0.6pt + colours.navy } else { 0.3pt + colours.grid }),
  ..arguments,
)

#let logo(height) = if data.logo != none { box(image(data.logo, height: height, alt: data.provider)) }

#let letterhead = {
  show regex("https?://\\S+"): box
  grid(
    columns: (auto, 1fr), column-gutter: if data.logo == none { 0pt } else { 5mm }, align: horizon,
    logo(16mm),
    [#text(15pt, weight: "bold", fill: colours.navy, data.provider) \
      #text(9pt, fill: colours.quiet, rich(data.contact))],
  )
  line(length: 100%, stroke: 1.2pt + colours.navy)
}

#let typeface(body) = {
  set document(title: data.number + ": " + data.title, author: data.provider, keywords: data.keyword, date: datetime(..data.date))
  set text(
    font: ("Libertinus Serif", "DejaVu Sans Mono", "New Computer Modern Math"),
    size: 10pt, lang: data.language, region: data.region, fill: colours.ink, hyphenate: false,
  )
  body
}

// A long report's parts do not know their pages, so its numbers are laid over them afterwards.
#let part = data.at("part", default: "whole")
#let only-in(..parts, body) = if part in parts.pos() { body } else { hide(body) }

#let frame(body) = {
  show: typeface
  set page(
    paper: "a4",
    margin: (x: 20mm, top: 22mm, bottom: 24mm),
    header: context if part == "body" or (part != "numbers" and here().page() > 1) {
      set text(8pt, fill: colours.quiet)
      grid(columns: (1fr, auto), gutter: 5mm, data.provider, data.number)
    },
    footer: context {
      set text(8pt, fill: colours.quiet)
      let (before, between, after) = data.page
      grid(
        columns: (1fr, auto), gutter: 5mm,
        only-in("whole", "front", "body", emph(rich(data.mark))),
        box(width: 30mm, align(right, only-in("whole", "numbers")[#before#here().page()#between#counter(page).final().first()#after])),
      )
    },
  )
  show heading: set text(fill: colours.navy)
  show regex("\\b[zζ]′?-\\w+"): box
  body
}

// It takes no room, so that it never starts a page of its own.
#let end-mark = place(center, dy: 3mm, text(9pt, fill: colours.quiet)[— #data.labels.end —])
