// Sets the blocks of pdf.py. Every word comes from there, as a string, and none is evaluated.
#let doc = json(bytes(sys.inputs.document))
#let cover = doc.cover
#let ink = rgb("#1f2933")
#let grey = rgb("#5b6673")
#let faint = rgb("#d5d9df")
#let shade = rgb("#f2f4f6")
#let colour(status) = rgb(doc.colours.at(status))

#set document(title: cover.title + ": " + cover.name, author: cover.author, date: none)
#set text(font: ("Libertinus Serif", "New Computer Modern Math"), size: 10pt, lang: doc.language)
#set par(leading: 0.55em, spacing: 0.9em)
#set page(paper: doc.paper, margin: (x: 20mm, top: 23mm, bottom: 20mm))
#set heading(numbering: "1.1")
#show heading: set text(fill: ink)
#show heading.where(level: 1): it => {
  pagebreak(weak: true)
  block(below: 1.1em, text(17pt, it))
}
#show heading.where(level: 2): set block(above: 1.6em, below: 0.9em)

// Mathematics

#let glyphs(letters) = letters.clusters().map(each => [#symbol(each)]).join()
#let maths(node) = {
  let (kind, ..parts) = node
  if kind == "row" { parts.map(maths).join() }
  else if kind == "sign" { glyphs(parts.at(0)) }
  else if kind == "words" { [#parts.at(0)] }
  else if kind == "unit" { h(0.25em) + math.upright([#parts.at(0)]) }
  else if kind == "function" { math.op(parts.at(0)) }
  else if kind == "fraction" { math.frac(..parts.map(maths)) }
  else if kind == "power" { math.attach(maths(parts.at(0)), t: math.script(maths(parts.at(1)))) }
  else if kind == "root" {
    math.root(if parts.at(0) != "2" { [#parts.at(0)] }, maths(parts.at(1)))
  } else if kind == "fence" {
    math.lr(glyphs(parts.at(0)) + maths(parts.at(1)) + glyphs(parts.at(2)))
  } else {
    let (letters, below, above) = parts
    math.attach(
      glyphs(letters),
      b: if below != "" { math.upright([#below]) },
      t: if above != "" { glyphs(above) },
    )
  }
}
#let inline(node) = box(math.equation(maths(node)))
#let displayed(body) = box(inset: (y: 0.1em), {
  set text(top-edge: "bounds", bottom-edge: "bounds")
  math.equation(math.display(body))
})
#let fitted(body, width) = {
  let own = measure(body).width
  if own > width { box(scale(width / own * 100%, reflow: true, box(width: own, body))) } else { body }
}

// The terms of a sum, each but the first with its plus sign.
#let terms(node) = if node.len() == 4 and node.at(0) == "row" and node.at(2) == ("sign", "+") {
  (..terms(node.at(1)), glyphs("+") + h(0.22em) + maths(node.at(3)))
} else { (maths(node),) }

// Steps that are equal to one another. They break before an equals sign, or else before a plus.
#let chain(steps) = layout(size => {
  let (first, ..rest) = steps
  let lead = displayed(maths(first))
  let indent = calc.min(measure(lead).width, 14mm)
  let room = size.width - indent - 1.5mm
  set par(hanging-indent: indent + 1mm, leading: 0.6em)
  par({
    fitted(lead, size.width)
    for step in rest {
      let parts = (maths(step),)
      if measure(displayed(glyphs("=") + maths(step))).width > room { parts = terms(step) }
      parts.at(0) = glyphs("=") + parts.at(0)
      for part in parts { [ ] + fitted(displayed(part), room) }
    }
  })
})

// Blocks

#let badge(status, words) = box(text(
  fill: colour(status).darken(30%),
  weight: if status == "pass" { "regular" } else { "bold" },
  words,
))
#let cell(value) = {
  if type(value) == str { value }
  else if "maths" in value { inline(value.maths) }
  else { badge(value.status, value.text) }
}
#let notice(status, body) = block(
  width: 100%,
  inset: (x: 3mm, y: 2.5mm),
  fill: colour(status).lighten(90%),
  stroke: (left: 2.5pt + colour(status)),
  body,
)
#let picture(svg, ..size) = image(bytes(svg), format: "svg", ..size)
#let caption(kind, words) = {
  counter(kind).step()
  text(9pt)[#strong[#doc.words.at(kind) #context counter(kind).display().] #words]
}

#let paragraph(it) = {
  if it.status != none { notice(it.status, it.text) }
  else if it.style == "item" { block(spacing: 0.7em, text(9.5pt, list(it.text))) }
  else if it.style == "aside" { par(text(8.5pt, fill: grey, it.text)) }
  else { par(justify: true, it.text) }
}

#let facts(it) = block(below: 1.3em, grid(
  columns: (auto, 1fr),
  column-gutter: 5mm,
  row-gutter: 0.6em,
  ..it.rows.map(((label, value)) => (text(fill: grey, label), cell(value))).flatten(),
))

#let data-table(it) = {
  block(sticky: true, above: 1.4em, below: 0.6em, {
    caption("table", it.title)
    if it.note != "" { linebreak() + text(8pt, fill: grey, it.note) }
  })
  set text(8pt, number-width: "tabular")
  set par(leading: 0.4em)
  let last = it.rows.len()
  let prose = it.columns.any(column => column.share > 0)
  // Words that follow numbers stand clear of them.
  let gaps = it.columns.enumerate().map(((index, column)) => {
    if index > 0 and it.columns.at(index - 1).numeric and not column.numeric { 1.5mm } else { 0mm }
  })
  let head(column) = {
    strong(cell(column.head))
    if column.unit != "" { linebreak() + text(fill: grey, column.unit) }
  }
  show table.cell: each => if it.total and each.y == last { strong(each) } else { each }
  block(below: 1.3em, breakable: last > 10, layout(size => {
    let made(columns) = table(
      columns: columns,
      align: it.columns.map(column => if column.numeric { right } else { left }),
      inset: (x, _) => (left: 1.1mm + gaps.at(x), right: 1.1mm, y: 0.95mm),
      stroke: (_, y) => (
        top: if y <= 1 or (it.total and y == last) { 0.5pt + ink } else { 0.25pt + faint },
        bottom: 0.5pt + ink,
      ),
      fill: (_, y) => if y == 0 { shade },
      table.header(..it.columns.map(head)),
      ..it.rows.flatten().map(value => table.cell(breakable: false, cell(value))),
    )
    if prose {
      return made(it.columns.map(column => if column.share > 0 { column.share * 1fr } else { auto }))
    }
    // Each column is as wide as its widest cell, and they share what is left.
    let widths = it.columns.enumerate().map(((index, column)) => {
      let length(value) = if type(value) == str { value.len() } else { value.at("text", default: "").len() }
      let longest = it.rows.map(row => row.at(index)).sorted(key: length).last()
      calc.max(measure(head(column)).width, measure(cell(longest)).width) + 2.6mm + gaps.at(index)
    })
    let spare = (size.width - widths.sum()) / widths.len()
    made(if spare < 0pt { widths.len() } else { widths.map(width => width + spare) })
  }))
}

#let drawing(it) = if it.sheet != none {
  let (width, height) = it.sheet.map(size => size * 1mm)
  for svg in it.images {
    page(width: width, height: height, margin: 0mm, header: none, footer: none, {
      picture(svg, width: 100%, height: 100%, fit: "contain")
    })
  }
} else {
  block(breakable: false, above: 1.2em, below: 1.3em, {
    grid(
      columns: (1fr,) * calc.min(it.images.len(), 2),
      gutter: 3mm,
      ..it.images.map(svg => picture(svg, width: 100%)),
    )
    block(above: 0.6em, caption("figure", it.caption))
  })
}

#let worked(it) = block(breakable: false, width: 100%, stroke: 0.5pt + faint, spacing: 3.5mm, {
  set text(9pt)
  set block(spacing: 0.75em)
  let band(fill, ..cells) = block(
    width: 100%, spacing: 0pt, inset: 2.2mm, fill: fill,
    grid(columns: (1fr, auto), column-gutter: 4mm, ..cells),
  )
  band(shade, strong(it.title), it.where)
  block(inset: 2.5mm, spacing: 0pt, width: 100%, {
    let given = {
      par(it.facts.map(((label, value)) => [#text(fill: grey)[#label:] #value]).join(linebreak()))
      par(leading: 0.75em, text(8.5pt, it.values.map(inline).join(h(1.3em, weak: true) + [ ])))
      if it.units != "" { par(text(8pt, fill: grey, it.units)) }
    }
    set text(8.5pt)
    let working = {
      for steps in it.lines { block(chain(steps)) }
      for limit in it.limits { par[#text(fill: grey)[#doc.words.limit:] #displayed(maths(limit))] }
    }
    let beside(body) = grid(
      columns: (1fr, 52mm), column-gutter: 3mm, body, picture(it.sketch, width: 100%),
    )
    // A short working stands beside the sketch, and a long one under it.
    if it.sketch == none { given + working }
    else if it.lines.len() <= 2 { beside(given + working) }
    else { beside(given) + working }
    if it.others.len() > 0 {
      par(text(8pt, fill: grey, it.others.map(each => displayed(maths(each))).join([;#h(1em) ])))
    }
    for note in it.notes { par(text(9pt, note)) }
  })
  band(colour(it.status).lighten(90%), it.result, strong(badge(it.status, it.verdict)))
})

// The cover and the contents

#v(18mm)
#text(14pt, fill: grey, cover.title)
#block(above: 5mm, below: 6mm, text(if cover.name.len() > 60 { 18pt } else { 28pt }, fill: ink, strong(cover.name)))
#line(length: 100%, stroke: 1pt + ink)
#v(3mm)
#text(11pt, facts((rows: cover.facts)))
#v(4mm)
#notice(cover.status, {
  text(12pt, strong(cover.verdict))
  for caution in cover.cautions { parbreak() + caution }
})
#for (status, words) in cover.other_verdicts { notice(status, strong(words)) }
#v(1fr)
#grid(
  columns: (1fr, 1fr),
  column-gutter: 10mm,
  ..cover.signers.map(((role, name)) => {
    strong(role)
    grid(
      columns: (auto, 1fr),
      rows: (9mm, 9mm, 9mm, 24mm),
      align: bottom,
      inset: (bottom: 1.2mm, right: 3mm),
      stroke: (bottom: 0.4pt + grey),
      ..cover.fields.zip((name, "", "", "")).map(((label, value)) => (text(9pt, fill: grey, label), value)).flatten(),
    )
  }),
)
#v(8mm)
#text(8.5pt, fill: grey, {
  for (name, checksum) in cover.models [
    #cover.model_label: #name \ SHA-256: #text(7pt, font: "DejaVu Sans Mono", checksum) \
  ]
  cover.program
})

#set page(
  header: text(8pt, fill: grey, grid(columns: (1fr, auto), column-gutter: 6mm, cover.head, context {
    let started = query(heading.where(level: 1)).filter(it => it.location().page() <= here().page())
    if started.len() > 0 { started.last().body }
  })),
  footer: text(8pt, fill: grey)[
    #cover.foot #h(1fr) #strong(upper(cover.warning)) #h(1fr)
    #context counter(page).display("1 / 1", both: true)
  ],
)
#show outline.entry.where(level: 1): set block(above: 1em)
#show outline.entry.where(level: 1): strong
#outline(title: doc.words.contents, depth: 2)

#let setters = (
  title: it => heading(level: it.level, it.text),
  paragraph: paragraph,
  facts: facts,
  table: data-table,
  figure: drawing,
  check: worked,
)
#for it in doc.blocks { setters.at(it.kind)(it) }
