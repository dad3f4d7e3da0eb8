"""The report as a PDF for signing. It reaches Typst as data, so no text of a user's is ever read as markup."""

import json
import re
from collections.abc import Iterator
from dataclasses import asdict, replace
from importlib.resources import files
from typing import Any

import typst

from bim_bridge.model import Results
from bim_bridge_adapters.layout.lettering import wording
from bim_bridge_adapters.layout.sheet import PAPER
from .blocks import Table, targets
from .calculations import Calculations
from .compose import compose
from .index import Index
from .notation import TYPST

_NO_FONT = (
    "The computer that made this file has no font for some characters, so each is given by its Unicode number, as in"
    " [U+{:04X}]. Install a font that has them, such as Noto Sans CJK, and write the report again."
)
_PROBE = b"#set document(date: datetime(year: 2000, month: 1, day: 1))\n#sys.inputs.text"


def write_pdf(results: Results, *, system_fonts: bool = True) -> bytes:
    """A4, or US Letter in US units, with drawings on sheets of their own size."""
    fonts = typst.Fonts(include_system_fonts=system_fonts)
    report = _printed(results)
    missing = sorted(_without_font(_rare_characters(report), fonts))
    report |= {
        "paper": "us-letter" if results.units == "us" else "a4",
        "sheet": PAPER[results.units],
        "notice": _NO_FONT.format(ord(missing[0])) if missing else "",
    }
    data = json.dumps(_plain(report, {ord(letter): f"[U+{ord(letter):04X}]" for letter in missing}))
    template = files(__package__).joinpath("assets", "report.typ").read_bytes()
    document: bytes = typst.compile(template, font_paths=fonts, sys_inputs={"report": data}, pdf_tags=False)
    return document


def _printed(results: Results) -> dict[str, Any]:
    """What goes on paper, with the anchors that a link can find there."""
    whole = compose(Calculations(Index(results), TYPST))
    sections = tuple(
        replace(each, blocks=tuple(block for block in each.blocks if not isinstance(block, Table) or block.printed))
        for each in whole.sections
    )
    report = replace(whole, sections=sections)
    return asdict(report) | {"targets": dict.fromkeys(targets(report))}


def _plain(value: Any, stand_ins: dict[int, str]) -> Any:
    """The report as JSON's own types, with only such characters as can be printed."""
    if isinstance(value, str):
        return value if value.isascii() and value.isprintable() else wording(value, "si").translate(stand_ins)
    if hasattr(value, "_asdict"):
        return _plain(value._asdict(), stand_ins)
    if isinstance(value, dict):
        return {key: _plain(item, stand_ins) for key, item in value.items()}
    return [_plain(item, stand_ins) for item in value] if isinstance(value, tuple | list) else value


def _rare_characters(report: dict[str, Any]) -> str:
    text = wording(json.dumps(report, ensure_ascii=False), "si")
    return "".join(sorted(set(re.findall(r"[^\x00-\xff]", text))))


def _without_font(letters: str, fonts: typst.Fonts) -> Iterator[str]:
    """PDF/A refuses a character that no font has, where a plain PDF would print an empty box in silence."""
    try:
        typst.compile(_PROBE, font_paths=fonts, sys_inputs={"text": " ".join(letters)}, pdf_standards="a-2b")
    except typst.TypstError:
        if len(letters) <= 1:
            yield from letters
        else:
            yield from _without_font(letters[: len(letters) // 2], fonts)
            yield from _without_font(letters[len(letters) // 2 :], fonts)
