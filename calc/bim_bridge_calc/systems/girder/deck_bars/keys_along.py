"""The keys of the bars along a deck: their layers, their size and their spacings."""

from collections.abc import Mapping, Sequence

import numpy as np

from bim_bridge.model import Dim, Flags, Floats
from bim_bridge.model.superstructure import BarLayer
from bim_bridge_calc.recognition.superstructure.deck_bars import Face, Pieces
from bim_bridge_calc.recognition.superstructure.notes import snap
from bim_bridge_calc.superstructure import map_stations
from .along import BarsAlong
from .reading import LEAST_COVER, SHOWN_WHOLE, Reading
from .stretches import Stretch, merged, places

_FACES: tuple[Face, ...] = ("top", "bottom")
_OVER_A_PIER = 0.15  # The size and the spacing over a pier are those within this share of a span.
_LIGHTER, _HEAVIER = 0.97, 1.1
"""The model's area agrees with the typed between these ratios, as the poorest strip is a bar short here and there."""
_SAME_PLACE = 150.0  # A cut-off this near to the typed one is at it.
_SAME_DEPTH = 10.0  # Bars that are this far from their level lose under 1 % of their arm in a girder.
_SAME_SIZE = (0.9, 1.03)


def read_along(reading: Reading, faces: Mapping[Face, Pieces]) -> None:
    def measured(*, developed: bool) -> dict[Face, BarsAlong]:
        return {
            face: BarsAlong(own, reading.site, is_top=face == "top", developed=developed) for face, own in faces.items()
        }

    typed = reading.typed.bars
    shown = measured(developed=typed is None)
    whole = {face: own for face, own in shown.items() if own.shown >= SHOWN_WHOLE}
    reading.whole |= {(True, face): None for face in whole}
    for face in (face for face in _FACES if face not in whole):
        reading.partial[f"the {face} bars along it"] = shown[face].shown if face in shown else 0.0
    for face, own in whole.items():
        if holes := own.holes():
            reading.contradict("bars", f"none in the {face} {places(holes)}", f"{face} bars")
        if thin := _stretches(own.marks, own.cover < LEAST_COVER, own.cover):
            said = f"{thin[0].value:.0f} mm to the bars along the bridge {places(thin)}"
            reading.contradict(f"{face}_cover", said, "25 mm", "the code")
    if typed:
        _hold_layers(reading, map_stations(typed, lambda station: station + reading.shift), shown)
        _note_undeveloped(reading, typed, whole, faces)
    if len(whole) == len(_FACES):
        _read_sizes(reading, whole)
        if typed is None:
            layers = (
                each for own in whole.values() for each in own.layers(reading.sacrificial, reading.structural - 1)
            )
            ordered = sorted(layers, key=lambda layer: (layer.start, layer.to) != (None, None))
            reading.taken["bars"] = map_stations(tuple(ordered), lambda station: station - reading.shift)


def _stretches(marks: Floats, chosen: Flags, values: Floats) -> list[Stretch]:
    rows = (Stretch(marks[n], marks[n + 1], values[n], "") for n in np.flatnonzero(chosen).tolist())
    return [each for each in merged(rows) if each.end - each.start > _SAME_PLACE]


def _typed_at(layers: Sequence[BarLayer], stations: Floats) -> tuple[Floats, Floats]:
    """The area of some layers, and the depth of their centroid."""
    area, moment = np.zeros((2, len(stations)))
    for layer in layers:
        own = layer.area * ((stations > (layer.start or -np.inf)) & (stations < (layer.to or np.inf)))
        area, moment = area + own, moment + own * layer.depth
    return area, moment / np.where(area > 0, area, np.nan)


def _hold_layers(reading: Reading, typed: Sequence[BarLayer], shown: Mapping[Face, BarsAlong]) -> None:
    """Against the bars as they are drawn. Layers that are typed in one face alone may stand for the bars of both."""
    tops = [layer for layer in typed if layer.depth < reading.structural / 2]
    by_face = {"top": tops, "bottom": [layer for layer in typed if layer not in tops]}
    is_lumped = not all(by_face.values())
    if is_lumped:
        groups = [("", typed, list(shown.values()))] * (len(shown) == len(_FACES))
    else:
        groups = [(f" in the {face}", by_face[face], [own]) for face, own in shown.items()]
    for words, layers, faces in groups:
        ends = [end for layer in layers for end in (layer.start, layer.to) if end is not None]
        marks = np.unique(np.clip(np.concatenate([ends, *(own.marks for own in faces)]), 0, faces[0].marks[-1]))
        middles = (marks[1:] + marks[:-1]) / 2
        steps = [np.searchsorted(own.marks, middles) - 1 for own in faces]
        areas = np.array([own.area[at] for own, at in zip(faces, steps, strict=True)])
        depths = np.array([own.depth[at] for own, at in zip(faces, steps, strict=True)]) - reading.sacrificial
        area, (given, level) = areas.sum(axis=0), _typed_at(layers, middles)
        depth = depths[0] if is_lumped and (given <= areas[0] / _LIGHTER).all() else (areas * depths).sum(axis=0) / area
        is_whole = all(own.shown >= SHOWN_WHOLE for own in faces)
        counted = given if is_whole else np.full(len(given), given.min())  # typical bars need not show those of a pier
        off = depth - level if is_lumped else abs(depth - level)
        if lacks := _stretches(marks, area < _LIGHTER * counted, area / np.maximum(counted, 1e-9)):
            said = f"as little as {100 * lacks[0].value:.0f} % of the bars{words} {places(lacks)}"
            reading.contradict("bars", said, _range(given))
        elif is_whole and not is_lumped and np.nanmax(area) > _HEAVIER * given.max():
            reading.contradict("bars", f"{_range(area)}{words}", _range(given))
        elif is_whole and (moved := _stretches(marks, off > _SAME_DEPTH + reading.merger.found.tolerance, -off)):
            at = int(np.nanargmax(off))
            reading.contradict("bars", f"{depth[at]:.0f} mm deep{words} {places(moved)}", f"{level[at]:.0f} mm deep")


def _range(areas: Floats) -> str:
    return " to ".join(dict.fromkeys(f"{1000 * each:.0f}" for each in (np.nanmin(areas), np.nanmax(areas)))) + " mm2/m"


def _note_undeveloped(
    reading: Reading, typed: Sequence[BarLayer], drawn: Mapping[Face, BarsAlong], faces: Mapping[Face, Pieces]
) -> None:
    """A typed layer may end where its bars do, which contradicts nothing. The precast checks allow for that."""
    if "top" not in drawn or reading.counts_top_spacing:
        return
    tops = [layer for layer in typed if layer.depth < reading.structural / 2]
    own = BarsAlong(faces["top"], reading.site, is_top=True, developed=True)
    given = _typed_at(tops, own.middles - reading.shift)[0]
    is_drawn = drawn["top"].area[np.searchsorted(drawn["top"].marks, own.middles) - 1] >= _LIGHTER * given
    if short := _stretches(own.marks, is_drawn & (own.area < _LIGHTER * given), own.area):
        reading.merger.warnings.append(
            f"deck.bars counts top bars {places(short)}, where the model has them but they are not yet developed."
        )


def _read_sizes(reading: Reading, faces: Mapping[Face, BarsAlong]) -> None:
    def greatest(values: Sequence[Floats]) -> float | None:
        known = np.concatenate(values)
        return snap(float(np.nanmax(known))) if np.isfinite(known).any() else None

    reaches = [_OVER_A_PIER * span for span in reading.piers.values()]
    near = {face: own.near(list(reading.piers), reaches) for face, own in faces.items()}
    spaced = _FACES[:1] if reading.counts_top_spacing else _FACES
    read = {
        "bar_diameter": greatest([own.diameter[near[face]] for face, own in faces.items()]),
        "bar_spacing": greatest([own.spacing for own in faces.values()]),
        "pier_bar_spacing": greatest([faces[face].spacing[near[face]] for face in spaced]),
    }
    for key, value in read.items():
        typed = getattr(reading.typed, key)
        if value and typed and not _SAME_SIZE[0] * typed < value < _SAME_SIZE[1] * typed:
            reading.merger.contradict(f"deck.{key}", None, value, typed, Dim.LENGTH)
        elif value and not typed and (key != "pier_bar_spacing" or value < (read["bar_spacing"] or 0.0) - 1):
            reading.taken[key] = value
