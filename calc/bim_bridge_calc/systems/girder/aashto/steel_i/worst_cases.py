"""Absent keys that are taken at their worst. A pass stands; a failure that their true value could mend does not."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from bim_bridge.model import Check, format_ratio, undecided
from bim_bridge.model.girder import GirderBridge
from bim_bridge_calc.codes.aashto.barriers import minimum_height
from bim_bridge_calc.codes.aashto.fatigue import SINGLE_LANE_FRACTIONS
from bim_bridge_calc.codes.aashto.wind import IDLE_FACTORS
from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.superstructure import DeckCrossSection
from bim_bridge_calc.systems import edited, value_at
from ...steel_i.girder import steel_analysis
from ...steel_i.section import PLATES
from ..editions import edition_of
from .studs.fatigue import is_skewed_for_studs

_WORST = "the worst case, which was taken, has the ratio"
_OTHER_WINDS = ("girder.wind.idle", "girder.wind.uplift")
_SPLICES_AS_CAST = tuple(f"splice.{part}.{name}" for part in PLATES for name in ("slip", "net_section"))
_UNDER_BRACKETS = ("girder.construction", "girder.wind", *_SPLICES_AS_CAST)
_USUAL_SUPERELEVATION = 0.06  # No value is the kindest to every girder, so one in the middle is tried.
_NO_TRAFFIC = ("girder.wind.idle", "girder.frame_spacing")
_Place = tuple[str | None, str, str | None]


class _Unknown(NamedTuple):
    key: str
    ids: tuple[str, ...]
    """How the ids of the checks that it bears on begin."""
    kindest: dict[str, object]
    """The change that gives it the most favourable value that it can have."""
    apart: tuple[str, ...] = ()
    """Ids that begin so, but that it does not bear on."""
    girders: tuple[str, ...] | None = None
    """The girders for which that value is the most favourable, if not all."""

    def bears_on(self, row: Check) -> bool:
        ours = self.girders is None or row.element in self.girders
        return ours and row.id.startswith(self.ids) and row.id not in self.apart


def _unknowns(bridge: GirderBridge) -> Iterator[_Unknown]:
    is_refined = steel_analysis(bridge).is_refined
    if bridge.is_curved and bridge.superelevation is None:
        yield _Unknown("superelevation", ("",), {"superelevation": _USUAL_SUPERELEVATION}, _NO_TRAFFIC)
    if value_at(bridge, key := "wind.idle_factor") is None:
        yield _Unknown(key, ("girder.wind.idle",), {key: min(IDLE_FACTORS.values())})
    if (
        value_at(bridge, key := "construction.bracket_share") is None
        and (count := bridge.girders or 0) > 2
        and not is_refined
    ):
        left, *inner, right = bridge.girder_names
        yield _Unknown(key, _UNDER_BRACKETS, {key: 2 / count}, _OTHER_WINDS, (left, right))
        yield _Unknown(key, _UNDER_BRACKETS, {key: 1.0}, _OTHER_WINDS, tuple(inner))
    stages = [pour.stage for pour in bridge.pours or () if pour.stage]
    if value_at(bridge, key := "construction.simultaneous") is None and len(set(stages)) < len(stages):
        ids: tuple[str, ...] = (
            "girder.construction",
            "girder.wind",
            "bearing.uplift",
            "girder.shear.construction",
            "deck.pier",
        )
        yield _Unknown(key, ids, {key: True}, _OTHER_WINDS)
    if value_at(bridge, key := "traffic.single_lane_fraction") is None:
        lanes = len(SINGLE_LANE_FRACTIONS)
        with suppress(CannotCheckError):
            lanes = min(edition_of(bridge).distribution.lanes(DeckCrossSection(bridge).clear_width)[0], lanes)
        if lanes > 1:
            ids = ("girder.fatigue", "studs.pitch", *(f"splice.{part}.fatigue" for part in PLATES))
            yield _Unknown(key, ids, {key: SINGLE_LANE_FRACTIONS[lanes - 1]})
    if (
        value_at(bridge, key := "studs.cross_frame_force") is None
        and is_skewed_for_studs(bridge.skew or ())
        and not is_refined
    ):
        yield _Unknown(key, ("studs.pitch",), {key: 0.0})
    barriers = bridge.barriers or ()
    if any(barrier.centroid is None and barrier.width for barrier in barriers):
        inward = tuple(
            edited(each, {"centroid": each.width if each.centroid is None else each.centroid}) for each in barriers
        )
        yield _Unknown("barriers.centroid", ("deck.overhang", "deck.hogging"), {"barriers": inward})
    unknown = bridge.barriers is None or any(barrier.height is None for barrier in barriers)
    if unknown and value_at(bridge, key := "deck.barrier.height") is None:
        yield _Unknown(key, ("girder.wind.uplift",), {key: minimum_height("TL-2", 0.0)})


def settled(
    checks: Iterable[Check], bridge: GirderBridge, recheck: Callable[[GirderBridge], Iterable[Check]]
) -> tuple[Check, ...]:
    """The rows, with each that fails only at the worst value of an absent key made not checked."""
    rows, unknowns = tuple(checks), list(_unknowns(bridge))
    bearing = {_place(row): [each for each in unknowns if each.bears_on(row)] for row in rows if row.status == "fail"}
    for changes, places in _trials(bearing):
        for row in recheck(edited(bridge, changes)):
            if row.status == "fail" and _place(row) in places:
                bearing.pop(_place(row), None)
    return tuple(_asking(row, found) if (found := bearing.get(_place(row))) else row for row in rows)


def _trials(bearing: dict[_Place, list[_Unknown]]) -> list[tuple[dict[str, object], set[_Place]]]:
    """The changes to try, each with the rows that it settles. Rows share one unless they want a key at two values."""
    trials: list[tuple[dict[str, object], set[_Place]]] = []
    for place, unknowns in bearing.items():
        wanted = {key: value for each in unknowns for key, value in each.kindest.items()}
        for changes, places in trials:
            if all(changes.get(key, value) == value for key, value in wanted.items()):
                changes.update(wanted)
                places.add(place)
                break
        else:
            trials.append((wanted, {place}))
    return [(changes, places) for changes, places in trials if changes]


def without_asked(rows: Iterable[Check], before: Iterable[Check]) -> list[Check]:
    """The rows of a changed bridge, less those that ``settled`` had made not checked ``before`` the change."""
    asked = {_place(row) for row in before if _WORST in (row.reason or "")}
    return [row for row in rows if _place(row) not in asked]


def _place(row: Check) -> _Place:
    return row.element, row.id, row.location


def _asking(row: Check, unknowns: list[_Unknown]) -> Check:
    keys = " or ".join(each.key for each in unknowns)
    return undecided(row, f"give {keys}; {_WORST} {format_ratio(row.ratio or 0.0)}")
