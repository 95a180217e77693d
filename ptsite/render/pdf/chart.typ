// Draws a chart from the shapes that drawing.py gives, with coordinates from 0 to 1.

#import "style.typ": colours, rich

#let dashes = (solid: "solid", dash: (3pt, 2pt), dot: "dotted")

// Centred on the origin.
#let marker(look, colour) = {
  let r = 1.7pt
  let stroke = 0.9pt + colour
  if look == "x" {
    place(line(start: (-r, -r), end: (r, r), stroke: stroke))
    place(line(start: (-r, r), end: (r, -r), stroke: stroke))
  } else if look == "line-ns-open" {
    place(line(start: (0pt, -2.5pt), end: (0pt, 2.5pt), stroke: 0.5pt + colour))
  } else if look.starts-with("triangle") {
    let tip = if look == "triangle-up" { -1.3 * r } else { 1.3 * r }
    place(curve(fill: colour, curve.move((0pt, tip)), curve.line((1.3 * r, -tip)), curve.line((-1.3 * r, -tip)), curve.close()))
  } else if look == "bar" {
    place(dx: -2.5pt, dy: -2.5pt, square(size: 5pt, fill: colour))
  } else if look in dashes {
    place(line(start: (-5pt, 0pt), end: (5pt, 0pt), stroke: (paint: colour, thickness: 0.7pt, dash: dashes.at(look))))
  } else {
    let filled = look == "circle"
    place(dx: -r, dy: -r, circle(radius: r, fill: if filled { colour }, stroke: if not filled { 0.6pt + colour }))
  }
}

#let plot(chart, width, height) = box(width: width, height: height, {
  let at(x, y) = (x * width, (1 - y) * height)
  let put(x, y, body) = place(dx: x * width, dy: (1 - y) * height, body)
  let path(points, stroke) = place(curve(
    stroke: stroke,
    curve.move(at(..points.first().slice(0, 2))),
    ..points.slice(1).map(point => curve.line(at(..point.slice(0, 2)))),
  ))
  let area(x0, x1, y0, y1, fill) = put(x0, y1, rect(width: (x1 - x0) * width, height: (y1 - y0) * height, fill: fill))

  for (low, high, colour) in chart.bands { area(0, 1, low, high, colours.at(colour)) }
  for (y, _) in chart.y-ticks { path(((0, y), (1, y)), 0.3pt + colours.grid) }
  for x in chart.dividers { path(((x, 0), (x, 1)), 0.3pt + colours.grid) }
  for trace in chart.traces {
    let colour = colours.at(trace.colour)
    if trace.look == "bar" {
      for bar in trace.marks { area(..bar, colour) }
    } else if trace.look == "solid" {
      if trace.marks.len() > 1 { path(trace.marks, 0.9pt + colour) }
    } else {
      for (x, y, low, high) in trace.marks {
        if low != high { path(((x, low), (x, high)), 0.5pt + colour) }
        put(x, y, marker(trace.look, colour))
      }
    }
  }
  for limit in chart.limits {
    let stroke = (paint: colours.at(limit.colour), thickness: 0.6pt, dash: dashes.at(limit.dash))
    for points in limit.lines { path(points, stroke) }
  }
  path(((0, 1), (0, 0), (1, 0)), 0.5pt + colours.muted)
  for (x, y, label, bar-end) in chart.labels {
    if bar-end != 0 {
      put(x, y, place(center + horizon, dy: -4pt * bar-end, text(6pt, box(width: 30mm, label))))
      continue
    }
    let side = if x > 0.5 { right } else { left }
    put(x, y, place(side + horizon, dx: if x > 0.5 { -5pt } else { 5pt }, text(6pt, box(width: 30mm, align(side, label)))))
  }
  for (y, label) in chart.y-ticks { put(0, y, place(right + horizon, dx: -2pt, box(width: 30mm, align(right, label)))) }
  for (x, label) in chart.x-ticks {
    if chart.upright {
      put(x, 0, place(dx: -20mm, dy: 3pt, box(width: 40mm, align(center, label))))
    } else {
      put(x, 0, rotate(-90deg, origin: top + left, move(dx: -30mm - 3pt, dy: -2.3pt, box(width: 30mm, align(right, label)))))
    }
  }
})

#let legend(chart) = {
  set text(7pt)
  set par(leading: 0.4em)
  for entry in chart.legend {
    box[#box(width: 12pt, height: 4pt, place(dx: 5pt, dy: 2pt, marker(entry.look, colours.at(entry.colour))))#rich(entry.name)]
    h(6pt, weak: true)
  }
}

#let draw(chart, square, compact) = layout(room => {
  set text(7pt)
  let widest(ticks) = calc.max(0pt, ..ticks.map(((_, label)) => measure(text(7pt, label)).width))
  let beside = widest(chart.y-ticks) + 14pt
  let below = if chart.upright { 11pt } else { widest(chart.x-ticks) + 6pt }
  let width = room.width - beside - 3pt
  let height = if square { width } else if compact { 27mm } else { 38mm }
  block(above: 0pt, grid(
    columns: (beside, width), rows: (height, below) + if compact and chart.is-by-id { () } else { (auto,) },
    align(horizon + left, rotate(-90deg, reflow: true, box(width: height + 10mm, height: 7pt, align(center, rich(chart.y-title))))),
    plot(chart, width, height),
    [], [],
    ..if not (compact and chart.is-by-id) { ([], align(center, rich(chart.x-title))) },
  ))
})
