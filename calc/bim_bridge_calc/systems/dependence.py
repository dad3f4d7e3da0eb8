"""Which keys each group of checks depends on, so that a row can say which assumed values it rests on.

A check depends on every key of its structure but those that its group is stated to stand apart from. So a new key or
a new check is listed too often, and never too seldom.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from bim_bridge.model import is_among


class CheckGroup(NamedTuple):
    leading: tuple[str, ...] = ()
    """The keys that move its ratios most directly, the strongest first."""
    apart: tuple[str, ...] = ()
    """The keys that cannot move them."""


def _keys(table: str, names: str) -> tuple[str, ...]:
    return tuple(f"{table}.{name}" for name in names.split())


_WEB = ("segments.web.thickness", "segments.web")
_FLANGES = (*_keys("segments", "bottom_flange.thickness top_flange.thickness"), "segments")
_WEIGHTS = ("loads", "barriers", "medians", "deck.thickness")
_ACROSS = (
    *_keys("deck", "method top_bars bottom_bars overhang_bars end_zone_factor exposure_class"),
    *_keys("deck.barrier", "test_level base_moment wall_moment cantilever_moment transverse_force vertical_force"),
    *_keys("deck.barrier", "resistance length end_resistance end_length continuous"),
)
"""What only the deck's own design across the bridge uses. A barrier's height is not among it, as it catches wind."""
_COVERS = _keys("deck", "top_cover bottom_cover")
_CASTING = ("pours", *_keys("construction", "load bracket_depth bracket_concrete bracket_load finishing_machine"))
_JOINTS = (*_keys("splices", "gap steel bolts top_flange web bottom_flange"), "bolts", "welds")
"""Where a splice stands is not among them, as one near a pier bars the redistribution of moments."""
_NOT_STEEL = (*_ACROSS, *_COVERS)
_NOT_STATIC = (*_NOT_STEEL, "traffic.adtt", "traffic.single_lane_fraction")
"""The count of trucks bears on fatigue alone, and on the load factors of a rating."""
_NOT_DECK = (*_JOINTS, "stiffeners", "bearing_stiffeners", "traffic", "wind")
_NOT_STRESSES = ("bars.stirrups", *_keys("bearings", "capacity hold_down"))

CHECK_GROUPS: dict[str, CheckGroup] = {
    "girder": CheckGroup((*_FLANGES, "steel", *_WEIGHTS)),
    "girder.proportions": CheckGroup(("segments",), (*_NOT_STATIC, *_JOINTS, "wind")),
    "girder.proportions.web": CheckGroup(_WEB, (*_NOT_STATIC, *_JOINTS, *_CASTING, "wind", "loads", "studs")),
    "girder.flexure": CheckGroup((*_FLANGES, "steel", "cross_frames", *_WEIGHTS), (*_NOT_STATIC, "welds")),
    "girder.ductility": CheckGroup((*_FLANGES, "deck.thickness", "deck.strength"), (*_NOT_STATIC, "welds", "wind")),
    "girder.exterior_capacity": CheckGroup((*_FLANGES, "steel"), (*_NOT_STATIC, *_JOINTS, *_CASTING, "wind")),
    "girder.service": CheckGroup((*_FLANGES, "steel", *_WEIGHTS), (*_NOT_STATIC, *_JOINTS)),
    "girder.service.web": CheckGroup((*_WEB, *_FLANGES, *_WEIGHTS), (*_NOT_STATIC, *_JOINTS)),
    "girder.shear": CheckGroup((*_WEB, "stiffeners.at", "steel", *_WEIGHTS), (*_NOT_STATIC, *_JOINTS)),
    "girder.construction": CheckGroup((*_FLANGES, "cross_frames", *_CASTING, "wind"), (*_NOT_STATIC, "welds")),
    "girder.wind": CheckGroup(("wind", "cross_frames", *_FLANGES), (*_NOT_STATIC, "welds")),
    "girder.fatigue": CheckGroup(("traffic", *_FLANGES, "welds"), (*_NOT_STEEL, "wind")),
    "girder.deflection": CheckGroup((*_FLANGES, "deck.thickness"), (*_NOT_STATIC, *_JOINTS, *_CASTING, "wind")),
    "stiffeners": CheckGroup(("stiffeners", *_WEB), _NOT_STATIC),
    "stiffeners.bearing": CheckGroup(("bearing_stiffeners.plate.thickness", "bearing_stiffeners", *_WEB), _NOT_STATIC),
    "welds": CheckGroup(("welds", *_WEB), _NOT_STEEL),
    "bearing": CheckGroup(("bearings", "temperature_range", *_WEIGHTS), (*_NOT_STATIC, *_JOINTS)),
    "bearing.uplift": CheckGroup(("hold_downs", *_WEIGHTS), (*_NOT_STATIC, *_JOINTS)),
    "bracing": CheckGroup(("bracing", "cross_frames", "wind", *_CASTING), (*_NOT_STATIC, "bolts")),
    "bracing.fatigue": CheckGroup(("bracing", "traffic"), (*_NOT_STEEL, "bolts", "wind")),
    "bracing.stiffness": CheckGroup(("bracing", "cross_frames", *_FLANGES), (*_NOT_STATIC, "bolts", "wind")),
    "splice": CheckGroup(("splices", "bolts", *_FLANGES), _ACROSS),
    "studs": CheckGroup(("studs", "traffic", "deck.strength"), _ACROSS),
    "deck": CheckGroup((*_keys("deck", "thickness top_bars bottom_bars bar_strength strength"), "deck"), _NOT_DECK),
    "deck.distribution": CheckGroup(_keys("deck", "bars.area bottom_bars"), _NOT_DECK),
    "deck.overhang": CheckGroup((*_keys("deck", "overhang_bars top_bars barrier"), "barriers", "deck"), _NOT_DECK),
    "deck.empirical": CheckGroup(_keys("deck", "thickness top_bars bottom_bars"), ("traffic",)),
    "deck.barrier": CheckGroup(("deck.barrier", "barriers"), _NOT_DECK),
    "deck.pier": CheckGroup(_keys("deck", "bars bar_diameter pier_bar_spacing bar_spacing bar_strength"), ("traffic",)),
    "prestressed": CheckGroup(("strands", "strand", "concrete", "losses", *_WEIGHTS), _NOT_STATIC),
    "prestressed.release": CheckGroup(
        ("concrete.release_strength", "strands", "strand"), (*_NOT_STATIC, "loads", "barriers", "stirrups")
    ),
    "prestressed.shear": CheckGroup(("stirrups", "bar_strength", "concrete", *_WEIGHTS), _NOT_STATIC),
    "prestressed.pier": CheckGroup(("deck.bars", "pier_connection", "continuity_age"), ("traffic",)),
    "corner": CheckGroup(("embedment", "forces", "concrete", "girder")),
    "corner.studs": CheckGroup(("studs", "forces", "concrete")),
    "cft_base": CheckGroup(("embedment", "footing", "tube", "forces")),
    "slab": CheckGroup(("tendons", "prestress", "concrete", "loads")),
    **{
        f"slab.{stage}": CheckGroup(("tendons", "prestress", "concrete", "loads"), _NOT_STRESSES)
        for stage in ("transfer", "dead", "service", "tendon")
    },
    "slab.shear": CheckGroup(("bars.stirrups", "concrete", "tendons")),
    "slab.torsion": CheckGroup(("bars", "concrete")),
    "slab.transverse": CheckGroup(("bars", "loads")),
    "slab.bearing": CheckGroup(("bearings", "loads")),
    "pier": CheckGroup(("motions", "site", "piers", "all_piers", "deck")),
}
"""By the start of a check's id. The longest that fits counts."""

_NOT_CHECKED = ("design", "rating")
_NOT_RATED = ("design", *_NOT_STEEL)  # A rating is the least of several checks, any of which may come to govern it.


def group_of(id: str) -> CheckGroup:
    return CHECK_GROUPS.get(
        max((name for name in CHECK_GROUPS if is_among(id, [name])), key=len, default=""), CheckGroup()
    )


def behind(id: str, keys: Iterable[str], *, rating: bool = False) -> tuple[str, ...]:
    """The keys that a check, or a rating governed by it, may depend on, the most direct first."""
    group = group_of(id)
    apart = _NOT_RATED if rating else (*group.apart, *_NOT_CHECKED)
    kept = (key for key in dict.fromkeys(keys) if not is_among(_of_any_line(key), apart))
    return tuple(sorted(kept, key=lambda key: _rank(_of_any_line(key), group.leading)))


def _of_any_line(key: str) -> str:
    return key.removeprefix("lines.")


def _rank(key: str, leading: Sequence[str]) -> int:
    """A whole table ranks with the first of its keys."""
    related = (n for n, each in enumerate(leading) if is_among(key, [each]) or is_among(each, [key]))
    return next(related, len(leading))
