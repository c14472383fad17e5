// The report's layout. All its words arrive as JSON strings, which Typst prints and never evaluates.
#let report = json(bytes(sys.inputs.report))
#let summary = report.summary
// Without `pages`, the blocks go on one endless page, with marks from which pdf.py reads their heights.
#let measuring = report.pages == none

#let (ink, muted, rule, pale) = (rgb("#1d2a35"), rgb("#5d6b78"), rgb("#d5dbe0"), rgb("#f2f4f6"))
#let (navy, accent, gold, cream) = (rgb("#16405f"), rgb("#c9620a"), rgb("#fdcf68"), rgb("#fdf5e6"))
#let side = 2cm

#set document(title: summary.title)
#set text(font: report.fonts, size: 10pt, lang: report.lang, fill: ink)
#set par(leading: 0.7em, spacing: 0pt)
#set block(spacing: 0pt)
#show regex("kWh/[\\w²/]+"): box // a unit is never cut at its slash
#set list(marker: text(fill: accent, "•"))
#set page(paper: "a4", margin: (x: side, top: 1.9cm, bottom: 2cm), footer: context {
  set text(size: 8pt, fill: muted)
  grid(columns: (1fr, auto), column-gutter: 1cm, report.footer, counter(page).display("1 / 1", both: true))
})
#set page(height: auto) if measuring

#set heading(numbering: (..numbers) => if numbers.pos().len() == 1 { str(numbers.at(0)) })
#show heading.where(level: 1): it => block(text(size: 19pt, fill: navy, {
  text(fill: accent, counter(heading).display())
  h(0.55em)
  it.body
}))
#show heading.where(level: 2): it => block(text(12pt, fill: navy, it.body))
#show heading: set block(above: 0pt, below: 0pt)

#let mark(number, name, length: none) = if measuring {
  context [#metadata((block: number, name: name, pt: if length == none { here().position().y } else { length() }.pt())) <mark>]
}

#let caption(label, words) = block(width: 100%, align(left, par(leading: 0.55em, text(size: 8.5pt, fill: muted, {
  if label != none { text(weight: "bold", fill: navy, label) + h(0.6em) }
  words
}))))

#let drawing(item, ..size) = image("/" + item.name + ".svg", alt: item.caption, ..size)

#let picture(item, part) = {
  mark(part.block, "picture", length: () => measure(drawing(item)).height)
  block(width: 100%, below: 0.22cm, align(center, context {
    drawing(item, height: part.scale * measure(drawing(item)).height)
  }))
  caption(item.label + " " + str(item.number), item.caption)
}

#let callout(words) = block(width: 100%, fill: cream, stroke: (left: 2pt + accent), inset: 9pt, words)

#let cell(value) = if type(value) == str { value } else {
  box(circle(radius: 3pt, fill: rgb(value.colour)))
  h(4pt)
  value.text
}

#let data-table(it, part, tight: false) = {
  set text(size: 8.5pt)
  set par(leading: 0.5em)
  let (first, last) = part.at("rows", default: (0, it.rows.len()))
  let has-units = it.columns.any(column => column.unit != "")
  let padding = (x: if it.columns.len() > 7 { 4pt } else { 8pt }, y: if tight or it.rows.len() > 16 { 3.5pt } else { 4.3pt })
  let head(column) = {
    text(weight: "bold", fill: navy, column.title)
    if has-units { linebreak() + text(size: 7.5pt, fill: muted, if column.unit == "" { "\u{a0}" } else { column.unit }) }
  }
  table(
    columns: it.columns.map(column => if column.grow > 0 { column.grow * 1fr } else { auto }),
    align: it.columns.map(column => if column.numeric { right } else { left }),
    inset: padding,
    stroke: (_, y) => (bottom: if y == 0 { 0.7pt + navy } else { 0.3pt + rule }),
    fill: (_, y) => if y == 0 { pale } else if first + y - 1 in it.bold { cream },
    table.header(..it.columns.map(head)),
    ..for number in range(first, last) {
      let cells = it.rows.at(number).map(value => if number in it.bold { strong(cell(value)) } else { cell(value) })
      (if measuring { place(dy: -padding.y, mark(part.block, "row")) } + cells.first(), ..cells.slice(1))
    },
  )
}

#let layouts = (
  contents: (it, _) => block(width: 100%, fill: pale, inset: 0.45cm, {
    set text(size: 9.5pt)
    set outline.entry(fill: repeat(gap: 3pt, text(fill: muted, ".")))
    show outline.entry: set block(spacing: 0.7em)
    block(below: 0.35cm, text(size: 12pt, weight: "bold", fill: navy, it.text))
    outline(title: none, depth: 1)
  }),
  chapter: (it, _) => heading(level: 1, it.text),
  section: (it, _) => heading(level: 2, it.text),
  paragraph: (it, _) => par(it.text),
  callout: (it, _) => callout(it.text),
  bullet: (it, _) => text(size: if it.small { 8.5pt } else { 9.5pt }, list(it.text)),
  figures: (it, part) => {
    let cells = it.items.map(item => picture(item, part))
    if it.note != "" { cells.push(grid.cell(align: horizon, callout(it.note))) }
    grid(columns: (1fr,) * cells.len(), column-gutter: 0.6cm, ..cells)
  },
  table: (it, part) => {
    let goes-on = part.at("rows", default: (0,)).first() > 0
    block(below: 0.22cm, caption(it.label + " " + str(it.number), if goes-on { it.continued } else { it.caption }))
    data-table(it, part)
  },
)

#let set-block(part) = {
  let it = report.blocks.at(part.block)
  block(width: 100%, layouts.at(it.kind)(it, part))
}

#let key-figure((title, value, unit, remark)) = {
  set par(leading: 0.75em)
  text(size: 9.5pt, weight: "bold", fill: navy, title)
  linebreak()
  text(size: 22pt, weight: "bold", fill: accent, value)
  h(3pt)
  text(size: 8.5pt, fill: muted, unit)
  linebreak()
  text(size: 8.5pt, fill: muted, remark)
}

// The summary always fills exactly one page: the map takes whatever height the words leave.
#let summary-page() = page(margin: (x: side, top: 0cm, bottom: 1.6cm), {
  block(width: 100%, fill: navy, outset: (x: side), inset: (top: 1.15cm, bottom: 0.7cm), below: 0.6cm, {
    set par(leading: 0.5em, spacing: 0.42cm)
    par(text(size: 9pt, fill: gold, tracking: 0.08em, upper(summary.kicker) + h(1fr) + upper(summary.date)))
    let size = if summary.title.clusters().len() > 38 { 19pt } else { 26pt }
    par(text(size: size, weight: "bold", fill: white, summary.title))
    par(leading: 0.6em, text(size: 12pt, fill: rgb("#e3ecf3"), summary.lede))
  })
  block(below: 0.5cm, grid(
    columns: (1fr,) * summary.keys.len(),
    inset: (x, _) => (left: if x > 0 { 0.35cm } else { 0cm }, y: 1pt),
    stroke: (x, _) => if x > 0 { (left: 0.5pt + rule) },
    ..summary.keys.map(key-figure),
  ))
  block(height: 1fr, width: 100%, below: 0.4cm, layout(room => block(height: room.height, align(horizon, {
    let note = caption(none, summary.map.caption)
    let most = room.height - measure(note, width: room.width).height - 0.15cm
    let height = calc.min(measure(drawing(summary.map)).height, most)
    block(width: 100%, below: 0.15cm, align(center, drawing(summary.map, height: height)))
    note
  }))))
  if summary.sites != none {
    block(below: 0.22cm, text(size: 10pt, weight: "bold", fill: navy, summary.sites.title))
    data-table(summary.sites, (:), tight: true)
    block(above: 0.17cm, below: 0.35cm, caption(none, summary.sites.note))
  }
  set par(leading: 0.56em, spacing: 0.95em)
  let title(words) = block(below: 0.32cm, text(size: 12pt, weight: "bold", fill: navy, words))
  grid(
    columns: (1.3fr, 1fr),
    column-gutter: 0.5cm,
    inset: (x, _) => (x: x * 0.35cm, y: 0.32cm),
    fill: (x, _) => if x == 1 { pale },
    title(summary.advice_title) + text(size: 9.5pt, for (lead, words) in summary.advice {
      par(text(weight: "bold", fill: accent, lead) + " " + words)
    }),
    title(summary.trust_title) + text(size: 9pt, summary.trust.map(par).join()),
  )
})

#if measuring {
  for number in range(report.blocks.len()) {
    block(mark(number, "top"))
    set-block((block: number, scale: 1))
    block(mark(number, "bottom"))
  }
} else {
  summary-page()
  for sheet in report.pages {
    pagebreak(weak: true)
    for part in sheet.parts {
      v(part.space * 1pt)
      set-block((..part, scale: sheet.scale))
    }
  }
}
