"""Pier frames from models and drawings. Unless the project file asks for one, only embedded pipes make a pier ours."""

from collections.abc import Sequence
from dataclasses import replace

from bim_bridge.model import Geometry, Recognition
from bim_bridge.model.pier import PierFrame
from bim_bridge_calc.systems import renamed
from ..layout import describe
from .drawings import with_sheet
from .models import frame_in_models


def recognise(geometry: Geometry, typed: Sequence[PierFrame] = ()) -> tuple[Recognition[PierFrame], ...]:
    unnamed = "Piers" if geometry.claimed else "Main"
    hints = {frame.name or unnamed: frame for frame in typed}
    usual = next(iter(hints), unnamed)
    found = {}
    if modelled := frame_in_models(geometry, hints.get(usual)):
        found[usual] = modelled
    for sheet in geometry.sheets:
        name = sheet.structure or usual
        if drawn := with_sheet(found.get(name), sheet, hints.get(name), geometry.claimed):
            found[name] = drawn
    return tuple(replace(renamed(each, name), summary=describe(each.structure)) for name, each in found.items())
