// Pocket cards, one to a half-letter page.

#import "style.typ": *

#set document(title: data.title)
#set page(width: 5.5in, height: 8.5in, margin: 24pt)
#set text(font: fonts, fill: ink, ligatures: false, hyphenate: false)
#set par(leading: 0.5em)

#let typed(example) = text(font: "DejaVu Sans Mono", size: 0.92em, example)
#let part(title) = block(above: 1.3em, below: 0.6em, text(1.1em, weight: "bold", fill: navy, title))

#let face(card) = {
  block(width: 100%, fill: navy, inset: 10pt, text(fill: white, {
    stack(spacing: 7pt, text(18pt, weight: "bold", card.role), text(8pt, data.title))
  }))
  part(data.words.duties)
  list(..card.duties)
  part(data.words.basics)
  table(
    columns: (2fr, 3fr),
    stroke: (x: none, y: hairline),
    inset: (x: 0.3em, y: 0.45em),
    ..for (example, purpose) in card.basics { (strong(typed(example)), purpose) },
  )
  part(data.words.others)
  text(0.9em, card.others.map(example => box(fill: wash, inset: 0.3em, typed(example))).join(h(0.7em, weak: true)))
  block(above: 1.3em, data.words.legend)
  block(above: 1.6em, strong(data.words.contact) + " " + box(width: 1fr, line(length: 100%, stroke: 0.6pt)))
}

// The largest type at which the card fits its page.
#let fitted(card) = layout(room => {
  let at(size) = text(size * 0.25pt, face(card))
  let fits(size) = measure(at(size), width: room.width).height <= room.height
  at(range(44, 20, step: -1).find(fits))
})

#data.cards.map(fitted).join(pagebreak())
