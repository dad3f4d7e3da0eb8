"""The studs of a girder, as rows and zones of one pitch."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from bim_bridge.model.girder import Studs, StudZone
from bim_bridge_calc.recognition import SAME_SIZE, groups, label, tensile_strength_of
from bim_bridge_calc.recognition.superstructure.notes import Notes, snap
from .fittings import Fastener, Fitting
from .girder import MeasuredGirder

_ONE_ROW = 12.0  # Studs this close along the girder stand in one row.
_SAME_PITCH = 0.6  # Pitches that differ by less than this are equal but for rounding.
_LONGEST_BLOCK = 300.0  # A longer body on the flange is no shear connector.
_LOWEST_CONNECTOR = 45.0  # A lower body is the head of a bolt.
_FEWEST_FUSED_ROWS = 8  # With more raised places than this, the girder's own mesh holds connectors.
_SAME_HEIGHT = 5.0  # Studs that differ by less than their burn-off are of one height.
_NO_STUDS = 2000.0  # A longer space than this is a stretch without studs, and not a pitch.
_HIGHEST_FOOT = 60  # A stud may stand this far above the flange, on a splice plate.
_THICKEST = 40  # A thicker shank is no stud.


def read_studs(girder: MeasuredGirder, fasteners: list[Fastener], notes: Notes) -> Studs | None:
    """Of studs of several sizes, the least is given."""
    studs = [each for each in fasteners if each.bodies[0].index not in notes.taken and _is_stud(girder, each)]
    rows = groups((stud.x for stud in studs), _ONE_ROW)
    if len(rows) < 2:
        return None
    bodies = [body for stud in studs for body in stud.bodies]
    notes.claim(bodies, "stud", girder.name, ("studs.",), minor=True)
    diameters = {stud.diameter or 0.0 for stud in studs}
    heights = {_height(girder, stud, notes.rounding) for stud in studs}
    if max(diameters) - min(diameters) > SAME_SIZE + notes.rounding:
        notes.warnings.append(f"{girder.name} has studs of several diameters; all are taken as the thinnest.")
    if max(heights) - min(heights) > _SAME_HEIGHT + notes.rounding:
        sizes = f"{min(heights):.0f} to {max(heights):.0f} mm"
        notes.warnings.append(f"{girder.name} has studs {sizes} high; all are taken as the shortest.")
        girder.tall_studs = [
            (stud.x, stud.reach[1]) for stud in studs if _height(girder, stud, 0.0) > min(heights) + _SAME_HEIGHT
        ]
    kinds = {(body.element.materials, body.element.type_name): body.element for body in bodies}
    strengths = [tensile_strength_of(element, notes.warnings) for element in kinds.values()]
    stations, counts = [sum(row) / len(row) for row in rows], [len(row) for row in rows]
    usual = Counter(counts).most_common(1)[0][0]
    return Studs(
        diameter=min(diameters),
        height=min(heights),
        per_row=usual,
        gauge=_gauge(studs),
        tensile_strength=None if None in strengths else min(filter(None, strengths)),
        first=girder.station(stations[0]),
        zones=_zones(girder, stations, counts, usual, notes.rounding),
    )


def note_other_connectors(girder: MeasuredGirder, fittings: Sequence[Fitting], notes: Notes) -> None:
    """For a girder on which no studs were read: what stands on its top flange that may be meant as connectors."""
    blocks = [
        each
        for each in fittings
        if each.body.index not in notes.roles and each.body.material in (None, "steel") and each.length < _LONGEST_BLOCK
        if abs(each.off_flange(1)) < _SAME_HEIGHT + notes.rounding and each.height > _LOWEST_CONNECTOR
    ]
    if len(blocks) > 2:
        notes.warnings.append(
            f"{girder.name} has {len(blocks)} parts on its top flange, such as {label(blocks[0].body.element)}, that "
            "are not studs; channel and block connectors are not read."
        )
    x, y, z = girder.relative(np.concatenate([body.points(girder.frame) for body in girder.bodies.values()])).T
    width, thickness = girder.sizes(x)[:2]
    raised = (z > thickness + _LOWEST_CONNECTOR) & (abs(y) < width / 2 + 1)
    if not girder.fused and len(groups(x[raised].tolist(), _LONGEST_BLOCK / 4)) > _FEWEST_FUSED_ROWS:
        notes.warnings.append(f"{girder.name} seems to have studs that are one mesh with it; those are not read.")


def _is_stud(girder: MeasuredGirder, fastener: Fastener) -> bool:
    """A stud stands on the flange or is drawn a little into it, whereas a bolt passes through it."""
    flange, (foot, head) = girder.section(fastener.x).top_thickness, fastener.reach
    stands = flange / 4 < foot < flange + _HIGHEST_FOOT
    return bool(
        fastener.diameter and fastener.diameter <= _THICKEST and stands and head - foot >= 2 * fastener.diameter
    )


def _height(girder: MeasuredGirder, stud: Fastener, rounding: float) -> float:
    """Without what is drawn into the flange."""
    flange, (foot, head) = min(girder.section(stud.x + step).top_thickness for step in (-1, 1)), stud.reach
    return snap(head - (flange if foot < flange - 2 - rounding else foot))


def _gauge(studs: list[Fastener]) -> float | None:
    """The least spacing across in any row; the studs of a row come in order."""
    spacings = [b.across - a.across for a, b in pairwise(studs) if abs(b.x - a.x) <= _ONE_ROW and b.across > a.across]
    return snap(min(spacings)) if spacings else None


def _zones(
    girder: MeasuredGirder, stations: list[float], counts: list[int], usual: int, rounding: float
) -> tuple[StudZone, ...]:
    """A space counts with the poorer of the two rows that bound it."""
    runs: list[tuple[float, float, int, int]] = []
    for (start, end), pair in zip(pairwise(stations), pairwise(counts), strict=True):
        count = 0 if end - start > _NO_STUDS else min(pair)
        first, last, spaces, before = runs[-1] if runs else (0.0, 0.0, 1, -1)
        if count and count == before and abs(end - start - (last - first) / spaces) <= _SAME_PITCH + rounding:
            runs[-1] = first, end, spaces + 1, count
        else:
            runs.append((start, end, 1, count))
    return tuple(
        StudZone(to=girder.station(end), pitch=snap((end - start) / spaces), per_row=None if count == usual else count)
        for start, end, spaces, count in runs
    )
