"""The results in a few lines, for a prompt or a notebook."""

from collections.abc import Iterator
from html import escape

from bim_bridge.model import Results, counted, format_factor, format_ratio, is_overload, joined, listed
from bim_bridge.model.results import AN_ASSEMBLY
from bim_bridge.model.verdict import is_met_limit, is_open, severity

_MOST_LINES, _MOST_ROWS = 5, 15
_CELL = 'style="text-align:left"'
Cells = tuple[str, ...]


def headline(results: Results) -> str:
    failing = sum(row.status == "fail" for row in results.checks) + sum(map(is_overload, results.ratings))
    counts = [
        counted(len(rows), noun) for rows, noun in ((results.checks, "check"), (results.ratings, "rating")) if rows
    ]
    counts += [f"{failing} failing"] * bool(failing)
    if unchecked := sum(map(is_open, results.checks)):
        counts.append(f"{unchecked} not checked")
    if results.ratings:
        counts.append(f"least factor {format_factor(min(row.factor for row in results.ratings))}")
    elif ratios := [row.ratio for row in results.checks if row.ratio is not None and not is_met_limit(row)]:
        counts.append(f"worst ratio {format_ratio(max(ratios))}")
    return ", ".join([results.status, *counts])


def as_text(results: Results) -> str:
    _, rows = _table(results)
    lines = [f"  {'  '.join(filter(None, row))}" for row in rows[:_MOST_LINES]]
    return "\n".join([headline(results), *lines, *_notes(results)])


def as_html(results: Results) -> str:
    def line(tag: str, cells: Cells) -> str:
        return f"<tr>{''.join(f'<{tag} {_CELL}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    header, rows = _table(results)
    more = [f"These are the worst {_MOST_ROWS} rows; to_records() gives them all."] * (len(rows) > _MOST_ROWS)
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{escape(joined(results.title, headline(results)))}</b></p>'
        f"<table><thead>{line('th', header)}</thead>"
        f"<tbody>{''.join(line('td', row) for row in rows[:_MOST_ROWS])}</tbody></table>"
        f"{''.join(f'<p>{escape(note)}</p>' for note in (*more, *_notes(results)))}</div>"
    )


def _table(results: Results) -> tuple[Cells, list[Cells]]:
    """Its header, and its rows with the worst first."""
    if results.ratings:
        return ("Factor", "Vehicle", "Level", "Structure", "Element", "Check"), [
            (format_factor(x.factor), x.vehicle, x.level, x.structure, x.element, x.check)
            for x in sorted(results.ratings, key=lambda rating: rating.factor)
        ]
    checks = sorted((x for x in results.checks if x.ratio is None or not is_met_limit(x)), key=severity)
    return ("Ratio", "Status", "Check", "Structure", "Element", "Location"), [
        (
            "" if x.ratio is None else format_ratio(x.ratio),
            x.status.replace("_", " "),
            x.title,
            x.structure,
            x.element or "",
            x.location or "",
        )
        for x in checks
    ]


def _notes(results: Results) -> Iterator[str]:
    """All that qualifies the verdict."""
    if results.incomplete:
        yield f"Incomplete: {listed(results.incomplete, 3)}."
    if doubted := sum(bool(row.cautions) for row in results.checks + results.ratings):
        yield f"Rows with a caution: {doubted}."
    if left := sum(row.status == "not_checked" and row.reason != AN_ASSEMBLY for row in results.coverage):
        yield f"Parts that are not checked: {left}; see coverage."
    if results.unchecked or results.warnings:
        yield "See unchecked and warnings for what these checks leave out."
