"""Remedies in the cross-frames: a larger angle, or more bolts. Only the frames' own checks are run again."""

from collections.abc import Iterator, Sequence
from functools import partial

from bim_bridge.model import INCH, Check, Dim, Outcome
from bim_bridge.model.girder import GirderBridge
from bim_bridge.model.superstructure import Brace, BraceSection, Bracing, FrameKeys, SteelAngle
from bim_bridge_calc.codes.aashto.bracing import LEAST_THICKNESS
from bim_bridge_calc.core import CheckLog
from bim_bridge_calc.superstructure import representatives
from bim_bridge_calc.systems import Candidates, Change, Context, edited
from bim_bridge_calc.systems.remedies import Place, Remedy, Search, becomes, grouped
from ...aashto.steel_i import bracing
from ..draw.words import sizes
from ..girder import identical_groups, steel_analysis

_ANGLES = {
    "si": ((75, 8), (90, 10), (100, 10), (120, 12), (130, 12), (150, 12), (150, 15), (180, 18), (200, 20), (200, 24)),
    "us": tuple(
        (leg * INCH, sixteenths * INCH / 16)
        for leg, sixteenths in ((3, 5), (3.5, 6), (4, 6), (5, 6), (5, 8), (6, 8), (6, 10), (6, 12), (8, 12), (8, 16))
    ),
}
"""Equal angles, by leg and thickness."""
_OF_BOLTS = ("bracing.connection", "bracing.slip")
_OF_ANGLES = tuple(f"bracing.{name}" for name in ("tension", "compression", "slenderness", "thickness", "fatigue"))
_MOST_BOLTS = 8
_REFINED_RUNS = 12  # Each trial then analyses the whole bridge again.


def _rows(bridge: GirderBridge, context: Context) -> Sequence[Check]:
    log = CheckLog("")
    bracing.check(representatives(identical_groups(bridge, context)), log)
    return log.outcome().checks


def _cause(row: Check) -> str:
    return "bolts" if row.id in _OF_BOLTS else "diagonals" if row.location == "diagonal" else "chords"


def _with_angle(given: Bracing, keys: Sequence[str], angle: SteelAngle) -> Bracing:
    """Every such member that is lighter, more slender or too thin gets the angle."""

    def is_lesser(member: Brace) -> bool:
        old = member.angle
        return bool(old and (old.area < angle.area or old.radii[1] < angle.radii[1] or old.thickness < LEAST_THICKNESS))

    def replaced(member: Brace) -> Brace:
        new = (edited(each, {"angle": angle}) if is_lesser(each) else each for each in member.sections)
        first, *rest = sorted(dict.fromkeys(new), key=lambda each: each.gross_area)
        others = tuple(BraceSection(angle=each.angle, area=each.area) for each in rest)
        return first.model_copy(update={"others": others}) if others else first

    def changes(table: FrameKeys) -> dict[str, Brace]:
        members: dict[str, Brace] = {key: each for key in keys if (each := getattr(table, key))}
        return {key: replaced(each) for key, each in members.items() if any(map(is_lesser, each.sections))}

    frames = given.frames and tuple(edited(each, changes(each)) for each in given.frames)
    return edited(given, {**changes(given), "frames": frames})


def _ladders(bridge: GirderBridge, context: Context, rows: Sequence[Check]) -> Iterator[list[Candidates[GirderBridge]]]:
    given, cause = bridge.bracing or Bracing(), _cause(rows[0])
    if cause != "bolts":
        keys = ("diagonals",) if cause == "diagonals" else ("chords", "top_chord")
        angles = (SteelAngle(connected=leg, outstanding=leg, thickness=t) for leg, t in _ANGLES[context.stock])
        yield [
            [
                Change(
                    (f"{cause} of angles ", *sizes(*dict(each).values())), edited(bridge, {"bracing": new}), each.area
                )
                for each in angles
                if (new := _with_angle(given, keys, each)) != given
            ]
        ]
    elif old := given.connection and given.connection.bolts:
        yield [
            [
                Change(
                    becomes("bolts at each end", old, n, Dim.NONE), edited(bridge, {"bracing.connection.bolts": n}), n
                )
                for n in range(old + 1, _MOST_BOLTS + 1)
            ]
        ]


def for_frames(bridge: GirderBridge, context: Context, outcome: Outcome) -> dict[Place, Remedy]:
    search: Search[GirderBridge] = Search(
        outcome.checks, lambda changed, _: _rows(changed, context), partial(_rows, context=context)
    )
    groups = grouped((row for row in outcome.checks if row.id in (*_OF_BOLTS, *_OF_ANGLES)), _cause)
    if groups and steel_analysis(bridge, context).is_refined:
        search.runs_left = _REFINED_RUNS
    return {at: cure for rows in groups for at, cure in search.cure(rows, partial(_ladders, bridge, context)).items()}
