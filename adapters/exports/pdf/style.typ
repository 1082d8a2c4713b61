// What every page has in common. No colour says anything that the text does not: packets get photocopied.

#let data = json(bytes(sys.inputs.data))

#let fonts = ("FiraGO", "Noto Sans CJK JP")
#let ink = rgb("#17212b")
#let muted = rgb("#55616d")
#let navy = rgb("#1d3a57")
#let wash = rgb("#eef2f5")
#let alarm = rgb("#b3261e")
#let hairline = 0.4pt + rgb("#b9c2ca")
#let triage = (
  immediate: rgb("#d1342b"),
  delayed: rgb("#f2c230"),
  minor: rgb("#3a9a57"),
  expectant: rgb("#8d959c"),
  deceased: black,
  "none": rgb("#d5dbe0"),
)

#let swatch(colour) = box(width: 6pt, height: 6pt, fill: colour)
#let note(body) = block(above: 6pt, below: 8pt, text(8pt, fill: muted, body))
#let label-text(body) = text(7.5pt, weight: "bold", fill: white, body)

#let value(cell) = if type(cell) == str { cell } else {
  swatch(triage.at(cell.category)) + h(3pt) + cell.label
}

// Finding a row's height costs as much as setting it, so those known to take one line are given theirs.
#let heights(section) = {
  if section.heading != none { (auto,) }
  if section.rows == () { (auto,) }
  section.one_line.map(fits => if fits { 14.4pt } else { auto })
}

#let ledger-table(sheet) = {
  let count = sheet.columns.len()
  let across(..arguments) = table.cell(colspan: count, align: left, ..arguments)
  if sheet.caption != none { heading(level: 3, outlined: false, sheet.caption) }
  table(
    columns: sheet.columns.map(column => column.width * 1pt),
    rows: (auto, ..sheet.sections.map(heights).flatten(), ..if sheet.total != () { (auto,) }),
    align: sheet.columns.map(column => if column.numeric { right } else { left }),
    inset: sheet.columns.map(column => (left: 4pt, right: if column.numeric { 10pt } else { 4pt }, y: 4.2pt)),
    table.header(..sheet.columns.map(column => table.cell(fill: navy, label-text(column.label)))),
    ..for section in sheet.sections {
      if section.heading != none { (table.header(level: 2, across(fill: wash, strong(section.heading))),) }
      if section.rows == () { (across(text(fill: muted, data.empty)),) }
      section.rows.flatten().map(value)
    },
    ..sheet.total.map(cell => table.cell(fill: wash, stroke: (top: 0.8pt + ink), strong(cell))),
  )
}
