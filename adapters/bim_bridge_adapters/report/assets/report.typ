// Sets the blocks of report/blocks.py. Only formulas, which are the program's own, are evaluated.
#let report = json(bytes(sys.inputs.report))
#let targets = report.targets
#let (ink, faint, rule, wash) = (rgb("#1c2530"), rgb("#566270"), rgb("#d3d9e0"), rgb("#f1f4f7"))
#let tones = (
  pass: rgb("#1d6b3c"), fail: rgb("#b3261e"), incomplete: rgb("#8a5a00"), not_checked: rgb("#8a5a00"),
  proposed: rgb("#5b3fa0"),
)
#let tone(name) = tones.at(name, default: ink)
#let page-number = context [Page #counter(page).display() of #counter(page).final().first()]
#let running-title = (report.title, ..report.job.pairs().filter(pair => pair.first() != "Bridge").map(pair => pair.join(" ")), report.editions).filter(part => part != "").join(" · ")
#let continued = context {
  let earlier = query(selector(<step>).before(here()))
  if earlier.len() > 0 and earlier.last().value != none [ · *#earlier.last().value*, continued]
}

#set document(title: report.title, date: none)
#set text(font: ("Arial", "Liberation Sans", "Helvetica", "Libertinus Serif"), size: 9pt, fill: ink, lang: "en")
#set page(
  paper: report.paper,
  margin: (x: 17mm, top: 20mm, bottom: 20mm),
  header: text(7.5pt, faint, grid(
    columns: (1fr, auto), column-gutter: 6mm,
    [#running-title#continued], text(tone(report.summary.status), weight: "bold", upper(report.summary.status)),
  )),
  footer: text(7.5pt, faint, grid(
    columns: (1fr, auto, 1fr), align: (left, center, right),
    report.program,
    [By #box(width: 18mm, stroke: (bottom: 0.4pt + faint)) #h(3mm) Checked #box(width: 18mm, stroke: (bottom: 0.4pt + faint))],
    page-number,
  )),
)
#set heading(numbering: "1.1")
#show heading.where(level: 1): set text(14pt)
#show heading.where(level: 2): set text(11pt)
#show heading: set block(above: 16pt, below: 9pt)
#show math.equation: set text(9.5pt)
#set list(spacing: 6pt)

#let caption(words, colour: ink) = block(above: 13pt, below: 6pt, sticky: true, text(9.5pt, colour, strong(words)))

#let target(anchor) = if anchor != "" [#metadata(none)#label(anchor)]
// Its size is fixed, so that the pages do not move when their numbers become known.
#let page-of(anchor) = box(width: 6.5mm, text(6.5pt, faint)[p.~#context locate(label(anchor)).page()])

// A row that is not worked on paper has no page: it never leads to another's calculation.
#let cell(item) = {
  let body = if item.tone == "" { item.text } else {
    text(tone(item.tone), weight: if item.tone == "pass" { "regular" } else { "bold" }, item.text)
  }
  if item.aside != "" { body += [ #text(0.8em, faint, weight: "regular", item.aside)] }
  target(item.anchor)
  if item.link in targets { link(label(item.link))[#body #page-of(item.link)] } else { body }
}

#let listing(block) = {
  caption[#block.title#target(block.anchor)]
  let styles = block.columns.map(column => column.style)
  let longest(n) = calc.max(0, ..block.rows.map(row => row.at(n).text.clusters().len() + row.at(n).aside.len()))
  // Prose shares the spare width. Sentences get the most, then titles with their ids, which cannot be broken.
  let most(n) = if longest(n) > 120 { 90 } else if block.rows.any(row => row.at(n).aside != "") { 64 } else { 38 }
  let widths = styles.enumerate().map(((n, style)) => if style == "prose" { calc.clamp(longest(n), 22, most(n)) * 1fr } else { auto })
  // The letters that a line must hold, if headings and prose wrap. A table with more than fit is set smaller.
  let letters = styles.enumerate().map(((n, style)) => calc.max(
    if style == "prose" { calc.min(longest(n), 16) } else if style == "link" { 0 } else { longest(n) },
    ..block.columns.at(n).title.split().map(word => word.clusters().len() + 1),
  ) + 2)
  let size = calc.min(7.5pt, 176mm / (0.53 * letters.sum()))
  set text(size)
  set table.cell(breakable: false)
  // Where whole headings would leave no room, each column takes its share of the line.
  let whole = block.columns.zip(letters).map(((column, least)) => calc.max(column.title.len() + 2, least)).sum()
  if whole * 0.53 * size > 176mm and (size < 7.5pt or "prose" not in styles) { widths = letters.map(count => count * 1fr) }
  let shown(item, style) = if style == "code" { text(font: "DejaVu Sans Mono", 7pt, item.text) }
    else if style != "link" { cell(item) }
    else if item.link in targets { link(label(item.link), page-of(item.link)) }
  table(
    columns: widths,
    align: styles.map(style => if style == "number" { right } else { left }),
    inset: (x: 0.45em, y: 0.43em),
    stroke: (_, y) => (bottom: if y == 0 { 0.6pt + faint } else { 0.3pt + rule }),
    table.header(..block.columns.map(column => text(faint, strong(column.title)))),
    ..block.rows.map(row => row.zip(styles).map(((item, style)) => shown(item, style))).flatten(),
  )
  if block.note != "" { std.block(above: 5pt, text(faint, block.note)) }
}

#let items(block) = {
  caption(block.title, colour: tone(block.tone))
  set text(8.5pt)
  list(..block.items, ..if block.more != none { (cell(block.more),) })
}

// A piece of a formula is never broken; one that is wider than the line is shrunk to it.
// Measuring sets it a second time in every pass, so only a piece with enough characters to fill a line is measured.
#let formula(source) = {
  let body = box(eval("$display(class(\"normal\", zws) " + source + ")$"))
  if source.replace(regex("[a-z]+\\(|[bt]r:|[\" ]"), "").clusters().len() < 50 { return body }
  context {
    let (width, room) = (measure(body).width, page.width - 34mm - 9mm)
    if width > room { box(scale(room / width * 100%, reflow: true, body)) } else { body }
  }
}

#let source(remark) = if remark.link in targets { link(label(remark.link), remark.after) } else { remark.after }

// `unfinished` names the calculation, for the head of the next page, unless this is its last step.
#let step(number, item, unfinished) = block(breakable: false, above: 9pt, below: 0pt, width: 100%, inset: (left: 7mm), {
  show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
  [#metadata(unfinished)<step>]
  set par(spacing: 5pt)
  par(text(8pt)[#h(-7mm)#box(width: 7mm, text(faint, str(number)))#item.title #h(1fr) #text(faint, item.article)])
  par(leading: 6pt, hanging-indent: 2mm, (..item.pieces, item.answer).map(formula).join(sym.zws))
  if item.remarks.len() > 0 {
    set text(7pt, faint.darken(35%))
    show math.equation: set text(8.5pt)
    par(leading: 3.5pt, item.remarks.map(remark => (
      (remark.before, eval("$" + remark.formula + "$"), source(remark)).filter(part => part != "").join(" ")
    )).join(linebreak()))
  }
})

#let calculation(item) = {
  block(above: 13pt, below: 0pt, sticky: true, breakable: false, fill: wash, inset: 5pt, width: 100%, {
    target(item.anchor)
    grid(
      columns: (1fr, auto), column-gutter: 4mm,
      [#strong(cell(item.name)) #h(2mm) #item.place], strong[#cell(item.result) #h(1mm) #cell(item.status)],
    )
    let facts = item.facts + if item.diagram.link in targets { (("Diagram", link(label(item.diagram.link), page-of(item.diagram.link))),) }
    if facts.len() > 0 {
      block(above: 5pt, text(7.5pt, facts.map(((name, words)) => [#text(faint, name) #words]).join(h(4mm))))
    }
  })
  for (number, each) in item.steps.enumerate(start: 1) { step(number, each, if number < item.steps.len() { item.name.text }) }
  for (name, words) in item.notes { block(above: 7pt, inset: (left: 7mm), text(8pt)[#strong(name + ":") #words]) }
}

#let picture(figure, ..size) = image(bytes(figure.svg), format: "svg", alt: figure.title, ..size)

// A drawing keeps its true scale. Its pages stand one under another in its SVG.
#let sheets(block, head) = {
  let (width, height) = report.sheet.map(size => size * 1mm)
  for (count, figure) in block.figures.enumerate() {
    let pages = int(calc.round(float(figure.svg.match(regex("height=\"([0-9.]+)mm\"")).captures.first()) * 1mm / height))
    for n in range(pages) {
      page(width: width, height: height, margin: 0mm, header: none, footer: none, {
        place(dy: -n * height, box(height: pages * height, picture(figure, width: width, height: pages * height)))
        show heading: it => place(dx: 8mm, dy: 3.5mm, text(8pt)[#counter(heading).display() #it.body])
        if count == 0 and n == 0 { head }
        place(bottom + right, dx: -8mm, dy: -3.5mm, text(7.5pt, faint)[#running-title · #page-number])
      })
    }
  }
}

#let part(block) = {
  if block.kind == "table" { listing(block) }
  else if block.kind == "items" { items(block) }
  else if block.kind == "heading" { heading(level: 2, block.text) }
  else if block.kind == "paragraph" { std.block(sticky: true, text(8.5pt, block.text)) }
  else if block.kind == "plots" { for figure in block.figures { std.block(breakable: false, width: 100%, target(figure.anchor) + align(center, picture(figure, width: 76%))) } }
  else { calculation(block) }
}

// The first page.
#let summary = report.summary
#text(17pt, strong(report.title))
#if report.job.len() > 0 { block(above: 9pt, text(10pt, report.job.pairs().map(((name, words)) => [#text(faint, name) #strong(words)]).join(h(6mm)))) }
#block(above: 8pt, text(faint, (report.structures, report.editions, report.program).filter(part => part != "").join(" · ")))
#block(width: 100%, inset: 9pt, fill: tone(summary.status).lighten(91%), stroke: (left: 3pt + tone(summary.status)), {
  text(13pt, tone(summary.status), strong(upper(summary.status)))
  h(3mm)
  text(11pt, summary.headline)
  if summary.tally != "" { block(above: 7pt, summary.tally) }
})
#if summary.failing.len() > 0 { block(above: 7pt)[#text(tones.fail)[*Failing:*] #summary.failing.map(cell).join[; ]] }
#for remark in summary.remarks { block(above: 6pt, text(8.5pt, remark)) }
#block(above: 6pt, text(8.5pt, report.authorship))
#block(above: 6pt, text(8.5pt, faint, context {
  // The sheets of the bridge as understood follow the contents, and belong to the summary as far as its length allows.
  let rest = report.sections.find(section => section.anchor != "understood")
  let last = if rest == none { counter(page).final().first() } else { locate(label(rest.anchor)).page() - 1 }
  [Pages 1 to #calc.max(calc.min(last, 6), locate(<recorded>).page()) are a summary that can be read alone. The contents are on page #locate(<contents>).page().]
}))
#if report.notice != "" { block(text(tones.incomplete, report.notice)) }
#table(
  columns: (auto, 1fr, 1fr, 28mm), rows: (auto, 7.5mm), align: horizon, stroke: 0.4pt + faint,
  [], ..("Name", "Signature", "Date").map(word => text(7.5pt, faint, word)),
  ..report.people.pairs().map(pair => (..pair, [], [])).flatten(),
)
#for table in summary.tables { listing(table) }
#for list in (summary.remedies, ..summary.lists, summary.warnings) { if list != none and list.items.len() > 0 { items(list) } }
#for block in report.digest + report.record { part(block) }
#target("recorded")
#block(breakable: false, above: 16pt)[#target("contents")#outline(title: "Contents")]
#pagebreak()

#for section in report.sections {
  let head = [#heading(section.title)#label(section.anchor)]
  if section.blocks.first().kind == "sheets" { sheets(section.blocks.first(), head) } else {
    if section.anchor == "calculations" { pagebreak(weak: true) }
    head
    for block in section.blocks { part(block) }
  }
}
