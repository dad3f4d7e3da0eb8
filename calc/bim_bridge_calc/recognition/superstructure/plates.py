"""The plates of an I girder in one cut: the web first, and then the flanges that touch it.

Steel is never united with what it touches, so a haunch, a splice plate or a bearing adds nothing to a flange.
"""

import math
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import numpy as np

from bim_bridge.model import ISection, Outline, Plate, Steel
from bim_bridge.model.girder import Segment
from bim_bridge_calc.mechanics.outline_properties import properties
from .. import SAME_SIZE, Band, Slice, bands, crossings, edges_of, region, unite
from ..i_section import THICKEST_WEB, fit_i
from .notes import snap

Steels = tuple[Steel | None, Steel | None, Steel | None]

WIDEST_FLANGE = 1600.0  # A wider plate is a deck, or the flange of a box.
THICKEST_FLANGE = 150.0  # No plate is rolled thicker.
TAPERED = "Flanges that taper are checked as plates of the same area and lateral stiffness, so a little narrower."
STIFFENED = "a longitudinal stiffener"
_BOLT_HOLE = 42.0  # A gap in a plate up to this size is a bolt hole.
_WELD_GAP = 3.0  # A flange may be drawn this far off its web, to leave room for the weld.
_OFF_LINE = 25.0  # A web lies within this distance of the line that was traced through it.
_STEEPEST_WEB = 0.1  # A web that leans more than any crossfall is that of a tub.
_PLUMB = 2e-5  # A web that leans less than this is plumb but for rounding.
_TOUCH = 0.2  # Bands this close stand on each other.
_LEAN = 0.05  # A tall band may stray from the line by this share of its height.
_WIDER_THAN_WEB = 30  # A band wider than the web by this much is a flange or a stiffener.
_ON_WEB = 0.1  # A flange this close to the edge of the web touches it.
_OFF_CENTRE = 0.03  # A flange further off its web than this share of its width is not that of an I.
_SLOPES = (0.02, 0.2)  # The inner faces of the standard tapered flanges slope within this range.
_LARGEST_FILLETS = 0.05  # The largest fillets, as a share of the area.
THICKEST_COVER = 100.0  # A cover plate is thinner than this,
_THINNEST_COVER = 5.0  # and a thinner step in an outline is none.
_STEEPEST_UPRIGHT = 0.12  # On a steeper grade, depths are never set out upright.
_LARGEST_TOES = 0.02  # Rounded toes take less than this share of the area.


class NotAnI(Exception):  # noqa: N818
    """The cut shows something else; the message says what, to follow "G2 has"."""


def explained(fault: str) -> str:
    """What to add to a fault that a limit of the reading may have caused."""
    if fault in ("no top flange", "no bottom flange"):
        return f" (a flange is read up to {WIDEST_FLANGE:g} mm wide and {THICKEST_FLANGE:g} mm thick)"
    return f" (a web is read up to {THICKEST_WEB:g} mm thick)" if fault == "no web" else ""


class Sizes(NamedTuple):
    top_width: float
    top_thickness: float
    web_depth: float
    web_thickness: float
    bottom_width: float
    bottom_thickness: float
    fillet: float = 0.0

    @property
    def area(self) -> float:
        return sum(self[n] * self[n + 1] for n in (0, 2, 4))


class Reading(NamedTuple):
    sizes: Sizes
    web_top: float
    owners: tuple[int, int, int]
    """The bodies of the top flange, the web and the bottom flange."""
    fused: bool = False
    """Whether the top flange and the slab are one outline, so that the flange may include a haunch."""
    tapered: bool = False
    """Whether its flanges taper, so that the plates only stand for them."""
    lean: float = 0.0
    covers: tuple[Band | None, Band | None] = (None, None)
    """The cover plates that are one outline with the top and the bottom flange, if they were looked for."""


class Strip(NamedTuple):
    """A length of cover plate on the top (1) or the bottom (-1) flange."""

    flange: int
    start: float
    end: float
    width: float
    thickness: float
    steel: Steel | None


class _Flange(NamedTuple):
    owner: int
    stack: list[Band]
    """From the web outward, as if it were the top flange."""
    fused: bool = False

    @property
    def width(self) -> float:
        return max(band.width for band in self.stack)

    @property
    def thickness(self) -> float:
        """The thickness of a rectangle as wide and of the same area, but for the fillets."""
        return sum(band.width * band.height for band in self.stack if band.width > self.width / 2) / self.width

    @property
    def face(self) -> float:
        return self.stack[-1].top - self.thickness


def square_to_axis(sizes: Sizes, slope: float) -> Sizes:
    """An upright cut overstates depths on a grade, unless they were set out upright: then they are round sizes."""
    cosine = 1 / math.hypot(1, slope)
    depths = sizes.top_thickness, sizes.web_depth, sizes.bottom_thickness
    if abs(slope) < _STEEPEST_UPRIGHT and all(
        abs(snap(depth) - depth) < 1e-3 and _is_round(snap(depth)) for depth in depths
    ):
        return sizes
    top, web, bottom = (depth * cosine for depth in depths)
    return sizes._replace(top_thickness=top, web_depth=web, bottom_thickness=bottom)


def _is_round(size: float) -> bool:
    return any(abs(size / step - round(size / step)) < 1e-6 for step in (0.1, 25.4 / 32))


def segment(to: float, sizes: Sizes, steels: Steels = (None, None, None), haunch: float | None = None) -> Segment:
    top, web, bottom = (
        Plate(width=snap(sizes[2 * n]), thickness=snap(sizes[2 * n + 1]), steel=steel) for n, steel in enumerate(steels)
    )
    return Segment(
        to=to, top_flange=top, web=web, bottom_flange=bottom, fillet=snap(sizes.fillet) or None, haunch=haunch
    )


def read_i(slices: Sequence[Slice], webs: Collection[int], slack: float = 0.0, *, covers: bool = False) -> Reading:
    """The I whose web stands at offset zero and belongs to one of ``webs``. ``slack`` is the exporter's rounding."""
    column = _column(slices, slack)
    owner, web = _web(column, webs)
    if abs(lean := web.lean) > _STEEPEST_WEB:
        raise NotAnI("an inclined web")
    if abs(web.lean) > _PLUMB:
        slices = [_plumbed(each, web) for each in slices]
        column = _column(slices, slack)
        owner, web = _web(column, webs)
    concrete = {each.owner for each in slices if each.material in ("concrete", "surfacing")} - {owner}
    column = [(other, band) for other, band in column if other not in concrete]
    top = _flange(column, owner, web, slack, "top")
    flipped = [(other, band.flipped()) for other, band in column]
    bottom = _flange(flipped, owner, web.flipped(), slack, "bottom")
    top, above = _uncovered(top, ()) if covers and not top.fused else (top, None)
    bottom, below = _uncovered(bottom, flipped) if covers else (bottom, None)
    web_top, web_bottom = min(web.top, top.face), max(web.bottom, -bottom.face)
    sizes = Sizes(top.width, top.thickness, web_top - web_bottom, web.width, bottom.width, bottom.thickness)
    plain = all(len(flange.stack) == 1 and flange.stack[0].is_rectangle for flange in (top, bottom))
    tapered = False
    if not plain and top.owner == owner == bottom.owner:
        levels = (
            -bottom.stack[-1].top - (-1e-4 if below else _TOUCH),
            top.stack[-1].top + (-1e-4 if top.fused or above else _TOUCH),
        )
        whole = next(each for each in slices if each.owner == owner)
        sizes, tapered = _fitted(whole, levels, max(top.width, bottom.width))
        web_top = top.stack[-1].top - sizes.top_thickness
    return Reading(sizes, web_top, (top.owner, owner, bottom.owner), top.fused, tapered, lean, (above, below))


def _uncovered(flange: _Flange, column: Sequence[tuple[int, Band]]) -> tuple[_Flange, Band | None]:
    """A flange without the plate of another width that is its outermost band, and that plate.

    A wider plate has ended the flange's stack, and is looked for in ``column``.
    """
    level = flange.stack[-1].top
    beyond = [band for owner, band in column if owner == flange.owner and abs(band.bottom - level) <= _TOUCH]
    whole = [*flange.stack, *beyond[: flange.fused]]
    stack, plate = whole[:-1], whole[-1]
    is_step = stack and abs(stack[-1].width - plate.width) > 1 and abs(stack[-1].centre - plate.centre) < _OFF_LINE
    if (
        is_step
        and all(
            band.is_rectangle and THICKEST_WEB < band.width <= WIDEST_FLANGE and band.height > _THINNEST_COVER
            for band in (stack[-1], plate)
        )
        and plate.height <= THICKEST_COVER
    ):
        return _Flange(flange.owner, stack), plate
    return flange, None


def _column(slices: Sequence[Slice], slack: float) -> list[tuple[int, Band]]:
    """The bands that stand on the line of the web."""
    reach = _OFF_LINE + slack
    found = [(each.owner, band) for each in slices for band in bands(each.edges, _BOLT_HOLE)]
    near = [
        (owner, band)
        for owner, band in found
        if band.left < reach + _LEAN * band.height and band.right > -reach - _LEAN * band.height
    ]
    return sorted(near, key=lambda each: each[1].bottom)


def _web(column: list[tuple[int, Band]], webs: Collection[int]) -> tuple[int, Band]:
    thin = [(owner, band) for owner, band in column if owner in webs and band.width <= THICKEST_WEB]
    owner, tallest = max(thin, key=lambda each: each[1].height, default=(-1, None))
    if tallest is None or tallest.height < tallest.width:
        raise NotAnI("no web")
    like = [band for _, band in thin if band.width < tallest.width + SAME_SIZE and band.height > 2 * band.width] or [
        tallest
    ]
    (bottom, top), *others = unite(((band.bottom, band.top) for band in like), _BOLT_HOLE)
    within = [band for other, band in column if other == owner and bottom < band.bottom < max(b.bottom for b in like)]
    if any(band.width > tallest.width + _WIDER_THAN_WEB for band in within):
        raise NotAnI(STIFFENED)
    if others:
        raise NotAnI("an opening in its web")
    return owner, Band(bottom, top, *_carried(tallest, bottom, top))


def _carried(band: Band, bottom: float, top: float) -> tuple[tuple[float, float], tuple[float, float]]:
    """The extents of a band carried on to two levels."""
    low, high = (band.lean * (level - (band.bottom + band.top) / 2) for level in (bottom, top))
    return (band.left + low, band.right + low), (band.left + high, band.right + high)


def _plumbed(each: Slice, web: Band) -> Slice:
    """Turned about the middle of a web that tilts with the cross fall."""
    c, s = math.cos(math.atan(web.lean)), math.sin(math.atan(web.lean))
    pivot = np.array([web.centre, (web.bottom + web.top) / 2])
    return each._replace(edges=(each.edges - pivot) @ np.array([[c, s], [-s, c]]) + pivot)


def _flange(column: list[tuple[int, Band]], owner: int, web: Band, slack: float, side: str) -> _Flange:
    own = _stack(column, owner, web.top)
    flanges = [own] if own.stack and own.width > 2 * web.width else []
    for other in () if flanges else dict.fromkeys(other for other, _ in column if other != owner):
        lowest = min(band.bottom for each, band in column if each == other)
        plate = _stack(column, other, lowest)
        if plate.stack and lowest < web.top + _WELD_GAP + slack and plate.stack[-1].top > web.top - _ON_WEB:
            flanges.append(plate)
    flanges = [f for f in flanges if f.width > 2 * web.width and 1 < f.thickness <= min(THICKEST_FLANGE, f.width / 2)]
    if not flanges:
        raise NotAnI(f"no {side} flange")
    flange = min(flanges, key=lambda each: (abs(each.face - web.top) > _ON_WEB, each.thickness))
    widest = max(flange.stack, key=lambda band: band.width)
    if abs(widest.centre - web.centre) > _OFF_CENTRE * widest.width + slack:
        raise NotAnI(f"a {side} flange that is not centred on its web")
    return flange


def _stack(column: list[tuple[int, Band]], owner: int, level: float) -> _Flange:
    """The bands of one owner upward from a level, until something wider stands on the flange."""
    stack: list[Band] = []
    for band in sorted((band for other, band in column if other == owner), key=lambda band: band.bottom):
        if abs(band.bottom - (stack[-1].top if stack else level)) > _TOUCH:
            continue
        on_flange = stack and stack[-1].is_rectangle and stack[-1].height > 5 and stack[-1].width > THICKEST_WEB
        if band.width > WIDEST_FLANGE or (on_flange and band.width > stack[-1].width + 1):
            return _Flange(owner, stack, fused=True)
        stack.append(band)
    return _Flange(owner, stack)


def _fitted(whole: Slice, levels: tuple[float, float], width: float) -> tuple[Sizes, bool]:
    """A rolled shape, or a welded one that is drawn with its welds; and whether its flanges taper."""
    import shapely

    window = shapely.box(-width / 2 - 50, levels[0], width / 2 + 50, levels[1])
    pieces = shapely.get_parts(region([whole.edges]).intersection(window))
    steel = max(pieces, key=lambda piece: piece.area, default=None)
    outline = Outline.of(steel) if steel is not None and steel.area > 0 else None
    parallel = outline and fit_i(outline)
    section = parallel or (outline and equivalent_plates(outline))
    if not (section and section.top_flange and section.web and section.bottom_flange):
        raise NotAnI("a section that is not three plates or a rolled I")
    plates = section.top_flange, section.web, section.bottom_flange
    sizes = [size for each in plates for size in (each.width, each.thickness)]
    return Sizes._make([*sizes, section.fillet or 0.0]), not parallel


def equivalent_plates(outline: Outline) -> ISection | None:
    """The plates of a plumb I with tapered flanges, or None. Its depth and web are kept, and its fillets left out.

    A plate of the flange's width and mean thickness would overstate its stiffness sideways by a sixth, and with it the
    resistance to lateral-torsional buckling. So each plate has the area and the lateral inertia of its flange.
    """
    import shapely

    drawn = shapely.make_valid(outline.polygon)
    _, bottom, _, top = drawn.bounds
    faces = crossings(edges_of(outline)[:, :, ::-1], (bottom + top) / 2)
    if outline.holes or len(faces) != 2 or (web := faces[1] - faces[0]) > THICKEST_WEB:
        return None
    centre = sum(faces) / 2
    halves = [
        shapely.transform(drawn, lambda points, level=level, down=down: (points - (centre, level)) * (1, down))
        for level, down in ((top, -1), (bottom, 1))
    ]
    upper, lower = (
        _tapered_flange(half.intersection(shapely.box(-1e4, -1, 1e4, (top - bottom) / 2)), web) for half in halves
    )
    if not (upper and lower):
        return None
    clear = top - bottom - upper.thickness - lower.thickness
    return ISection(top_flange=upper, web=Plate(width=clear, thickness=web), bottom_flange=lower)


def _tapered_flange(half: Any, web: float) -> Plate | None:
    """From half the section, with its outer face at level zero and its web rising from the origin."""
    import shapely

    left, _, right, height = half.bounds
    outstand = right - web / 2
    if half.geom_type != "Polygon" or abs(left + right) > 1 or outstand < 2 * web:
        return None
    edges = edges_of(Outline.of(half))
    inner, outer = (max(crossings(edges, web / 2 + share * outstand)) for share in (0.4, 0.7))
    slope = (inner - outer) / (0.3 * outstand)
    root, tip = inner + 0.4 * outstand * slope, outer - 0.3 * outstand * slope
    if not (_SLOPES[0] < slope < _SLOPES[1] and tip > 0):
        return None
    side = [(right, 0.0), (right, tip), (web / 2, root), (web / 2, height)]
    ideal = shapely.Polygon(side + [(-y, z) for y, z in reversed(side)])
    toes, fillets = ideal.difference(half).area, half.difference(ideal).area
    if toes > _LARGEST_TOES * half.area or fillets > _LARGEST_FILLETS * half.area:
        return None
    pieces = shapely.get_parts(half.intersection(ideal).intersection(shapely.box(web / 2 + 1e-3, -1, right, root)))
    wing = properties(Outline.of(max(pieces, key=lambda piece: piece.area)))
    gyration = wing.iyy / wing.area + wing.centroid[0] ** 2
    width = math.sqrt(12 * gyration - 0.75 * web**2) - web / 2
    return Plate(width=width, thickness=2 * wing.area / (width - web))
