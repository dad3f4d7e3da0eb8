"""A length of girder seen from its right, and how a long one is cut into lengths that fit a sheet."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from bim_bridge.model import CentreLine, Item, Line, Mark, Plate, Role, circle
from bim_bridge.model.girder import Splice
from ..arrangement import PlacedGirder, Stretch
from ..splice_parts import Connection, Range, connections


class Window(NamedTuple):
    """The stations that one view shows."""

    start: float
    end: float

    def holds(self, station: float) -> bool:
        return self.start - 0.5 <= station <= self.end + 0.5


def windows(stops: Sequence[float], longest: float) -> list[Window]:
    """The whole range of the stops, cut at as few of them as keep the lengths within ``longest``, leaving no stub."""
    cuts = [stops[0]]
    for stop, following in pairwise(stops[1:]):
        if following - cuts[-1] > longest and min(stop - cuts[-1], stops[-1] - stop) > longest / 5:
            cuts.append(stop)
    return [Window(*ends) for ends in pairwise((*cuts, stops[-1]))]


def stops_of(girder: PlacedGirder) -> tuple[float, ...]:
    """Where a view may end: at the supports, but at the tip of a cantilever in place of its support."""
    return (girder.ends[0], *girder.supports[1:-1], girder.ends[1])


def spans_shown(girder: PlacedGirder, window: Window) -> str:
    """The end of a view's title; nothing if it shows them all."""
    numbers = [number for number, at in enumerate(girder.supports, 1) if window.holds(at)]
    if len(numbers) == len(girder.supports):
        return ""
    return f", span {numbers[0]}" if len(numbers) == 2 else f", spans {numbers[0]} to {numbers[-1] - 1}"


def box(x: Range, y: Range, role: Role) -> Line:
    return Line(((x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])), role, closed=True)


def seen(girder: PlacedGirder, window: Window) -> list[Stretch]:
    """The stretches in a window, which takes in the girder's ends if it reaches its first or last station."""
    first, last = girder.reach(girder.overrun)
    start = first if window.start <= girder.ends[0] + 0.5 else window.start
    end = last if window.end >= girder.ends[1] - 0.5 else window.end
    return list(girder.between(start, end))


def spliced(girder: PlacedGirder, splice: Splice) -> tuple[Connection, ...]:
    before, after = girder.shape_at(splice.at), girder.shape_at(splice.at, after=True)
    return connections(splice, before, after) if before and after else ()


def stiffened(girder: PlacedGirder) -> list[float]:
    """The stations of the transverse stiffeners."""
    return sorted({at for each in girder.line.stiffeners or () for at in each.at})


def _plates(stretches: Sequence[Stretch]) -> Iterator[Line]:
    """Each plate runs on, with no joint drawn, for as long as its size and level stay."""
    drawn: dict[tuple[Plate, Range, float], float] = {}  # where each began, by where it ends
    for each in stretches:
        shape = each.shape
        levels = pairwise((shape.bottom, shape.web_bottom, shape.web_top, shape.top))
        for plate, z in zip((shape.bottom_flange, shape.web, shape.top_flange), levels, strict=True):
            if each.soffit is None or z[1] == shape.top:
                drawn[plate, z, each.end] = drawn.pop((plate, z, each.start), each.start)
        for upper, lower in ((None, 0.0), (0.0, shape.bottom_flange.thickness)) if each.soffit else ():
            yield Line(tuple(each.band(upper, lower)), "steel", closed=True)
    yield from (box((start, end), z, "steel") for (_, z, end), start in drawn.items())


def side_view(girder: PlacedGirder, window: Window) -> Iterator[Item]:
    """Plates, stiffeners and splice plates, with the named centre lines of bearings and splices running down."""
    stretches = seen(girder, window)
    yield from _plates(stretches)
    for plates in (girder.line.cover_plates, girder.line.longitudinal_stiffeners):
        for plate in plates or ():
            yield from (Line(tuple(side), "plate", closed=True) for side in girder.sides_of(plate, *window))
    top = max((each.shape.top for each in stretches), default=0.0)
    bottom = min((each.shape_at(x).bottom for each in stretches for x in (each.start, each.end)), default=-1000.0)
    bearings = girder.line.bearing_stiffeners or ()
    over = [at for n, at in enumerate(girder.supports, 1) if any(n in (each.supports or (n,)) for each in bearings)]
    for at in (*stiffened(girder), *over):
        if window.holds(at) and (here := girder.shape_at(at)):
            yield Line(((at, here.web_bottom), (at, here.web_top)), "brace")
    for number, at in enumerate(girder.supports, 1):
        if window.holds(at):
            yield Mark((at, here.bottom if (here := girder.shape_at(at)) else bottom), "support")
            yield CentreLine((at, top), (at, bottom), f"CL bearing {number}" + ", joint" * (at in girder.joints))
    for number, at in enumerate(girder.hinges, 1):
        if window.holds(at):
            yield CentreLine((at, top), (at, bottom), f"CL hinge {number}")
            yield Line(circle(at, (top + bottom) / 2, (top - bottom) / 3).tolist(), "plate", closed=True)
    for number, splice in enumerate(sorted(girder.line.splices or (), key=lambda each: each.at), 1):
        if window.holds(splice.at):
            yield CentreLine((splice.at, top), (splice.at, bottom), f"CL splice {number}")
            for connection in spliced(girder, splice):
                ply = connection.plies[0]
                yield box((splice.at + ply.x[0], splice.at + ply.x[1]), ply.z, "plate")
