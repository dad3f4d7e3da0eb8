"""Records the section properties of a steel girder: by segment, along the girder, and as a schedule."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from bim_bridge.model import Dim, Label, Quantity
from bim_bridge_calc.core import CannotCheckError, CheckLog, Real, entered
from ...steel_i.girder import SteelGirder
from ..record import Entry, known, schedule

_SECTIONS = {"steel": "Steel (NC)", "long_term": "3n (LT)", "short_term": "n (ST)", "cracked": "Steel and bars"}
_PROPERTIES = {
    "A": Dim.AREA,
    "y_na": Dim.LENGTH,
    "I": Dim.INERTIA,
    "S_top": Dim.SECTION_MODULUS,
    "S_bottom": Dim.SECTION_MODULUS,
    "Q_deck": Dim.SECTION_MODULUS,
}
_FAR = 1e6


def record_sections(girder: SteelGirder, log: CheckLog, names: Sequence[str]) -> None:
    """``names`` are the girders that the schedule stands for."""
    with suppress(CannotCheckError):
        _record_moduli(girder, log, names)
    _record_segments(girder, log)
    with suppress(CannotCheckError):
        stations = girder.stations
        for id, dim, values in known(_sections(girder)):
            log.diagram(id, stations, values, dim)


def _sections(girder: SteelGirder) -> Iterator[Entry]:
    def read(section: str, name: str) -> Real:
        return getattr(getattr(girder, section), name)

    yield "girder.area", Dim.AREA, partial(read, "steel", "A")
    for section in ("steel", "short_term", "long_term", "cracked"):
        yield f"girder.inertia.{section}", Dim.INERTIA, partial(read, section, "I")
    for sign in ("sagging", "hogging"):
        yield f"girder.plastic_moment.{sign}", Dim.MOMENT, partial(read, f"plastic_{sign}", "M_p")
    if girder.composite:
        yield "girder.effective_width", Dim.LENGTH, partial(read, "slab", "width")


def _record_segments(girder: SteelGirder, log: CheckLog) -> None:
    """The properties of each segment, which need no spans."""
    for number, segment in enumerate(girder.keys.segments or ()):
        alone = girder
        if not girder.keys.spans:
            keys: dict[str, object] = {"spans": (_FAR,), "segments": (segment.model_copy(update={"to": _FAR}),)}
            keys |= {"joints": (), "lines": (), "skew": None, "section_loss": None, "cover_plates": None}
            keys |= {"effective_width": girder.keys.effective_width, "hinges": None, "cantilevers": None}
            alone = girder.in_bridge(girder.bridge.model_copy(update=keys))
        with suppress(CannotCheckError):
            here = np.flatnonzero(alone.segment == (number if alone is girder else 0))
            for id, dim, values in known(_sections(alone)) if here.size else ():
                log.value(id, values[here[len(here) // 2]], dim, location=f"segment {number + 1}")


def _record_moduli(girder: SteelGirder, log: CheckLog, names: Sequence[str]) -> None:
    """The section properties that the workings start from, for each stretch in which they are the same."""
    rows: list[tuple[Label, ...]] = []
    for key, title in _SECTIONS.items() if girder.composite else list(_SECTIONS.items())[:1]:
        with suppress(CannotCheckError):
            section = getattr(girder, key)
            for name in _PROPERTIES:
                entered(getattr(section, name), f"sections-{names[0]}", girder.name, girder.stations)
            table = np.column_stack([getattr(section, name) for name in _PROPERTIES])
            starts = np.flatnonzero(np.r_[True, ~np.isclose(table[1:], table[:-1]).all(axis=1)])
            for start, end in zip(starts, [*(starts[1:] - 1), -1], strict=True):
                stretch = [Quantity(float(girder.stations[at]), Dim.DISTANCE) for at in (start, end)]
                values = map(Quantity, table[start].tolist(), _PROPERTIES.values())
                rows.append((title, *((each,) if np.isfinite(each.value) else "" for each in (*stretch, *values))))
    if rows:
        header = (
            "Section",
            "From",
            "To",
            "Area",
            "Axis above mid-web",
            "I",
            "S, top of steel",
            "S, bottom",
            "Q of deck",
        )
        schedule(log, "sections", names, header, rows)
