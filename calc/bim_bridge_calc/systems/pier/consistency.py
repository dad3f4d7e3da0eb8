"""Where a pier frame is at odds with itself: key, cause and remedy."""

from collections.abc import Iterator

import numpy as np

from bim_bridge.model import Inconsistency
from bim_bridge.model.pier import Pier, PierFrame
from bim_bridge_calc.mechanics.rounded import Rounded
from .layout import Direction, has_pipes, piers_of
from .shape import facing, layers_of, outer_of, rows_of, void_of

_MOST_STEEL = 0.15
_MOST_PIERS = 200


def problems(frame: PierFrame) -> Iterator[Inconsistency]:
    piers = piers_of(frame)
    if frame.spans is not None and len(frame.spans) == 1:
        yield "spans", "one span has no pier", "Give every span, or [] for a pier that stands alone."
    elif frame.spans is not None and len(piers) != (wanted := max(1, len(frame.spans) - 1)):
        cause = f"{len(frame.spans)} spans need {wanted} of them, not {len(piers)}"
        yield "piers", cause, "Give one for each inner support, in order."
    if len(piers) > _MOST_PIERS:
        yield "piers", f"there are more than {_MOST_PIERS}", "Part the bridge at its joints."
    if len({pier.name for pier in piers}) < len(piers):
        yield "piers", "two have the same name", "Give each its own."
    if frame.abutments is not None and len(frame.abutments) not in (1, 2):
        yield "abutments", "there are two abutments", "Give one word for both, or two."
    if frame.spans == () and piers[0].top == "monolithic":
        yield "piers", "a pier that stands alone has no deck to be monolithic with", 'Write top = "pinned".'
    if (site := frame.site) and site.zone and (site.zone_factor or site.zone_factor_type1):
        yield "site", "it has both a zone and a zone factor", "Give the zone, or the factors."
    for pier in piers:
        for key, cause, remedy in _of_pier(pier):
            yield "piers", f"{pier.name}, {key}: {cause}", remedy
    for number, entry in enumerate(frame.motions or (), 1):
        if (entry.file is None) == (entry.synthetic is None):
            yield "motions", f"motion {number} needs either file or synthetic", "Give one of the two."
        if entry.scale == 0:
            yield "motions", f"motion {number} is scaled to nothing", "Give another scale, or leave it out."


def _of_pier(pier: Pier) -> Iterator[Inconsistency]:
    outer, void = outer_of(pier), void_of(pier)
    if pier.strand and pier.hoops:
        yield "hoops", "it has both hoops and strand", "Give the one that confines it."
    if pier.height and pier.rigid_length and pier.rigid_length > pier.height / 2:
        yield "rigid_length", "it is over half the height", "The height runs up to the axis of the deck."
    if pier.top in ("pinned", "sliding") and pier.initial_moments and pier.initial_moments.top:
        yield "initial_moments", f"a {pier.top} top carries no moment", 'Write top = "0 kN*m".'
    for key, shape in (("corner_radius", outer), ("void", void)):
        if shape and 2 * shape.radius > min(shape.depth, shape.width):
            yield key, "the corner radius is over half the lesser side", "Make it smaller."
            return
    if outer and void and min(outer.clearance(x, y) for x, y in void.spaced(void.depth / 8)) < 50:
        yield "void", "it leaves no wall", "Give the size of the hollow, inside the walls."
    elif outer:
        yield from _of_bars(pier, outer, void)
        yield from _of_pipes(pier, outer, void) if has_pipes(pier) else ()
    for ties in filter(None, (pier.strand, pier.hoops)):
        if ties.area and ties.pitch and ties.pitch**2 < ties.area:
            yield "pitch", "the ties would overlap", "Give the area of one bar or strand."


def _of_bars(pier: Pier, outer: Rounded, void: Rounded | None) -> Iterator[Inconsistency]:
    bars = pier.bars
    wall = min(outer.depth - (void.depth if void else 0), outer.width - (void.width if void else 0)) / 2
    if bars and bars.cover and not (bars.diameter or 0) / 2 < bars.cover < wall / 2:
        yield "bars.cover", "the ring does not fit in the concrete", "Give the cover to the centres of the bars."
        return
    if bars and bars.spacing and bars.spacing < max(bars.diameter or 0, 20):
        yield "bars.spacing", "the bars would overlap", "Give the spacing between their centres."
        return
    totals = []
    for way in Direction:
        if (layers := layers_of(pier, way)) is None:
            continue
        key, offsets = way.key("bars.layers"), [layer.offset for layer in layers]
        totals.append(sum(layer.area for layer in layers))
        if not (offsets and min(offsets) < 0 < max(offsets)):
            yield key, "there are not bars on both sides", "Offsets are from the centre, and take a sign."
        elif max(map(abs, offsets)) >= facing(outer, way).depth / 2:
            yield key, "a layer lies outside the concrete", "Offsets are from the centre."
        elif totals[-1] > _MOST_STEEL * outer.area:
            yield key, f"the bars are over {_MOST_STEEL:.0%} of the section", "Check their areas and units."
    if len(totals) == 2 and abs(totals[0] - totals[1]) > 0.02 * totals[0]:
        yield "bars.layers_across", "their area differs from that of layers", "Both must list every bar."


def _of_pipes(pier: Pier, outer: Rounded, void: Rounded | None) -> Iterator[Inconsistency]:
    diameter, thickness = (pier.pipes.diameter, pier.pipes.thickness) if pier.pipes else (None, None)
    if diameter and thickness and 4 * thickness > diameter:
        yield "pipes.thickness", "it is over a quarter of the diameter", "Check both."
    counts = []
    for way in Direction:
        if not (rows := rows_of(pier, way)) or not diameter:
            continue
        counts.append(sum(row.count for row in rows))
        shape = facing(outer, way)
        y = np.linspace(-shape.depth / 2, shape.depth / 2, 401)
        taken = sum(row.count * Rounded(diameter, diameter, diameter / 2).widths(y - row.offset) for row in rows)
        room = shape.widths(y) - (facing(void, way).widths(y) if void else 0)
        if max(abs(row.offset) for row in rows) + diameter / 2 >= shape.depth / 2 or (taken > 0.99 * room).any():
            yield way.key("pipes.rows"), "the pipes do not fit in the concrete", "Offsets are from the centre."
    if len(set(counts)) > 1:
        yield "pipes.rows_across", "their count differs from that of rows", "Both must list every pipe."
