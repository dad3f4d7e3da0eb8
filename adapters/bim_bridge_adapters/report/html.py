"""The report as one HTML file that asks the network for nothing."""

import json
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from bim_bridge.model import Results
from bim_bridge_adapters.layout.lettering import wording
from bim_bridge_adapters.layout.sheet import PAPER
from . import anchors
from .blocks import targets
from .calculations import Calculations
from .compose import compose, figure_of
from .index import Index
from .notation import MATHML
from .scene import packed, scene_of


def write_html(results: Results) -> bytes:
    index = Index(results)
    calculations = Calculations(index, MATHML)
    report, scene = compose(calculations), scene_of(results)
    shown = set(targets(report))
    others = [*(row.anchor for row in results.checks), *map(anchors.of_rating, results.ratings)]
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True, finalize=_printable
    )
    known = {"targets": {*shown, *others, *(each.anchor for each in index.diagrams)}, "scene": scene}
    macros = environment.from_string(str(_asset("blocks.html")), globals=known).module
    pieces: dict[str, int] = {}
    parts = {
        anchor: [pieces.setdefault(piece, len(pieces)) for piece in own]
        for anchor, own in _on_request(calculations, shown, macros)
    }
    on_request = packed(json.dumps({"pieces": list(pieces), "parts": parts}, separators=(",", ":")).encode())
    page = environment.from_string(str(_asset("page.html")), globals={"asset": _asset})
    return page.render(
        report=report, scene=scene, sheet=PAPER[results.units], show=macros, on_request=on_request
    ).encode()


def _on_request(calculations: Calculations, shown: set[str], macros: Any) -> Iterator[tuple[str, list[str]]]:
    """The calculations and diagrams that the page sets only when a link asks for them, each as pieces of HTML.

    Most steps are common to many rows, so a step is a piece of its own.
    """
    results, step = calculations.results, cache(macros.step)
    for each in (
        *(calculations.of_check(row) for row in results.checks if row.anchor not in shown),
        *(calculations.of_rating(row) for row in results.ratings if anchors.of_rating(row) not in shown),
    ):
        yield each.anchor, [macros.opening(each), *map(step, each.steps), macros.closing(each)]
    for diagram in calculations.index.diagrams:
        if diagram.anchor not in shown:
            yield diagram.anchor, [macros.plot(figure_of(results, diagram))]


def _asset(name: str) -> Markup:
    return Markup(files(__package__).joinpath(f"assets/{name}").read_text(encoding="utf-8"))


def _printable(value: object) -> object:
    return wording(value, "si") if type(value) is str and not value.isprintable() else value
