"""A record as columns of text: accelerations alone, or times and accelerations, under any heading."""

import csv
import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from bim_bridge.model import Floats, Motion
from .headed import scaled_unit
from .words import NUMBER, RecordError, is_component, is_synthetic, is_vertical, number, require_acceleration, step_in

_PLAIN = re.compile(NUMBER)
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(?:[,' ]\d{3})+(?:\.\d*)?"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(?:[.' ]\d{3})+(?:,\d*)?"),
}
_EMPTY = re.compile(r"""[\s,;|"']*""")
_NO_NUMBER = r"(?:[-+]?inf(?:inity)?|nan|n/?a|null|#[A-Z/0]+[!?]|#N/A)"
_COMMENT = re.compile(rf"""[\s"]*(?!{_NO_NUMBER})(?:#|%|//|!|```)""")
_SPOILT = re.compile(
    rf"""[\s"]*(?:{_NO_NUMBER}"?\s*(?:$|[,;\s][-+\d\s.,eE]+$)|(?:[-+]?\d*[.,]\d+|0\b)\S*(?:\s+\S+)?\s*$)""",
    re.IGNORECASE,
)
"""A sample with a fault in it, which must not be passed over as a title."""
_NUMERIC = re.compile(r"""[\s,;|"']*[-+]?[.,]?\d[-+\d\s.,;|"'eEdD]*""")
_MILLISECONDS = re.compile(r"[(\[_]\s*(?:ms|msec)\b", re.IGNORECASE)
_UNEVEN = 0.3
_NUMBER = re.compile(rf"\s*{NUMBER}\s*")
_WORDS = re.compile(r"\s*[^-+.,\d\s]")
REMARKS = re.compile(r"\s*(?:remarks?|notes?|comments?|memo|備考|メモ)\s*", re.IGNORECASE)


class _Row(NamedTuple):
    line: int
    text: str


def read_columns(file: str, lines: Sequence[str]) -> Motion:
    lines, notes = without_remarks(lines)
    rows = [_Row(at, line) for at, line in enumerate(lines, 1) if not _EMPTY.fullmatch(line)]
    first = next((at for at, row in enumerate(rows) if _NUMERIC.fullmatch(row.text) and not _is_date(row.text)), None)
    if first is None:
        remedy = "Give PEER AT2, K-NET ASCII, or one sample a line: an acceleration, or a time and an acceleration."
        raise RecordError("no lines of numbers were found", remedy)
    while first and _SPOILT.match(rows[first - 1].text) and not _is_date(rows[first - 1].text):
        first -= 1
    heading = "\n".join(row.text for row in rows[:first])
    require_acceleration(heading)
    data = [row for row in rows[first:] if not _COMMENT.match(row.text)]
    scaled, table = scaled_unit(heading), _table(data)
    titles = _titles(rows[first - 1].text, len(table)) if first else []
    notes += (*scaled.notes, *_commented_out(rows[first:]), *(_notes(rows[first - 1]) if first else ()))
    step, stated = None, step_in(heading)
    if len(table) == 1 or (titles and all(map(is_component, titles))):
        if (np.diff(table[0]) > 0).all() and len(data) > 2:
            raise RecordError("its only column rises throughout, as times do", "Give the accelerations too.")
        _require_no_gap(rows[first:], data[-1].line)
    else:
        step, table = _timed(table, data, in_milliseconds=bool(_MILLISECONDS.search(heading)))
    if step and stated and abs(stated / step - 1) > 0.01:
        raise RecordError(f"the heading gives a step of {stated:g} s, and the times {step:g} s", "Correct one of them.")
    vertical = tuple(at for at, title in enumerate(titles[-len(table) :], 1) if is_vertical(title))
    if len(vertical) == len(table):
        raise RecordError("this is the vertical component", "Give the record of a horizontal one.")
    if len(table) == 1 and is_vertical(heading):
        notes += ("its heading speaks of the vertical component, but it is used as horizontal",)
    return Motion(file, table * scaled.factor, scaled.unit, step or stated, is_synthetic(heading), notes, vertical)


def _timed(table: Floats, rows: Sequence[_Row], *, in_milliseconds: bool) -> tuple[float | None, Floats]:
    """The step, if there are times, and the columns after any that count rows or give times."""
    if _counts_rows(table[0]) and not in_milliseconds:
        table = table[1:]
        if len(table) == 1 or not (np.diff(table[0]) > 0).all():
            return None, table
    return _step(table[0], rows) / (1000 if in_milliseconds else 1), table[1:]


def _titles(line: str, count: int) -> list[str]:
    """The titles of the columns, if the heading's last line has one for each."""
    bare = re.sub(r"\s*[(\[][^)\]]*[)\]]", "", line).lstrip("#% ")
    titles = [
        title
        for each in re.split(r"[,;|\t]" if re.search(r"[,;|\t]", bare) else " ", bare)
        if (title := each.strip('" '))
    ]
    titles = [title for title in titles if not REMARKS.fullmatch(title)]
    return titles if len(titles) == count else []


def _commented_out(rows: Sequence[_Row]) -> tuple[str, ...]:
    lost = (row.line for row in rows if _COMMENT.match(row.text) and _NUMERIC.fullmatch(row.text.lstrip('#%/!" ')))
    return tuple(
        f"line {line} is a number marked as a remark, and is not taken as a sample" for line in islice(lost, 1)
    )


def _notes(last: _Row) -> tuple[str, ...]:
    """A heading that ends on a number may end on the first sample. A step, or the 2 of a unit, is none."""
    numbered = re.search(r"(?<![a-z^*\d])\d", last.text, re.IGNORECASE)
    if not numbered or _COMMENT.match(last.text) or step_in(last.text) or scaled_unit(last.text).factor != 1:
        return ()
    return (f'line {last.line}, "{last.text.strip()[:40]}", is taken as part of the heading, and not as a sample',)


def _require_no_gap(rows: Sequence[_Row], last: int) -> None:
    """With no times, an empty line may be a lost sample, unless one follows every line."""
    lines = np.array([row.line for row in rows if row.line <= last])
    gaps = np.diff(lines)
    if gaps.size and not (gaps == 1).all() and not (gaps == 2).all():
        line = int(lines[np.argmax(gaps > 1)]) + 1
        raise RecordError("this line is empty, and a sample may be lost", "Give the sample, or remove the line.", line)


def _is_date(text: str) -> bool:
    return bool(re.search(r"\d-\d+-\d|\d\.\d\d?\.\d{4}", text))


def _counts_rows(column: Floats) -> bool:
    return column[0] in (0, 1) and bool((np.diff(column) == 1).all())


def _table(rows: Sequence[_Row]) -> Floats:
    """(columns, samples)."""
    separator = _separator([row.text.strip() for row in rows])
    cells = [_cells(row, separator) for row in rows]
    decimal = _decimal_mark([cell for row in cells for cell in row])
    table = []
    for row, own in zip(rows, cells, strict=True):
        table.append([_number(cell, decimal, row.line) for cell in own])
        if len(own) != len(cells[0]):
            cause = f"this line has {len(own)} numbers, and line {rows[0].line} has {len(cells[0])}"
            raise RecordError(cause, "Give one sample a line, and words on any line of the heading.", row.line)
    return np.ascontiguousarray(np.array(table).T)


def _separator(texts: Sequence[str]) -> str | None:
    """None for spaces. A comma parts columns only where it cannot be a decimal comma."""
    for mark in ";\t|":
        if 2 * sum(mark in text for text in texts) > len(texts):
            return mark
    if 2 * sum("," in text for text in texts) <= len(texts):
        return None
    if any(re.search(r'\.\d*[eE]?[-+]?\d*\s*,|,\s*[-+]?\d*\.|,[\s"+-]|",|,$|,\d*,', text) for text in texts[:200]):
        return ","
    whole = [re.fullmatch(r"(\d+),\d+", text) for text in texts]
    return "," if all(whole) and (np.diff([float(found[1]) for found in whole if found]) > 0).all() else None


def _cells(row: _Row, separator: str | None) -> list[str]:
    text = re.split(r"\s#\s", row.text)[0].strip()
    try:
        cells = text.split() if separator is None else next(csv.reader([text], delimiter=separator))
    except csv.Error:
        raise RecordError("this line cannot be parted into columns", "Correct or remove it.", row.line) from None
    return [bare for cell in cells if (bare := cell.strip().strip("\"'").strip())]


def _decimal_mark(cells: Sequence[str]) -> str:
    last_marks = [found[1] for cell in cells if (found := re.search(r"([.,])[^.,]*$", cell))]
    return "," if 2 * last_marks.count(",") > len(last_marks) else "."


def _number(cell: str, decimal: str, line: int) -> float:
    if _GROUPED[decimal].fullmatch(cell):
        return number(re.sub(rf"[^-+\d{decimal}]", "", cell))
    if not _PLAIN.fullmatch(cell):
        raise RecordError(f'"{cell[:30]}" is not a number', "Correct it, or begin a line of remarks with #.", line)
    if {".": ",", ",": "."}[decimal] in cell:
        raise RecordError(f'"{cell}" has another decimal mark than the rest', "Use one throughout.", line)
    return number(cell)


def _step(times: Floats, rows: Sequence[_Row]) -> float:
    """From the first and last times, as those between may be rounded."""
    gaps = np.diff(times)
    if not len(gaps) or 2 * (gaps > 0).sum() <= len(gaps):
        remedy = "Give one sample a line: an acceleration, or a time and an acceleration."
        raise RecordError("there are several columns, and the first is not a rising time", remedy, rows[0].line)
    usual = float(np.median(gaps))
    if (uneven := np.flatnonzero(np.abs(gaps - usual) > _UNEVEN * usual)).size:
        at = int(uneven[0])
        cause = f"the time goes from {times[at]:g} to {times[at + 1]:g}, where the other steps are {usual:g}"
        raise RecordError(cause, "Give every sample, at one step.", rows[at + 1].line)
    step = float(f"{(times[-1] - times[0]) / len(gaps):.9g}")
    if np.abs(times - times[0] - step * np.arange(len(times))).max() > step:
        raise RecordError("the time step changes along the record", "Give every sample, at one step.")
    return step


def without_remarks(lines: Sequence[str]) -> tuple[list[str], tuple[str, ...]]:
    """The lines with such columns emptied, and a note of them. One is titled so, or has words and never a number."""
    mark = next((each for each in ";\t|," if 2 * sum(each in line for line in lines) > sum(map(bool, lines))), None)
    try:
        rows = [next(csv.reader([line], delimiter=mark), []) for line in lines] if mark else []
    except csv.Error:
        rows = []  # the line is named when the columns are read
    samples = {at: row for at, row in enumerate(rows) if row and _NUMBER.fullmatch(row[0])}
    titles = rows[min(samples) - 1] if samples and min(samples) else []
    columns: dict[int, list[str]] = {}
    for row in samples.values():
        for index, cell in enumerate(row[1:], 1):
            if cell.strip():
                columns.setdefault(index, []).append(cell)
    remarks = [index for index, cells in columns.items() if _are_remarks(cells, "".join(titles[index : index + 1]))]
    kept = list(lines)
    for at, row in samples.items() if mark and remarks else ():
        kept[at] = str(mark).join('""' if index in remarks else f'"{cell}"' for index, cell in enumerate(row))
    return kept, tuple(f"the file's column {index + 1} is taken as remarks, and is not read" for index in remarks)


def _are_remarks(cells: Sequence[str], title: str) -> bool:
    in_words = 2 * sum(bool(_WORDS.match(cell)) for cell in cells) > len(cells)
    return bool(REMARKS.fullmatch(title)) or (in_words and not any(map(_NUMBER.fullmatch, cells)))
