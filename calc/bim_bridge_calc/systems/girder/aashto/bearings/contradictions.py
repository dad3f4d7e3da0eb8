"""Typed demands that flatter a bearing, when they are held against the analysis."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from bim_bridge.model import Acceptance, Dim, Finding, grouped
from bim_bridge_calc.codes.aashto import bearings as code
from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.systems.merging import contradiction
from .demands import ACROSS, ALONG, Seat


class _Margin(NamedTuple):
    """A typed demand agrees with the analysis while it is this share of it, or within the slack of it."""

    share: float
    slack: float
    dim: Dim


_MARGINS = {
    "dead": _Margin(0.85, 5e3, Dim.FORCE),
    "live": _Margin(0.75, 5e3, Dim.FORCE),  # Methods of distribution differ by so much.
    "movement": _Margin(0.5, 3.0, Dim.LENGTH),  # Some take only the fall from the setting temperature.
    "live_movement": _Margin(0.5, 3.0, Dim.LENGTH),
    "rotation": _Margin(0.5, 1e-3, Dim.ROTATION),
    "rotation_across": _Margin(0.5, 1e-3, Dim.ROTATION),
    "live_rotation": _Margin(0.5, 1e-3, Dim.ROTATION),
}


class _Mismatch(NamedTuple):
    seat: Seat
    key: str
    typed: float
    analysed: float


def _analysed(seat: Seat, key: str) -> float:
    """What the analysis gives in place of one key."""
    own = replace(seat, keys=seat.keys.model_copy(update={"demands": None}))
    if key == "movement":
        return float(own.deformation) - abs(seat.typed.live_movement or 0.0)
    if key == "live_movement":  # With a typed movement, the two count together.
        return float(own.movements(ALONG)[1]) if seat.typed.movement is None else 0.0
    if key == "live_rotation":
        return float(own.live_rotation(ALONG))
    if key.startswith("rotation"):  # Camber may make up for it, unless the project says that none does.
        return float(own.analysed("rotation")[ALONG if key == "rotation" else ACROSS]) * (seat.keys.levelled is False)
    return float(getattr(own, key))


def _mismatches(seat: Seat) -> Iterator[_Mismatch]:
    for key, margin in _MARGINS.items():
        if (typed := getattr(seat.typed, key)) is not None:
            with suppress(CannotCheckError):
                analysed = _analysed(seat, key)
                if abs(typed) < min(margin.share * analysed, analysed - margin.slack):
                    yield _Mismatch(seat, key, typed, analysed)
    keys, dead = seat.keys, seat.typed.dead
    if dead and keys.is_pad and not (keys.anchorage or keys.fixity == "fixed"):  # Too great a load flatters friction.
        with suppress(CannotCheckError):
            least, force = max(float(seat.analysed("least_dead")), 0.0), seat.pad.force(seat.deformation)
            if least < _MARGINS["dead"].share * dead and code.friction(P_min=least) < force <= code.friction(
                P_min=dead
            ):
                yield _Mismatch(seat, "dead", dead, least)


def contradictions(seats: Sequence[Seat], structure: str, accepted: Sequence[Acceptance]) -> Iterator[Finding]:
    """One for each typed value, at the bearing where the analysis is furthest from it."""
    found = (each for seat in seats if seat.place and seat.keys.demands for each in _mismatches(seat))
    for alike in grouped(found, lambda each: (each.key, each.typed, each.analysed < abs(each.typed))):
        seat, key, typed, analysed = max(alike, key=lambda each: round(abs(each.analysed - abs(each.typed)), 6))
        source = f"the project file (the model's value is that of the analysis, at {seat.location})"
        values = (float(f"{analysed:.3g}"), float(typed), _MARGINS[key].dim)
        yield contradiction(structure, accepted, f"bearings.demands.{key}", seat.name, *values, source)
