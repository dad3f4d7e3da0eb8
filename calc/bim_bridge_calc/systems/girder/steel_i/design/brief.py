"""The brief: what a design keeps of a bridge, and the choices that need no analysis."""

import math
from collections.abc import Iterable, Iterator

from bim_bridge.model import INCH, KSI, is_among, stated
from bim_bridge.model.girder import GirderBridge, Line
from bim_bridge.model.superstructure import Loads
from bim_bridge_calc.codes.aashto.wind import IDLE_FACTORS
from bim_bridge_calc.superstructure import DeckCrossSection
from bim_bridge_calc.systems import Catalogue, defaulted, down, edited, fill, up, value_at
from ...aashto.editions import edition_of
from ..soffits import soffits_of
from .errors import CannotDesignError

_SIZED_ANEW = (
    "segments", "stiffeners", "bearing_stiffeners", "splices", "section_loss", "start", "studs.zones", "studs.first",
    "studs.gauge", "welds.flange", "welds.stiffener", "welds.sole_plate", "unbraced_lengths", "cover_plates",
    "true_sizes",
)  # fmt: skip
_OWN_KEYS = ("loads", "distribution", "effective_width")  # What a girder keeps of its entries in lines.
_SAME_PLACE = 50.0
_BARRIER_WIDTH = 450.0
_WIDEST_SPACING, _CLOSEST_SPACING = 3700.0, 1500.0
_OVERHANG = 0.33  # The overhang as a share of the spacing, which loads the outer girders about as much as the inner.
_ROADWAY_OVERHANG = (-300.0, 900.0)
_MORE_GIRDERS = 3


def brief_of(bridge: GirderBridge, catalogue: Catalogue) -> GirderBridge:
    """The bridge without its steelwork. Girders that exist set the depth limit, unless the brief does."""
    lines = [bridge.line(name) for name in bridge.girder_names or ("G1",)]
    if any(line.forces for line in lines):
        raise CannotDesignError("forces hold only for the girders that they were worked out for", "Leave them out.")
    _require_straight_line_girders(bridge)
    _require_plain_webs(lines)
    shared = {key: getattr(lines[0], key) for key in ("studs", "bolts", "welds")}
    for splice in lines[0].splices or ():
        if splice.bolts:
            shared["bolts"] = fill(shared["bolts"], splice.bolts) if shared["bolts"] else splice.bolts
    changes = {
        "lines": tuple(_own_lines(bridge)),
        "accept": (),
        "bracing": None,
        "assumed": still_assumed(bridge.assumed),
        "cross_frames": _common_bracing(bridge, lines),
        "stock": catalogue.units,
    }
    brief = edited(bridge, shared | changes | dict.fromkeys(_SIZED_ANEW))
    flanges = [segment.top_flange.thickness for line in lines for segment in line.segments or () if segment.top_flange]
    if flanges and (value_at(brief, "deck.haunch") or 0.0) < max(flanges) + 1:  # it was only the old flange
        brief = edited(brief, {"deck.haunch": None, "deck.greatest_haunch": None, "studs.height": None})
    return defaulted(brief, {"design.max_depth": _depth(lines)})


def _require_straight_line_girders(bridge: GirderBridge) -> None:
    """All girders get the same plates, from hundreds of trials that only line girders make quick enough."""
    asked = {
        "curves" if bridge.curves else "radius": bridge.is_curved,
        "flares": bridge.flares,
        'analysis.method = "refined"': bridge.analysis.method == "refined",
    }
    if keys := " and ".join(key for key, is_given in asked.items() if is_given):
        raise CannotDesignError(
            f"design sizes only straight, parallel girders as line girders, and this bridge has {keys}",
            "Type first sizes, such as those of a straight design, and run check, which says what to change.",
        )


def _require_plain_webs(lines: list[Line]) -> None:
    asked = {
        "end_web_depth": any(each.varies for line in lines for each in soffits_of(line.segments or ())),
        "longitudinal_stiffeners": any(line.longitudinal_stiffeners for line in lines),
    }
    if keys := " and ".join(key for key, is_given in asked.items() if is_given):
        raise CannotDesignError(
            f"design sizes only webs of one depth without longitudinal stiffeners, and this bridge has {keys}",
            "Give a brief without them, or run check, which says what to change.",
        )


def _own_lines(bridge: GirderBridge) -> Iterator[Line]:
    for line in bridge.lines:
        keys = {key: value for key, value in stated(line).items() if key in _OWN_KEYS and value != getattr(bridge, key)}
        if keys:
            yield Line(girders=line.girders, **keys)


def still_assumed(keys: Iterable[str]) -> tuple[str, ...]:
    """Of the assumed keys of a bridge, those that a design keeps, by the names that they have in it."""
    own = [f"lines.{key}" for key in _OWN_KEYS]
    moved = (key if is_among(key, own) else key.removeprefix("lines.") for key in keys)
    return tuple(dict.fromkeys(key for key in moved if not is_among(key, (*_SIZED_ANEW, "bracing"))))


def _depth(lines: list[Line]) -> float | None:
    depths = [
        s.top_flange.thickness + s.web.width + s.bottom_flange.thickness
        for line in lines
        for s in line.segments or ()
        if s.top_flange and s.web and s.bottom_flange
    ]
    return round(max(depths), 3) if depths else None


def _common_bracing(bridge: GirderBridge, lines: list[Line]) -> tuple[float, ...] | None:
    """The cross-frames, where every girder has the same."""
    first = lines[0].cross_frames or ()
    alike = all(
        len(frames) == len(first) and all(abs(a - b) <= _SAME_PLACE for a, b in zip(frames, first, strict=True))
        for frames in (line.cross_frames or () for line in lines)
    )
    return bridge.cross_frames or (first if first and alike else None)


def loads_each_girder(brief: GirderBridge) -> bool:
    """Whether the brief says something that holds only for one number of girders."""
    loads = brief.loads or Loads()
    typed = any(load is not None for load in (loads.dc1, loads.dc2, loads.dw))
    return bool(brief.lines or brief.distribution or brief.added_loads or typed)


def cross_sections(brief: GirderBridge, catalogue: Catalogue) -> Iterator[GirderBridge]:
    """The brief with its girders placed across the deck: the fewest first, then more, for a tight depth limit."""
    brief = defaulted(brief, {"skew": (0.0,), "sidewalks": ()})
    if brief.girders and (brief.spacing or brief.girders == 1):
        yield _with_overhangs(brief, catalogue)
        return
    width = (brief.roadway or 0.0) + sum(_margins(brief))
    if brief.spacing:
        bays = len(brief.spacing) if len(brief.spacing) > 1 else round(width / brief.spacing[0] - 2 * _OVERHANG)
        yield _with_overhangs(edited(brief, {"girders": max(bays, 2) + 1}), catalogue)
        return
    fewest = next(n for n in range(3, 1000) if _spacing(brief, width, n) <= _WIDEST_SPACING)
    if fewest == 3 and _spacing(brief, width, 4) >= 1.4 * _CLOSEST_SPACING:
        fewest = 4
    for count in (brief.girders,) if brief.girders else range(fewest, fewest + _MORE_GIRDERS + 1):
        spacing = (up if brief.overhang else down)(_spacing(brief, width, count), 2 * catalogue.inch)
        if spacing <= 0:
            raise CannotDesignError("the overhangs leave no room for the girders", "Check roadway and overhang.")
        if count in (fewest, brief.girders) or spacing >= _CLOSEST_SPACING:
            yield _with_overhangs(edited(brief, {"girders": count, "spacing": (spacing,)}), catalogue)


def _margins(brief: GirderBridge) -> list[float]:
    """From each edge of the deck to the roadway."""
    across = DeckCrossSection(brief)
    barriers = [_BARRIER_WIDTH if width is None else width for width in across.barrier_widths]
    return [barrier + float(sidewalk) for barrier, sidewalk in zip(barriers, across.sidewalk_widths, strict=True)]


def _spacing(brief: GirderBridge, width: float, count: int) -> float:
    if brief.overhang:
        return (width - brief.overhang[0] - brief.overhang[-1]) / (count - 1)
    margins, (least, most) = _margins(brief), _ROADWAY_OVERHANG
    usual = _OVERHANG * width / (count - 1 + 2 * _OVERHANG)
    overhang = min(max(usual, min(margins) + least), min(margins) + most - 150)
    return (width - 2 * overhang) / (count - 1)


def _with_overhangs(brief: GirderBridge, catalogue: Catalogue) -> GirderBridge:
    across = DeckCrossSection(brief)
    if brief.roadway:
        overhang = (brief.roadway + sum(_margins(brief)) - float(across.girders[-1])) / 2
    else:
        overhang = up(_OVERHANG * float(across.bays.max(initial=3000.0)), catalogue.inch)
    if overhang < 0 and not brief.overhang:
        raise CannotDesignError("the girders are spread wider than the deck", "Check roadway, girders and spacing.")
    return defaulted(brief, {"overhang": (round(overhang, 3),)})


def with_usual_choices(bridge: GirderBridge, catalogue: Catalogue) -> GirderBridge:
    """The designer's choices that the brief leaves open, and that no check has to size."""
    inch, longest = catalogue.inch, max(bridge.spans or (0.0,))
    heavy = longest > 45e3 or longest > 30 * (value_at(bridge, "design.max_depth") or math.inf)
    F_y = (bridge.steel and bridge.steel.yield_at(0.0)) or 0.0
    choices = {
        "deck.haunch": (4 if heavy else 3) * inch,
        "welds.flange": catalogue.welds[0],
        "welds.stiffener": catalogue.welds[0],
        "welds.clip": inch,
        "welds.strength": KSI * (70 if F_y < 400 else 80 if F_y < 500 else 110),
        "welds.butt_splices": "ground",
        "bolts.grade": "A325",
        "bolts.threads": "included",
        "bolts.surface_class": "B",
        "wind.lateral_bracing": False,
        "wind.idle_factor": None if edition_of(bridge).examples_only else IDLE_FACTORS["a year"],
        "construction.framing": "contiguous" if any(bridge.skew or ()) else None,
    }
    bridge = defaulted(bridge, choices)
    if not bridge.composite:
        return edited(bridge, {"studs": None})
    bridge = defaulted(
        bridge, {"studs.diameter": catalogue.stud, "studs.per_row": 3, "studs.tensile_strength": 60 * KSI}
    )
    haunch = value_at(bridge, "deck.greatest_haunch") or value_at(bridge, "deck.haunch")
    reach = haunch - catalogue.thinnest_flange + 2 * INCH
    return defaulted(bridge, {"studs.height": up(max(reach, 5 * value_at(bridge, "studs.diameter")), inch)})
