"""Tables, notes and the title block."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate

from bim_bridge.model import Drawing, Label, Role, Table, UnitSystem
from .lettering import HEIGHT, LEADING, text_width, wording, wrap
from .panel import Box, Caption, Panel, Stroke
from .views import TITLE_HEIGHT

TITLE_BLOCK_HEIGHT = 20.0
_PAD = 1.2
_WIDEST_CELL, _WIDEST_TABLE, _TALLEST = 70.0, 380.0, 200.0
_NOTES_WIDTH = 125.0
_NUMBER = re.compile(r"[-+]?[\d.]+( ?[a-zA-Z]+)?|")
_ALWAYS = {"Revision": ("revision",), "Drawn": ("drawn", "prepared"), "Checked": ("checked",)}
"""The boxes that are left to fill in, unless an entry begins with one of their words."""


def _heading(text: str, width: float) -> list[Caption]:
    lines = wrap(text, max(width, 80.0), TITLE_HEIGHT, bold=True)[::-1]
    return [Caption(line, (0, 3 + n * 4.4), "left", height=TITLE_HEIGHT, bold=True) for n, line in enumerate(lines)]


def _panel(strokes: Sequence[Stroke], captions: Sequence[Caption]) -> Panel:
    points = [point for stroke in strokes for point in stroke.points]
    box = Box.around([*points, *(corner for caption in captions for corner in caption.box.corners)])
    return Panel(box.grown(0.5), tuple(strokes), tuple(caption for caption in captions if caption.text))


def lay_out_table(table: Table, units: UnitSystem) -> Iterator[Panel]:
    """One panel, or several with the header repeated if it is too long for a sheet."""
    count = max(len(row) for row in (table.header, *table.rows))
    texts = [
        [wording(cell, units) for cell in (*row, *[""] * (count - len(row)))] for row in (table.header, *table.rows)
    ]
    wanted = sum(min(max(text_width(row[n], bold=True) for row in texts), _WIDEST_CELL) for n in range(count))
    widest = _WIDEST_CELL if wanted + 2 * _PAD * count <= _WIDEST_TABLE else _WIDEST_TABLE / count - 2 * _PAD
    header, *rows = [[wrap(cell, widest, bold=not n) for cell in row] for n, row in enumerate(texts)]
    widths = [
        max(text_width(line, bold=row is header) for row in (header, *rows) for line in row[n]) + 2 * _PAD
        for n in range(count)
    ]
    numeric = [all(_NUMBER.fullmatch(row[n]) for row in texts[1:]) for n in range(count)]
    edges = list(accumulate(widths, initial=0.0))
    plain: Role = "text"
    roles = [*table.roles, *[plain] * len(rows)]
    title, done = wording(table.title, units), 0
    while True:
        captions, rules = _heading(title + ", continued" * bool(done), edges[-1]), [0.0]
        for row, role in ((header, plain), *zip(rows[done:], roles[done:], strict=False)):
            if -rules[-1] > _TALLEST and len(rules) > 2:
                break
            for n, cell in enumerate(row):
                x = edges[n + 1] - _PAD if numeric[n] else edges[n] + _PAD
                for k, line in enumerate(cell):
                    at = x, rules[-1] - 0.4 - (k + 0.5) * LEADING
                    captions.append(Caption(line, at, "right" if numeric[n] else "left", role, bold=row is header))
            rules.append(rules[-1] - 0.9 - max(map(len, row), default=1) * LEADING)
        strokes = [Stroke(((0, y), (edges[-1], y)), "text" if y == rules[1] else "grid") for y in rules[1:-1]]
        strokes += [Stroke(((x, 0), (x, rules[-1])), "grid") for x in edges[1:-1]]
        yield _panel([*strokes, Stroke.round(Box(0, rules[-1], edges[-1], 0), "steel")], captions)
        done += len(rules) - 2
        if done >= len(rows):
            return


def lay_out_notes(notes: Sequence[Label], units: UnitSystem) -> Iterator[Panel]:
    """Numbered, in as many columns as their length needs."""
    captions, y = _heading("Notes", 0), -LEADING / 2
    for number, note in enumerate(notes, 1):
        captions.append(Caption(f"{number}.", (4.5, y), "right"))
        for line in wrap(wording(note, units), _NOTES_WIDTH):
            if -y > _TALLEST + 10:
                yield _panel((), captions)
                captions, y = _heading("Notes, continued", 0), -LEADING / 2
            captions.append(Caption(line, (6, y), "left"))
            y -= LEADING
        y -= 0.6
    if notes:
        yield _panel((), captions)


def _fitted(text: str, box: Box, height: float, *, bold: bool = False, role: Role = "text") -> list[Caption]:
    """Text in a cell, smaller if it must be, and cut short only if even that fails."""
    for size in (height, (height + 1.5) / 2, 1.5):
        lines, room = wrap(text, box.width - 2 * _PAD, size, bold=bold), max(int(box.height / (1.65 * size)), 1)
        if len(lines) <= room:
            break
    if len(lines) > room:
        lines = [*lines[: room - 1], lines[room - 1][:-3] + "..."]
    top = box.centre[1] + (len(lines) - 1) * 1.65 * size / 2
    at = ((box.left + _PAD, top - n * 1.65 * size) for n in range(len(lines)))
    return [Caption(line, point, "left", role, size, bold) for line, point in zip(lines, at, strict=True)]


def lay_out_frame(drawing: Drawing, border: Box, sheet: str, entries: Mapping[str, str], units: UnitSystem) -> Panel:
    """The border, and along its foot the title block."""
    given = {wording(key, units): wording(value, units) for key, value in entries.items()}
    keys = [key.lower() for key in given]
    cells = {"Structure": wording(drawing.structure, units), **given}
    cells |= {key: "" for key, words in _ALWAYS.items() if not any(name.startswith(words) for name in keys)}
    cells |= {"Dimensions": "mm" if units == "si" else "feet, inches", "Sheet": wording(sheet, units)}
    foot, top, half = border.bottom, border.bottom + TITLE_BLOCK_HEIGHT, TITLE_BLOCK_HEIGHT / 2
    stamp = Box(border.left, foot, border.left + 68, top)
    title = Box(border.right - 105, foot, border.right, top)
    strokes = [Stroke.round(border, "steel"), Stroke.round(stamp, "steel"), Stroke.round(title, "steel")]
    captions = _fitted(wording(drawing.title, units), title.grown(-1), 3.5, bold=True)
    captions += _fitted("NOT FOR CONSTRUCTION", stamp._replace(bottom=foot + half), 3.0, bold=True, role="fail")
    warning = wording(drawing.warning, units) or "until sealed by an engineer"
    role: Role = "caution" if drawing.warning else "text"
    captions += _fitted(warning, stamp._replace(top=foot + half), HEIGHT, bold=bool(drawing.warning), role=role)
    pairs, split = list(cells.items()), len(cells) // 2
    for bottom, row in ((foot + half, pairs[:split]), (foot, pairs[split:])):
        wants = [min(max(text_width(key), text_width(value), 14), 90) + 4 for key, value in row]
        edges = [stamp.right + x * (title.left - stamp.right) / sum(wants) for x in accumulate(wants, initial=0.0)]
        for (key, value), left, right in zip(row, edges, edges[1:], strict=False):
            cell = Box(left, bottom, right, bottom + half)
            strokes.append(Stroke.round(cell, "steel"))
            captions += _fitted(key[:1].upper() + key[1:], cell._replace(bottom=cell.top - 3.6), 1.5, role="concrete")
            captions += _fitted(value, cell._replace(top=cell.top - 3.2), HEIGHT)
    return Panel(border, tuple(strokes), tuple(caption for caption in captions if caption.text))
