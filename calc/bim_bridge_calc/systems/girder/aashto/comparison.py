"""The forces of a refined analysis beside those that the same girders would have as straight lines."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from bim_bridge.model import Dim, Label, Quantity, Schedule
from bim_bridge_calc.core import CannotCheckError, CheckLog, Real
from bim_bridge_calc.superstructure import PERMANENT, Component, Sense
from .girder import LrfdGirder
from .method import why_not_distributed, why_not_straight

_HEADER = ("Girder", "Effect", "Place", "Load", "Refined", "Line girder", "Ratio")
_NOTHING = 1e-3
"""Beside a line girder's effect that is less than this part of the refined one, no ratio is given."""


def _places(girder: LrfdGirder) -> Iterator[tuple[str, Component, Sense, str, int]]:
    """Each effect that is compared, with the index of its station or bearing."""
    for span, location in enumerate(dict.fromkeys(girder.locations.tolist())):
        middle = girder.sides(girder.supports[span] + girder.spans[span] / 2)[0]
        yield "Moment", "moment", "max", f"middle of {location}", middle
    for number, support in enumerate(girder.bearings.tolist()):
        location = girder.support_locations[support]
        if girder.continuous[support]:
            pier = girder.sides(girder.supports[support])[0]
            yield "Moment", "moment", "min", location, pier
        yield "Reaction", "reaction", "max", location, number


def _both(girder: LrfdGirder, load: str, component: Component, sense: Sense) -> tuple[Real, Real]:
    """The refined effect, and the line girder's, which is None where the distribution factors do not reach."""
    if load == "Permanent":
        refined = sum(girder.effects.of(case, component) for case in PERMANENT)
        return refined, sum(getattr(girder.beam.permanent(case), component) for case in PERMANENT)
    refined = girder.effects.of("design", component, sense)
    with suppress(CannotCheckError):
        return refined, girder.live.design(component, sense)
    return refined, None


def _rows(girder: LrfdGirder) -> Iterator[tuple[Label, ...]]:
    for load in ("Permanent", "LL+IM"):
        effects: dict[tuple[Component, Sense], tuple[Real, Real]] = {}
        with suppress(CannotCheckError):
            for name, component, sense, place, at in _places(girder):
                if (component, sense) not in effects:
                    effects[component, sense] = _both(girder, load, component, sense)
                ours, line = (None if each is None else float(each[at]) for each in effects[component, sense])
                dim = Dim.MOMENT if component == "moment" else Dim.FORCE
                cells = ["" if each is None else (Quantity(round(each, 2) + 0.0, dim),) for each in (ours, line)]
                has_ratio = ours is not None and line is not None and abs(line) > _NOTHING * abs(ours)
                yield girder.name, name, place, load, *cells, f"{(ours or 0) / (line or 1):.2f}" * has_ratio


def _why_refined(girder: LrfdGirder) -> str:
    with suppress(CannotCheckError):
        if cause := next(filter(None, map(why_not_straight, girder.analysis.framing.lines)), None):
            return cause
    return why_not_distributed(girder.analysis) or "analysis.method asks for it"


def record_comparison(girders: Sequence[LrfdGirder], log: CheckLog) -> None:
    log.premise(f"The checks take the refined analysis, as {_why_refined(girders[0])}")
    if rows := tuple(row for girder in girders for row in _rows(girder)):
        title = "The refined analysis beside straight line girders, unfactored"
        log.schedules.append(Schedule("refined-and-line", title, log.structure, _HEADER, rows))
