"""Cover plates, whether they are bodies of their own or one solid with the girder."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from bim_bridge.model import Steel
from bim_bridge.model.girder import CoverPlate
from bim_bridge_calc.recognition import SAME_SIZE, groups, steel_of
from bim_bridge_calc.recognition.cuts import bands
from bim_bridge_calc.recognition.superstructure.notes import Notes, snap
from bim_bridge_calc.recognition.superstructure.plates import THICKEST_COVER, Sizes, Strip
from .fittings import Fitting
from .girder import MeasuredGirder, Run

SHORTEST_ATTACHMENT = 600.0  # A shorter plate is a gusset or a sole plate, and does not change the section.
_TOUCH = 3.0  # A plate this near a flange lies on it.
_OFF_CENTRE = 0.05  # As a share of its width.
_CROWD, _MOST_CUTS = 25.0, 30  # Vertices this close along a plate, as round a hole, get at most so many cuts.
_THICKENS = (
    "A flange that only thickens for a length is read as butt welded. If that is a cover plate, give its ends as "
    "fatigue_details of category E or E'."
)
_CHECKS = ("girder.fatigue.cover_plate", "girder.proportions.cover_plate", "girder.flexure.", "girder.service")


def is_flat(fitting: Fitting) -> bool:
    """Whether it is a long plate that lies flat across the web."""
    is_plate = fitting.height <= THICKEST_COVER and fitting.width > 3 * fitting.height
    return is_plate and fitting.side == 0 and fitting.length >= SHORTEST_ATTACHMENT


def unfuse(girder: MeasuredGirder) -> None:
    """No rolled shape thickens in a flange alone, so there it has a cover plate as wide as itself."""
    rolled = {run.sizes for run in girder.runs if run.sizes and run.sizes.fillet}
    plain = [each for each in rolled if abs(each.top_thickness - each.bottom_thickness) < SAME_SIZE]
    runs: list[Run] = []
    for run in girder.runs:
        bases = [each for each in plain if run.sizes and run.sizes.fillet and _is_plated(run.sizes, each)]
        if run.sizes and bases:
            base = min(bases, key=lambda each: each.area)
            for flange, at, steel in ((1, 0, run.steels[0]), (-1, 4, run.steels[2])):
                if (thickness := run.sizes[at + 1] - base[at + 1]) > SAME_SIZE:
                    girder.strips.append(Strip(flange, run.start, run.end, base[at], thickness, steel))
            run = replace(run, sizes=base)
        runs_on = bool(bases and runs) and (runs[-1].sizes, runs[-1].steels) == (run.sizes, run.steels)
        runs.append(replace(runs.pop(), end=run.end) if runs_on else run)
    girder.runs = runs


def note_thickenings(girder: MeasuredGirder, notes: Notes) -> None:
    """In one solid, a cover plate as wide as a welded flange cannot be told from a thicker plate between butt welds."""
    is_one_solid = girder.bodies.keys() <= {piece.body for piece in girder.line.pieces}
    sizes = [run.sizes for run in girder.runs if run.sizes] if is_one_solid else []
    for before, middle, after in zip(sizes, sizes[1:], sizes[2:], strict=False):
        if before == after != middle and _is_plated(middle, before):
            notes.warnings.append(_THICKENS)


def _is_plated(sizes: Sizes, base: Sizes) -> bool:
    more = np.subtract(sizes, base)
    return bool((abs(more[[0, 2, 3, 4, 6]]) < SAME_SIZE).all() and (more[[1, 5]] > -SAME_SIZE).all())


def read_covers(
    girder: MeasuredGirder, fittings: Sequence[Fitting], steel: Steel | None, notes: Notes
) -> tuple[CoverPlate, ...] | None:
    """What is not one plain plate on the middle of a flange is left, to be named as not covered."""
    flat = [x for x in fittings if is_flat(x) and x.body.index not in notes.taken and x.body.material != "concrete"]
    strips = [x for x in girder.strips if not any(x.start < run.end and run.start < x.end for run in girder.swellings)]
    for each, flange in ((each, flange) for each in flat for flange in (1, -1)):
        is_centred = abs(sum(each.y)) / 2 < _OFF_CENTRE * each.width
        if abs(each.off_flange(flange)) <= _TOUCH and is_centred and not _is_stacked(each, flange, flat):
            own = steel_of(each.body.element, notes.warnings)
            strips.append(Strip(flange, *each.x, _least_width(girder, each), each.thickness(0.0), own))
            notes.claim([each.body], "cover plate", girder.name, _CHECKS)
    girder.strips, plates = list(_joined(strips)), []
    for flange, start, end, width, thickness, own in girder.strips:
        if end - start < SHORTEST_ATTACHMENT:
            girder.defects.append(Run(start, end, fault="a short plate on a flange"))
        elif notes.rounding:
            notes.not_covered.append("the girders have cover plates, in a model too coarsely rounded to size them")
        else:
            sizes = {"width": snap(width), "thickness": snap(thickness), "steel": None if own == steel else own}
            place = {"flange": "top" if flange > 0 else "bottom", "from": girder.station(start)}
            plates.append(CoverPlate.model_validate(sizes | place | {"to": girder.station(end)}))
    return tuple(plates) or None


def _is_stacked(plate: Fitting, flange: int, others: Sequence[Fitting]) -> bool:
    level = plate.outward(flange)[1]
    beside = (each for each in others if each.x[0] < plate.x[1] and plate.x[0] < each.x[1])
    return any(abs(each.outward(flange)[0] - level) <= _TOUCH for each in beside)


def _least_width(girder: MeasuredGirder, plate: Fitting) -> float:
    """Of the steel in any cut, but for the two widths at each end, which may taper."""
    idle = min(2 * plate.width, plate.length / 2)
    stations = np.clip(plate.body.points(girder.frame)[:, 0], plate.x[0] + idle, plate.x[1] - idle)
    crowds = groups(np.unique(stations.round(1)).tolist(), _CROWD)
    marks = [x for one, other in pairwise(crowds) for x in (one[-1] + 1, (one[-1] + other[0]) / 2, other[0] - 1)]
    for within in ([(a + b) / 2 for a, b in pairwise(crowd)] for crowd in crowds):
        marks += within[:: 1 + len(within) // _MOST_CUTS]
    cuts = (bands(plate.body.cut(girder.frame, x)) for x in marks or [plate.middle])
    return min(plate.width, *(sum(x.width * x.height for x in cut) / plate.thickness(0.0) for cut in cuts))


def _joined(strips: Sequence[Strip]) -> Iterator[Strip]:
    """Lengths of one thickness and steel that meet are one plate, as narrow as the narrowest."""
    last = None
    for each in sorted(strips, key=lambda strip: strip[:2]):
        is_alike = last and (last.flange, last.steel) == (each.flange, each.steel)
        if (
            last
            and is_alike
            and abs(each.start - last.end) <= _TOUCH
            and abs(each.thickness - last.thickness) < SAME_SIZE
        ):
            last = last._replace(end=each.end, width=min(last.width, each.width))
            continue
        yield from [last] if last else ()
        last = each
    yield from [last] if last else ()
