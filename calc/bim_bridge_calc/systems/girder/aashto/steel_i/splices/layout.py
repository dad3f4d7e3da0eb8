"""Spacing and edge distances, and whether the splice can be put together. The same in every edition."""

from collections.abc import Iterator, Mapping

from bim_bridge.model import INCH, Dim
from bim_bridge_calc.codes.aashto.bolts import minimum_spacing
from bim_bridge_calc.codes.aashto.stiffeners import minimum_thickness
from bim_bridge_calc.core import Limit, Real
from bim_bridge_calc.systems.girder.steel_i.patterns import NO_FILLER
from .bolt import HOLE_TOLERANCE, Bolt
from .connections import FLANGE, INNER, OUTER, WEB_PLATES, Flange, Web
from .joint import Joint

PRACTICE = "detailing practice"
WRENCH = 3.0
"""Bolt diameters from an inner plate to the nearest web bolt: a nut with its thread, and half a socket."""
_MEASURED = 0.05  # Lengths that differ by less are equal: a model does not give its bolts more exactly.


def _fits(demand: Real, capacity: Real, article: str, part: str | None = None, cautions: tuple[str, ...] = ()) -> Limit:
    capacity = demand if 0 < demand - capacity < _MEASURED else capacity
    return Limit(demand, capacity, Dim.LENGTH, article, reason=part, cautions=cautions)


def _spacing(bolt: Bolt, spacings: Mapping[str, float]) -> Iterator[Limit]:
    least = minimum_spacing(d=bolt.d)
    return (_fits(least, s, "6.13.2.6.1", part=name) for name, s in spacings.items())


def _sealing(bolt: Bolt, t: float, spacings: Mapping[str, float]) -> Iterator[Limit]:
    widest = bolt.rules.sealing_pitch(t=t)
    return (_fits(s, widest, "6.13.2.6.2", part=name) for name, s in spacings.items())


def _edges(bolt: Bolt, t: float, of_plates: Mapping[str, float], of_girder: Mapping[str, float]) -> Iterator[Limit]:
    for name, distance in {**of_plates, **of_girder}.items():
        yield _fits(bolt.least_edge, distance, "6.13.2.6.6", part=f"least distance to the {name}")
    greatest = bolt.rules.greatest_edge(t=t)
    for name, distance in of_plates.items():
        yield _fits(max(distance, 0), greatest, "6.13.2.6.6", part=f"greatest distance to the {name}")


def _flange_spacings(flange: Flange) -> dict[str, float]:
    spacings = {"across the joint": 2 * flange.first_row, "across the web": flange.across_web}
    if flange.rows > 1:
        spacings["pitch"] = flange.pitch
    if flange.lines > 2:
        spacings["gauge"] = flange.gauge
    return spacings


def _web_spacings(web: Web) -> dict[str, float]:
    spacings = {"across the joint": 2 * web.first_column}
    if web.rows > 1:
        spacings["pitch"] = web.pitch
    if web.columns > 1:
        spacings["gauge"] = web.gauge
    return spacings


def flange_spacing(flange: Flange) -> Iterator[Limit]:
    return _spacing(flange.bolt, _flange_spacings(flange))


def web_spacing(web: Web) -> Iterator[Limit]:
    return _spacing(web.bolt, _web_spacings(web))


def flange_sealing(flange: Flange) -> Iterator[Limit]:
    spacings = _flange_spacings(flange)
    yield from _sealing(flange.bolt, flange.outer.t, {"across the web": spacings.pop("across the web")})
    yield from _sealing(flange.bolt, flange.thinner_outside, spacings)


def web_sealing(web: Web) -> Iterator[Limit]:
    return _sealing(web.bolt, web.plates.t / 2, _web_spacings(web))


def flange_edges(flange: Flange) -> Iterator[Limit]:
    of_plates = {
        f"edge of the {OUTER}": flange.edge,
        "end of the plates": flange.end,
    }
    if flange.inner:
        of_plates[f"inner edge of the {INNER}"] = flange.inner_edge(flange.inner)
    of_girder = {
        "edge of the flange": min(map(flange.flange_edge, flange.flanges)),
        "end of the girder": flange.girder_end,
    }
    return _edges(flange.bolt, flange.thinner_outside, of_plates, of_girder)


def web_edges(web: Web) -> Iterator[Limit]:
    of_plates = {f"edge of the {WEB_PLATES}": web.edge, "end of the plates": web.end}
    return _edges(web.bolt, web.plates.t / 2, of_plates, {"end of the girder": web.girder_end})


def _thickness(name: str, t: float) -> Limit:
    return _fits(minimum_thickness(t), t, "6.7.3", part=name)


def flange_thickness(flange: Flange) -> Iterator[Limit]:
    return (_thickness(name, ply.t) for name, ply in flange.plates.items())


def web_thickness(web: Web) -> Iterator[Limit]:
    yield _thickness(WEB_PLATES, web.plates.t / 2)


def flange_rows(flange: Flange) -> Iterator[Limit]:
    yield Limit(2, flange.rows, Dim.NONE, "6.13.6.1.3a")


def web_columns(web: Web) -> Iterator[Limit]:
    yield Limit(2, web.columns, Dim.NONE, "6.13.6.1.3a")


def holes(bolt: Bolt, article: str, cautions: tuple[str, ...]) -> Iterator[Limit]:
    """A field splice has standard holes."""
    yield _fits(bolt.hole, bolt.standard_hole + HOLE_TOLERANCE, article, cautions=cautions)


def flange_fit(flange: Flange) -> Iterator[Limit]:
    if flange.inner:
        what, clear = INNER, (flange.outer.b - flange.inner.b) / 2
    else:
        what, clear = "washers", flange.across_web / 2 - flange.bolt.d
    yield _fits(flange.joint.web_and_weld, clear, PRACTICE, part=f"{what} clear of the web and its welds")
    if flange.given_filler is not None:
        misfit = flange.given_filler - flange.step
        yield _fits(misfit, NO_FILLER, PRACTICE, part="filler against the step between the flanges")


def web_fit(web: Web) -> Iterator[Limit]:
    beside_flange = (web.D - web.plates.b) / 2 - web.joint.slope * web.reach
    yield _fits(web.joint.weld, beside_flange, PRACTICE, part=f"{WEB_PLATES} clear of the welds")
    for flange in web.flanges:
        inner = flange.inner
        room = (web.D - web.height) / 2 - (inner.t if inner else 0.0) - web.joint.slope * (web.reach - web.end)
        yield _fits(
            WRENCH * web.bolt.d, room, PRACTICE, part=f"room for a wrench beside the {INNER if inner else FLANGE}"
        )
        if inner and flange.outer.b - inner.b < web.webs[1].t + web.plates.t:
            yield _fits(inner.t, beside_flange, PRACTICE, part=f"{WEB_PLATES} clear of the {INNER}")


def web_depth(web: Web) -> Iterator[Limit]:
    """The plates are nearly as deep as the web, as the lever arm of the web's horizontal force supposes."""
    caution = "The code asks for web plates of nearly full depth and gives no figure; 80 % of it is taken here."
    least = max(min(0.8 * web.D, web.D - 12 * INCH), 0)
    yield _fits(least, web.plates.b, "6.13.6.1.3c", cautions=(caution,) * (web.plates.b < 0.85 * web.D))


def clearance(joint: Joint, reach: float) -> Iterator[Limit]:
    """Nothing lands on plates that reach so far from the joint."""
    name, clear = min(joint.obstacles, key=lambda obstacle: obstacle[1])
    yield _fits(reach, clear, PRACTICE, part=f"to the nearest {name}")
