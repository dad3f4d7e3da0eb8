"""Where the 3D view writes the names of the main members and of the supports."""

from collections.abc import Iterator
from statistics import mode

from bim_bridge.model import Axis, Check, Floats, Results, Value, grouped, members
from bim_bridge.model.phrases import Placed
from bim_bridge_adapters.remarks import in_order

_CLEARANCE = 0.04  # A label stands off by this share of the member's length, so that it hides none of it.
_LEAST_ASIDE = 3000.0  # A support's label is long, and must clear the deck's overhang.


def labels(results: Results) -> Iterator[tuple[str, Floats, str]]:
    """Each text, its world point, and whether it names a "member" or a "support"."""
    axes: dict[tuple[str, str | None], Axis] = {
        (each.structure, each.element): each.axis for each in results.subjects if each.axis and each.element
    }
    reached: list[tuple[Placed, float]] = [(row, max(row.stations, default=0.0)) for row in results.diagrams]
    reached += [(row, row.station) for row in results.ratings]
    main = ((row, station) for row, station in reached if (row.structure, row.element) in axes)
    for structure in grouped(main, lambda pair: pair[0].structure):
        own = sorted({row.element: row for row, _ in structure}.values(), key=lambda row: in_order(row.element))
        clearance = _CLEARANCE * max(station for _, station in structure)
        for row in own:
            yield members(results, [row]), axes[row.structure, row.element].point(-clearance), "member"
        last, aside = own[-1], max(2 * clearance, _LEAST_ASIDE)
        yield from _supports(results, last.structure, last.element, axes[last.structure, last.element], aside)


def _supports(
    results: Results, structure: str, element: str | None, axis: Axis, aside: float
) -> Iterator[tuple[str, Floats, str]]:
    """To the right of the last member. A check of a support may govern beside it, but most are at its station."""
    every: list[Check | Value] = [*results.checks, *results.values]
    rows = (row for row in every if (row.structure, row.element) == (structure, element))
    placed = ((row.location, row.station) for row in rows if row.location and row.station is not None)
    for same in grouped(sorted(placed), lambda pair: pair[0]):
        if (name := same[0][0]).startswith("support "):
            yield name.capitalize(), axis.point(mode(station for _, station in same), -aside), "support"
