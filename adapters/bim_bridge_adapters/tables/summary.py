"""A table of text as CSV and as a page, and lists of text as a page."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from urllib.parse import quote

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


def write_html(
    title: str, header: Sequence[str], rows: Sequence[Sequence[str]], links: Mapping[str, str] | None = None
) -> bytes:
    """``links`` gives a relative path for the text of some cells."""
    head = "".join(f"<th>{escape(name)}</th>" for name in header)
    lines = (f"<tr>{''.join(_cell(text, links or {}) for text in row)}</tr>" for row in rows)
    return _page(title, [f"<table><tr>{head}</tr>", *lines, "</table>"])


def write_lists(title: str, lead: Sequence[str], status: str, lists: Mapping[str, Sequence[str]]) -> bytes:
    """A page of lists under their headings. The last paragraph of its ``lead`` has the colour of ``status``."""
    body = [*(f"<p>{escape(text)}</p>" for text in lead[:-1]), f'<p class="{escape(status)}">{escape(lead[-1])}</p>']
    for heading, items in lists.items():
        body += [f"<h2>{escape(heading)}</h2><ol>", *(f"<li>{escape(item)}</li>" for item in items), "</ol>"]
    return _page(title, body)


def _page(title: str, body: Iterable[str]) -> bytes:
    head = f'<html lang="en"><meta charset="utf-8"><title>{escape(title)}</title><style>{_STYLE}</style>'
    lines = ["<!doctype html>", head, f"<h1>{escape(title)}</h1>", *body, "</html>\n"]
    return "\n".join(lines).encode("utf-8", "backslashreplace")


def _cell(text: str, links: Mapping[str, str]) -> str:
    if text in links:
        return f'<td><a href="{quote(links[text], errors="surrogateescape")}">{escape(text)}</a></td>'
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
