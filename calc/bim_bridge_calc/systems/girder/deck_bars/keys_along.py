"""The keys of the bars along a deck: their layers, their size and their spacings."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from bim_bridge.model import Dim, Flags, Floats
from bim_bridge.model.superstructure import BarLayer
from bim_bridge_calc.recognition.superstructure.deck_bars import Face, Pieces
from bim_bridge_calc.recognition.superstructure.notes import snap
from bim_bridge_calc.superstructure import map_stations
from .along import BarsAlong
from .reading import LEAST_COVER, SHOWN_WHOLE, PartialLayer, Reading
from .stretches import Stretch, merged, places

_FACES: tuple[Face, ...] = ("top", "bottom")
ByFace = Mapping[Face, Sequence[BarLayer]]
_OVER_A_PIER = 0.15  # The size and the spacing over a pier are those within this share of a span.
_LIGHTER, _HEAVIER = 0.97, 1.1
"""The model's area agrees with the typed between these ratios, as the poorest strip is a bar short here and there."""
_SAME_PLACE = 150.0  # A cut-off this near to the typed one is at it.
_SAME_DEPTH = 10.0  # Bars that are this far from their level lose under 1 % of their arm in a girder.
_MUCH_HIGHER = 25.0  # Bars that lie higher are stronger in a girder, but their range of stress grows.
_SAME_SIZE = (0.9, 1.03)


def read_along(reading: Reading, faces: Mapping[Face, Pieces]) -> None:
    def measured(*, developed: bool) -> dict[Face, BarsAlong]:
        return {
            face: BarsAlong(own, reading.site, is_top=face == "top", developed=developed) for face, own in faces.items()
        }

    typed = reading.typed.bars and map_stations(reading.typed.bars, lambda station: station + reading.shift)
    tops = [layer for layer in typed or () if layer.area and layer.depth < reading.structural / 2]
    by_face: ByFace = {"top": tops, "bottom": [layer for layer in typed or () if layer.area and layer not in tops]}
    shown = measured(developed=typed is None)
    # A face whose typed bars are only over the piers needs no others in the model.
    counted = {face: _extents(layers, reading.ends[-1]) for face, layers in by_face.items()}
    needed = {face: sum(x.end - x.start for x in own) / reading.ends[-1] or 1.0 for face, own in counted.items()}
    whole = {face: own for face, own in shown.items() if own.shown >= SHOWN_WHOLE * needed[face]}
    reading.whole |= {(True, face): None for face in whole}
    for face in (face for face in _FACES if face not in whole):
        share, words = shown[face].shown if face in shown else 0.0, f"{face} bars" if by_face[face] else None
        reading.partial.append(PartialLayer("bars", face, f"the {face} bars along it", share, words))
    for face, own in whole.items():
        if holes := own.holes() if typed is None else _within(own.holes(), counted[face]):
            reading.contradict("bars", f"none in the {face} {places(holes)}", f"{face} bars")
        if thin := _stretches(own.marks, own.cover < LEAST_COVER, own.cover):
            said = f"{thin[0].value:.0f} mm to the bars along the bridge {places(thin)}"
            reading.contradict(f"{face}_cover", said, "25 mm", "the code")
    if any(by_face.values()):
        _hold_layers(reading, by_face, shown, measured(developed=True))
    if whole:
        _read_sizes(reading, whole)
    if typed is None and len(whole) == len(_FACES):
        layers = (each for own in whole.values() for each in own.layers(reading.sacrificial, reading.structural - 1))
        ordered = sorted(layers, key=lambda layer: (layer.start, layer.to) != (None, None))
        reading.taken["bars"] = map_stations(tuple(ordered), lambda station: station - reading.shift)


def _stretches(marks: Floats, chosen: Flags, values: Floats) -> list[Stretch]:
    rows = (Stretch(marks[n], marks[n + 1], values[n], "") for n in np.flatnonzero(chosen).tolist())
    return [each for each in merged(rows) if each.end - each.start > _SAME_PLACE]


def _extents(layers: Sequence[BarLayer], length: float) -> list[Stretch]:
    return merged(Stretch(max(each.start or 0.0, 0.0), min(each.to or length, length), 0.0, "") for each in layers)


def _within(holes: Sequence[Stretch], extents: Sequence[Stretch]) -> list[Stretch]:
    """The parts of some holes that lie in the extents, other than by a little at an end of these."""
    return [
        hole._replace(start=max(hole.start, extent.start), end=min(hole.end, extent.end))
        for hole in holes
        for extent in extents
        if hole.end > extent.start + _SAME_PLACE and hole.start < extent.end - _SAME_PLACE
    ]


def _typed_at(layers: Sequence[BarLayer], stations: Floats) -> tuple[Floats, Floats]:
    """The area of some layers, and the depth of their centroid."""
    area, moment = np.zeros((2, len(stations)))
    for layer in layers:
        own = layer.area * ((stations > (layer.start or -np.inf)) & (stations < (layer.to or np.inf)))
        area, moment = area + own, moment + own * layer.depth
    return area, moment / np.where(area > 0, area, np.nan)


def _hold_layers(
    reading: Reading, typed: ByFace, drawn: Mapping[Face, BarsAlong], developed: Mapping[Face, BarsAlong]
) -> None:
    """Layers that are typed in one face alone may stand for the bars of both."""
    for face in (face for face in _FACES if typed[face] and face in drawn):
        other = next(each for each in _FACES if each != face)
        faces = [face, other] if not typed[other] and (True, other) in reading.whole else [face]
        _hold_face(reading, typed[face], {each: drawn[each] for each in faces}, [developed[each] for each in faces])


def _summed(faces: Iterable[BarsAlong], stations: Floats) -> tuple[Floats, Floats]:
    """The area and the depth of the centroid, which are NaN where the first face has only holes."""
    areas, depths = np.array([own.at(stations) for own in faces]).transpose(1, 0, 2)
    area = areas[0] + np.nansum(areas[1:], axis=0)
    return area, np.nansum(areas * depths, axis=0) / area


def _hold_face(
    reading: Reading, layers: Sequence[BarLayer], drawn: Mapping[Face, BarsAlong], developed: Sequence[BarsAlong]
) -> None:
    (face, own), ends = next(iter(drawn.items())), [x for layer in layers for x in (layer.start, layer.to) if x]
    marks = np.concatenate([ends, *(each.marks for each in (*drawn.values(), *developed))])
    marks = np.unique(np.clip(marks, 0, own.marks[-1]))
    middles, words = (marks[1:] + marks[:-1]) / 2, f" in the {face}" * (len(drawn) == 1)
    (given, level), (area, depth) = _typed_at(layers, middles), _summed(drawn.values(), middles)
    if not (given > own.at(middles)[0] / _LIGHTER).any():  # the one face has all that is typed
        area, depth = own.at(middles)
    is_whole = (True, face) in reading.whole
    counted = given if is_whole else np.full(len(given), given.min())  # typical bars need not show those of a pier
    if lacks := _stretches(marks, area < _LIGHTER * counted, area / np.maximum(counted, 1e-9)):
        said = f"as little as {100 * lacks[0].value:.0f} % of the bars{words} {places(lacks)}"
        reading.contradict("bars", said, _range(given))
        return
    if not is_whole:
        return
    if np.nanmax(area) > _HEAVIER * given.max():
        reading.differ_safely("bars", f"{_range(area)}{words}", _range(given))
    depth = depth - reading.sacrificial
    off = np.maximum(depth - level - _SAME_DEPTH, (level - depth - _MUCH_HIGHER) * (len(drawn) == 1))
    if moved := _stretches(marks, off > reading.merger.found.tolerance, -off):
        at = int(np.nanargmax(off))
        reading.contradict("bars", f"{depth[at]:.0f} mm deep{words} {places(moved)}", f"{level[at]:.0f} mm deep")
    if not _within(own.holes(), _extents(layers, own.marks[-1])):
        shares = np.nan_to_num(_summed(developed, middles)[0]) / np.maximum(given, 1e-9)
        _hold_development(reading, layers, _stretches(marks, (given > 0) & (shares < _LIGHTER), shares), words)


def _range(areas: Floats) -> str:
    return " to ".join(dict.fromkeys(f"{1000 * each:.0f}" for each in (np.nanmin(areas), np.nanmax(areas)))) + " mm2/m"


def _hold_development(reading: Reading, layers: Sequence[BarLayer], short: Sequence[Stretch], words: str) -> None:
    """A typed layer may end where its bars do, which contradicts nothing. The precast checks allow for that."""

    def is_at_an_end(stretch: Stretch) -> bool:
        pairs = [pair for layer in layers for pair in ((layer.start, stretch.start), (layer.to, stretch.end))]
        return any(end is not None and abs(end - at) <= _SAME_PLACE for end, at in pairs)

    if broken := [each for each in short if not is_at_an_end(each)]:
        said = f"as little as {100 * broken[0].value:.0f} % of the bars{words} developed {places(broken)}"
        reading.contradict("bars", said, "unbroken bars")
    if (cut := [each for each in short if is_at_an_end(each)]) and not reading.counts_top_spacing:
        reading.merger.warnings.append(
            f"deck.bars counts bars{words} {places(cut)}, where the model has them but they are not yet developed."
        )


def _read_sizes(reading: Reading, faces: Mapping[Face, BarsAlong]) -> None:
    """One face alone gives no key, though it may contradict one."""

    def greatest(values: Sequence[Floats]) -> float | None:
        known = np.concatenate([np.zeros(0), *values])
        return snap(float(np.nanmax(known))) if np.isfinite(known).any() else None

    reaches = [_OVER_A_PIER * span for span in reading.piers.values()]
    near = {face: own.near(list(reading.piers), reaches) for face, own in faces.items()}
    spaced = _FACES[:1] if reading.counts_top_spacing else _FACES
    read = {
        "bar_diameter": greatest([own.diameter[near[face]] for face, own in faces.items()]),
        "bar_spacing": greatest([own.spacing for own in faces.values()]),
        "pier_bar_spacing": greatest([faces[face].spacing[near[face]] for face in spaced if face in faces]),
    }
    for key, value in read.items():
        typed = getattr(reading.typed, key)
        if value and typed and value > _SAME_SIZE[1] * typed:
            reading.merger.contradict(f"deck.{key}", None, value, typed, Dim.LENGTH)
        elif len(faces) < len(_FACES):
            continue
        elif value and typed and value < _SAME_SIZE[0] * typed:
            reading.differ_safely(key, f"{value:.3g} mm", f"{typed:.3g} mm")
        elif value and not typed and (key != "pier_bar_spacing" or value < (read["bar_spacing"] or 0.0) - 1):
            reading.taken[key] = value
