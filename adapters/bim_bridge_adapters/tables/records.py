"""Rows of results as flat dicts, in the units that engineers read."""

from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

from bim_bridge.model import Check, Dim, Rating, Results, UnitSystem, unit
from bim_bridge.model.results import Diagram, Row
from bim_bridge_adapters import remarks

R = TypeVar("R", bound=Row)
Record = dict[str, Any]
TABLES = ("checks", "ratings", "values", "diagrams", "inputs", "findings", "coverage")
_MEASURES = ("demand", "capacity", "posting", "value", "model", "project")
_NESTED = {"limits", "places", "stations", "values"}


def records(rows: Iterable[Row], units: UnitSystem) -> list[Record]:
    """Every value is one number, text, truth value or None. A diagram has a record for each of its stations."""
    return [record for row in rows for record in _records(_with_dimension(row), units)]


def with_dimensions(results: Results) -> Results:
    """Rows that were read from results.json have only the name of their unit."""
    rows = {name: tuple(map(_with_dimension, getattr(results, name))) for name in ("checks", "findings")}
    return results.model_copy(update=rows)


def _with_dimension(row: R) -> R:
    name = getattr(row, "unit", None) or ""
    if getattr(row, "dim", Dim.NONE).internal == name:
        return row
    return row.model_copy(update={"dim": next((dim for dim in Dim if dim.internal == name), Dim.NONE)})


def _records(row: Row, units: UnitSystem) -> Iterator[Record]:
    dim: Dim = Dim.FORCE if isinstance(row, Rating) else getattr(row, "dim", Dim.NONE)
    size, length = (unit(each.shown(units)).size for each in (dim, Dim.DISTANCE))
    record = row.model_dump(exclude=_NESTED)
    record |= {key: _scaled(record[key], size) for key in _MEASURES if key in record and dim is not Dim.NONE}
    if dim is not Dim.NONE:
        record["unit"] = dim.shown(units)
    if isinstance(row, Check):
        record["failing"] = tuple(f"{start / length:.6g} to {end / length:.6g}" for start, end in row.failing)
        record["remedy"] = remarks.remedy_of(row, units)
    record = {key: _flat(value) for key, value in record.items()}
    along = {"station_unit": Dim.DISTANCE.shown(units)}
    if isinstance(row, Diagram):
        points = zip(row.stations, row.values, strict=True)
        yield from (record | {"station": x / length, "value": y / size} | along for x, y in points)
    elif "station" in record:
        yield record | {"station": _scaled(record["station"], length)} | along
    else:
        yield record


def _scaled(value: Any, size: float) -> Any:
    if isinstance(value, tuple):
        return tuple(_scaled(each, size) for each in value)
    return value / size if isinstance(value, int | float) and not isinstance(value, bool) else value


def _flat(value: Any) -> Any:
    if isinstance(value, tuple):
        return "; ".join(f"{each:.6g}" if isinstance(each, float) else str(each) for each in value)
    return str(value) if isinstance(value, str) else value
