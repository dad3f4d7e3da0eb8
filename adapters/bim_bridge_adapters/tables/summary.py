"""A table of text as CSV and as a page."""

import csv
import io
from collections.abc import Sequence
from html import escape

import numpy as np

from bim_bridge.model import History

_STYLE = """
body { font: 14px/1.4 system-ui, sans-serif; margin: 2em; color: #1c2430 }
table { border-collapse: collapse }
th, td { padding: .3em .7em; border-bottom: 1px solid #d5dae1; text-align: left; vertical-align: top }
th { position: sticky; top: 0; background: #eef1f5 }
.pass { color: #17663a } .incomplete { color: #8a5a00 } .fail, .fault, .error { color: #b3261e; font-weight: 600 }
"""
_COLOURED = ("pass", "incomplete", "fail", "fault", "error")


def write_csv(header: Sequence[str], rows: Sequence[Sequence[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([header, *(map(as_text, row) for row in rows)])
    return text.getvalue().encode("utf-8-sig", "backslashreplace")


def write_html(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> bytes:
    lines = [
        f'<!doctype html>\n<html lang="en"><meta charset="utf-8"><title>{escape(title)}</title><style>{_STYLE}</style>',
        f"<h1>{escape(title)}</h1><table><tr>{''.join(f'<th>{escape(name)}</th>' for name in header)}</tr>",
        *(f"<tr>{''.join(map(_cell, row))}</tr>" for row in rows),
        "</table></html>\n",
    ]
    return "\n".join(lines).encode("utf-8", "backslashreplace")


def _cell(text: str) -> str:
    return f'<td class="{text}">{text}</td>' if text in _COLOURED else f"<td>{escape(text)}</td>"


def as_text(cell: str) -> str:
    """A CSV cell that no spreadsheet takes for a formula."""
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell


def write_history(history: History) -> bytes:
    text = io.StringIO()
    titles = (f"{title} [{dim.internal}]" if dim.internal else title for title, dim, _ in history.columns)
    csv.writer(text, lineterminator="\n").writerow(map(as_text, titles))
    np.savetxt(text, np.column_stack([values for _, _, values in history.columns]), fmt="%.7g", delimiter=",")
    return text.getvalue().encode("utf-8-sig")
