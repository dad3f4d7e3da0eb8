"""The supports of all the girders held against each other, so that a missing bearing is named and moves no station."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from typing import get_args

import numpy as np

from bim_bridge.model import Floats
from .. import Frame
from .layout import GirderGroup
from .notes import Notes, metres
from .supports import ONE_PIER, Basis, Support, line_fit

_NEAR_END = 750.0  # Stiffeners this near the end of a girder are its bearing stiffeners.
_AGREES = 10.0  # Typed spans fit a model if they miss it by no more than rounding.
_LONGEST_OVERRUN = 1500.0  # No girder runs further past its end bearing.


def completed(group: GirderGroup, supports: Sequence[Sequence[Support]], notes: Notes) -> list[list[Support]]:
    """A girder with nothing where at least half of them have a support is given one in line with theirs, and a gap."""
    supports = _without_cuts(supports)
    frame = Frame(np.append(group.lead.path[0, :2], 0.0), group.lead.heading)
    starts = frame.local(np.array([line.path[0, :3] for line in group.lines]))
    count = max(map(len, supports))
    whole = [n for n, own in enumerate(supports) if len(own) == count]
    if 2 * len(whole) < len(supports):
        return [list(own) for own in supports]
    filled: list[list[Support]] = [[] for _ in supports]
    gaps = []
    for number in range(count):
        places = {n: supports[n][number] for n in whole}
        best = min((each.basis for each in places.values()), key=get_args(Basis).index)
        holders = [n for n in whole if places[n].basis == best]
        along = [starts[n, 0] + places[n].at for n in holders]
        slope = line_fit(starts[holders, 1], np.array(along))[0] if len(holders) > 1 else _slope(group, starts, number)
        for n, own in enumerate(supports):
            at = float(np.mean(along) + slope * (starts[n, 1] - starts[holders, 1].mean()) - starts[n, 0])
            found = places.get(n) or next((each for each in own if abs(each.at - at) < ONE_PIER), None)
            on_seat = found and found.basis == "substructure" and 2 * len(holders) < len(supports)
            if found and (found.basis in (best, "bearings") or on_seat or abs(found.at - at) > ONE_PIER):
                filled[n].append(found)
            else:
                joint = any(places[each].joint for each in holders)
                filled[n].append(Support(min(max(at, 0.0), group.lines[n].length), best, joint))
                gaps.append((n, number, "bearing" if best == "bearings" else "support"))
    if any(_is_left_over(each, new) for own, new in zip(supports, filled, strict=True) for each in own):
        return [list(own) for own in supports]
    for n, number, what in gaps:
        notes.gaps.append(
            f"G{n + 1} has no {what} at support {number + 1} (at {metres(filled[n][number].at - filled[n][0].at)}), "
            "where other girders have one; it is checked as if it had"
        )
    return filled


def _is_left_over(support: Support, supports: Sequence[Support]) -> bool:
    return all(abs(support.at - each.at) > ONE_PIER for each in supports)


def _slope(group: GirderGroup, starts: Floats, number: int) -> float:
    """The slope of the line through the girders' starts or, for a later support, their ends."""
    lengths = np.array([line.length for line in group.lines])
    return line_fit(starts[:, 1], starts[:, 0] + lengths * bool(number))[0]


def _without_cuts(supports: Sequence[Sequence[Support]]) -> Sequence[Sequence[Support]]:
    """An open joint with nothing under it suggests a pier only if every girder has one; else it is a cut."""
    if all(len(own) > 2 for own in supports):
        return supports
    return [[each for each in own if not (each.joint and each.basis == "girder_ends")] for own in supports]


def at_stiffeners(supports: list[Support], pairs: Sequence[float]) -> list[Support]:
    """Where one end has nothing under it although other supports have, a pair of stiffeners says where that belongs."""
    moved = []
    for each in supports:
        near = [x for x in pairs if abs(x - each.at) < _NEAR_END]
        moved.append(replace(each, at=near[0]) if each.basis == "girder_ends" and not each.joint and near else each)
    return moved


def note_unsupported(name: str, supports: Sequence[Support], notes: Notes) -> None:
    """Where the model shows some supports, one that it does not show may not be there."""
    for number, each in enumerate(supports, 1):
        if each.basis == "girder_ends":
            what, other = ("a joint", "hinge") if each.joint else ("an end", "cantilever")
            notes.gaps.append(
                f"{name} has no support under {what}: no bearing or seat at support {number} "
                f"(at {metres(each.at - supports[0].at)}); it is taken as supported there, not as a {other}"
            )


def are_bare_ends(supports: Sequence[Support]) -> bool:
    return len(supports) == 2 and all(support.basis == "girder_ends" for support in supports)


def typed_supports(spans: Sequence[float], length: float, pairs: Sequence[float]) -> list[Support] | None:
    """Where the spans fill a girder, or reach from a pair of stiffeners near one end to a pair near the other."""
    total = sum(spans)
    if abs(length - total) <= _AGREES:
        starts = [(length - total) / 2]
    else:
        starts = [
            first
            for first in pairs
            if max(first, length - first - total) < _LONGEST_OVERRUN
            and any(abs(last - first - total) <= _AGREES for last in pairs)
        ]
    return [Support(at, "girder_ends") for at in accumulate(spans, initial=starts[0])] if starts else None
