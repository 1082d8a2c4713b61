// The packet. Each form starts a page, so that it can be handed on by itself.

#import "style.typ": *
#import "report.typ": after-action

#set document(title: data.name)
#set text(font: fonts, size: 8.5pt, fill: ink, number-width: "tabular", ligatures: false, hyphenate: false)
#set table(stroke: (x: none, y: hairline), inset: (x: 4pt, y: 4.2pt))
#show heading.where(level: 1): set text(15pt, fill: navy)
#show heading.where(level: 2): set text(11.5pt, fill: navy)
#show heading.where(level: 2): set block(above: 16pt, below: 8pt)

#let sheet(title, body) = page(
  paper: "us-letter",
  margin: (x: 40pt, top: 58pt, bottom: 48pt),
  header: grid(
    columns: (auto, 1fr),
    align: (left, right),
    column-gutter: 12pt,
    {
      if data.drill != none { box(fill: alarm, outset: 3pt, label-text(data.drill)) + h(9pt) }
      strong(data.name) + h(8pt) + data.date
    },
    text(fill: muted, title),
  ),
  footer: text(7.5pt, fill: muted, data.footer + h(1fr) + context counter(page).display("1 / 1", both: true)),
  body,
)

#let running-title(form) = if form.subject == none { form.title } else { form.title + ", " + form.subject }

#let form-sheet(form, body, listed: true) = sheet(running-title(form), {
  heading(outlined: listed, form.title)
  if form.subject != none { block(text(11pt, weight: "bold", form.subject)) }
  note(form.filled_by + " " + form.note)
  if form.verdict != none { block(fill: wash, inset: 8pt, width: 100%, text(10pt, strong(form.verdict))) }
  body
})

#let caption(body) = text(6.5pt, fill: muted, body)

// The same on every record, so Typst lays it out once.
#let for-the-crew = block(above: 0pt, table(
  columns: (1fr,) * 6,
  rows: (auto, 18pt, 18pt, 74pt),
  stroke: hairline,
  ..data.vitals.map(label => table.cell(fill: wash, caption(label))),
  ..([],) * 12,
  table.cell(colspan: 4, caption(data.blanks.first())),
  table.cell(colspan: 2, caption(data.blanks.last())),
))

#let record(fields, patient, one-line) = block(breakable: false, below: 14pt, inset: 0.7pt, stroke: 0.9pt + navy, {
  let field(((label, span), cell)) = table.cell(colspan: span, caption(label) + linebreak() + value(cell) + " ")
  let (tag, ..rest) = patient
  block(below: 0pt, table(
    columns: (1fr,) * 6,
    rows: if one-line { 24.3pt } else { auto },
    stroke: hairline,
    table.cell(fill: wash, caption(fields.first().first()) + linebreak() + strong(tag)),
    ..fields.slice(1).zip(rest).map(field),
  ))
  for-the-crew
})

#sheet(data.report.words.report, after-action(data.report))

#for (number, form) in data.forms.enumerate() {
  let first-of-its-kind = number == 0 or data.forms.at(number - 1).title != form.title
  form-sheet(form, form.tables.map(ledger-table).join(), listed: first-of-its-kind)
}

#for form in data.records {
  form-sheet(form, {
    if form.patients == () { text(fill: muted, data.empty) }
    for (patient, one-line) in form.patients.zip(form.one_line) { record(form.fields, patient, one-line) }
  })
}
