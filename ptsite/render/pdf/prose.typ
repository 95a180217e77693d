// The coordinator's Markdown, with its pictures and formulas.

#import "style.typ": colours, ruled-table

#let accents = ("^": "\u{302}", "~": "\u{303}", "˙": "\u{307}", "¨": "\u{308}", "→": "\u{20d7}", "¯": "\u{304}")

// From a tree of MathML.
#let formula(node) = {
  let parts = node.children.map(formula)
  let kind = node.type
  let single = node.text.codepoints().len() == 1
  let glyph = if single { $#symbol(node.text)$.body }
  if kind == "mspace" { h(node.width * 1em) }
  else if kind == "mi" and single { if node.upright { math.upright(glyph) } else { glyph } }
  else if kind == "mo" and single { glyph }
  else if kind in ("mi", "mo") { math.op(node.text) }
  else if kind in ("mn", "mtext") { math.upright(node.text) }
  else if kind == "mfrac" { if node.ruled { math.frac(..parts) } else { math.vec(delim: none, ..parts) } }
  else if kind == "mphantom" { hide(parts.sum(default: [])) }
  else if kind == "msqrt" { math.sqrt(parts.sum(default: [])) }
  else if kind == "mroot" { math.root(parts.at(1), parts.at(0)) }
  else if kind == "msub" { math.attach(parts.at(0), b: parts.at(1)) }
  else if kind == "msup" { math.attach(parts.at(0), t: parts.at(1)) }
  else if kind == "msubsup" { math.attach(parts.at(0), b: parts.at(1), t: parts.at(2)) }
  else if kind == "munderover" { math.attach(math.limits(parts.at(0)), b: parts.at(1), t: parts.at(2)) }
  else if kind in ("mover", "munder") {
    let mark = node.children.at(1).text
    if mark == "―" { (mover: math.overline, munder: math.underline).at(kind)(parts.at(0)) }
    else if kind == "munder" { math.attach(math.limits(parts.at(0)), b: parts.at(1)) }
    else if mark in accents { math.accent(parts.at(0), accents.at(mark)) }
    else { math.attach(math.limits(parts.at(0)), t: parts.at(1)) }
  }
  else if kind == "mtable" { math.mat(delim: none, ..node.children.map(row => row.children.map(formula))) }
  else if parts.len() > 2 and node.children.first().text in ("(", "[", "{", "|") and node.children.last().text in (")", "]", "}", "|") {
    math.lr(parts.sum())
  }
  else { parts.sum(default: []) }
}

// A displayed formula is never broken, so a long one is set smaller.
#let equation(node) = {
  let drawn = math.equation(block: node.block, alt: node.text, formula(node.tree))
  if not node.block { return drawn }
  layout(room => text(1em * calc.min(1, 0.98 * room.width / calc.max(measure(drawn).width, 1pt)), drawn))
}

// At its own size, unless that is more than the page has.
#let picture(node) = box(layout(room => {
  let natural = measure(image(node.href))
  let share = calc.min(1, calc.min(room.width, 170mm) / natural.width, 120mm / natural.height)
  image(node.href, width: share * natural.width, alt: node.text)
}))

// `more` lays out further kinds of node, from the node and its laid-out children.
#let markdown(node, more: (:)) = {
  let inner = node.children.map(markdown.with(more: more))
  let body = inner.join()
  let kind = node.type
  if kind in more { more.at(kind)(node, inner) }
  else if kind == "text" { node.text }
  else if kind == "softbreak" [ ]
  else if kind == "hardbreak" { linebreak() }
  else if kind == "paragraph" { parbreak(); body; parbreak() }
  else if kind == "heading" { block(sticky: true, above: 12pt, below: 7pt, strong(body)) }
  else if kind == "strong" { strong(body) }
  else if kind == "em" { emph(body) }
  else if kind == "sub" { sub(typographic: false, size: 0.72em, body) }
  else if kind == "sup" { super(typographic: false, size: 0.72em, body) }
  else if kind == "image" { picture(node) }
  else if kind == "math" { equation(node) }
  else if kind == "code_inline" { raw(node.text) }
  else if kind in ("fence", "code_block") { raw(node.text.trim("\n"), block: true) }
  else if kind == "link" and node.href.starts-with(regex("https?:|mailto:")) { link(node.href, underline(body)) }
  else if kind == "bullet_list" { list(..inner) }
  else if kind == "ordered_list" { enum(start: node.start, ..inner) }
  else if kind == "blockquote" { quote(block: true, body) }
  else if kind == "hr" { line(length: 100%, stroke: 0.3pt + colours.grid) }
  else if kind == "table" {
    let rows = node.children.map(part => part.children).flatten()
    ruled-table(columns: rows.first().children.len(), ..rows.map(row => row.children.map(cell => [#markdown(cell, more: more)])).flatten())
  } else { body }
}
