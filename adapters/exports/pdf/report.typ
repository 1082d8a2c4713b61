// The after-action report.

#import "style.typ": *

#let place-colours = (navy, rgb("#5b93c4"), rgb("#f0b27a"), rgb("#cfd5da"))

#let headline(figure) = block(width: 100%, inset: 9pt, fill: wash, {
  text(17pt, weight: "bold", fill: if figure.alarming { alarm } else { navy }, figure.value)
  linebreak()
  text(8pt, fill: muted, figure.label)
})

#let patients-over-time(chart, width: 500pt, height: 130pt) = {
  let samples = chart.series.first().counts.len()
  let y(count) = height * (1 - count / chart.top)
  let axis-label(side, body) = box(width: 60pt, align(side, text(7.5pt, fill: muted, body)))

  // Each band is drawn down to the axis, so the tallest goes first.
  let (tops, running) = ((), (0,) * samples)
  for series in chart.series {
    running = running.zip(series.counts).map(array.sum)
    tops.push(running)
  }
  pad(left: 26pt, top: 6pt, bottom: 12pt, box(width: width, height: height, {
    for count in range(0, chart.top + 1, step: chart.step) {
      place(dy: y(count), line(length: width, stroke: hairline))
      place(dx: -65pt, dy: y(count) - 3pt, axis-label(right, str(count)))
    }
    for (top, colour) in tops.zip(place-colours).rev() {
      let outline = top.enumerate().map(((step, count)) => (width * step / (samples - 1), y(count)))
      place(polygon(fill: colour, (0pt, height), ..outline, (width, height)))
    }
    for (share, time) in chart.ticks {
      place(dx: width * share, dy: height, line(angle: 90deg, length: 3pt, stroke: 0.5pt + muted))
      place(dx: width * share - 30pt, dy: height + 6pt, axis-label(center, time))
    }
  }))
  let keys = chart.series.zip(place-colours).map(((series, colour)) => swatch(colour) + h(3pt) + series.label)
  pad(left: 26pt, text(8pt, keys.join(h(14pt))))
}

#let load-bar(row, scale) = box(width: 100%, height: 7pt, {
  let segments = row.bar.map(((category, count)) => (
    rect(width: 100% * count / scale, height: 7pt, fill: triage.at(category))
  ))
  place(stack(dir: ltr, ..segments))
  if row.capacity != none {
    place(dx: 100% * row.capacity / scale, dy: -2.5pt, line(angle: 90deg, length: 12pt, stroke: 1.4pt + ink))
  }
})

#let hospital-loads(loads) = table(
  columns: (auto, 1fr, 54pt, 50pt, 50pt, 54pt, 36pt, 42pt),
  align: (left, left) + (right,) * 6,
  table.header(..loads.labels.map(label => table.cell(fill: navy, label-text(label)))),
  ..for row in loads.rows {
    let pairs = row.pairs.map(pair => if pair.over { text(fill: alarm, strong(pair.text)) } else { pair.text })
    (row.hospital, load-bar(row, loads.scale), ..pairs, row.percent, str(row.walk_ins))
  },
)

#let after-action(report) = {
  let words = report.words
  let part(title) = heading(level: 2, outlined: false, title)

  heading(words.report)
  block(above: 10pt, below: 10pt, text(24pt, weight: "bold", data.name))
  if report.details != "" { block(text(11pt, report.details)) }
  block(report.facts)
  grid(columns: (1fr,) * 4, gutter: 6pt, ..report.figures.map(headline))

  part(words.unresolved)
  if report.unresolved == () { words.all_resolved } else {
    table(
      columns: (150pt, 1fr),
      ..for (title, items) in report.unresolved { (text(fill: alarm, strong(title)), items.join(", ")) },
    )
  }

  let unbroken = block.with(breakable: false, above: 16pt)
  unbroken(part(words.patients) + ledger-table(report.patients) + note(words.patients_note))
  unbroken(part(words.over_time) + patients-over-time(report.chart))

  part(words.load)
  hospital-loads(report.loads)
  note(words.load_note)

  part(words.polls)
  ledger-table(report.polls)
  note(words.polls_note)

  part(words.timeline)
  ledger-table(report.timeline)

  part(words.contents)
  outline(title: none)
}
