"""The source of a value in words, with the anchor of the input or the table that holds it."""

from collections.abc import Callable, Iterable

from bim_bridge.model import Dim, Results, joined, listed, shown, unnumbered
from bim_bridge.model.working import Source, Working, spell
from . import anchors

_PLAIN = {"constant": "constant", "count": "counted, or fixed by the rule", "untraced": "source not traced"}
_MOST_NAMED = 8
StepNumber = Callable[[Working], int]


class Citations:
    """For the calculations of one structure."""

    def __init__(self, results: Results, structure: str) -> None:
        self.structure, self.units = structure, results.units
        inputs = [row for row in results.inputs if row.structure == structure]
        self._assumed = {row.key for row in inputs if row.origin == "assumed"}
        self._keys = {part: row.key for row in reversed(inputs) for part in unnumbered(row.key).split(".")[:1]}
        self._keys |= {row.key: row.key for row in inputs}
        """The row to link to for each key. A whole table of keys leads to its first."""
        self._schedules = {each.name: each.title for each in results.schedules if each.structure == structure}

    def words(self, source: Source, number: StepNumber) -> str:
        match source.kind:
            case "input":
                return f"{'assumed ' * (source.name in self._assumed)}input {source.name}"
            case "default":
                return f"default of {source.name}"
            case "constant":
                return source.name or "constant"
            case "table":
                return self._table(source) + f" at {self._stations(source.stations)}" * bool(source.stations)
            case "analysis":
                return f"analysis: {source.name}" + f", axles at {self._stations(source.stations)}" * bool(
                    source.stations
                )
            case "arithmetic":
                return self._arithmetic(source, number)
        return self._name(source, number)

    def link(self, source: Source) -> str:
        """Arithmetic leads to the first of its sources that has a link, and a diagram to its table of tenth points."""
        if source.is_arithmetic:
            return next(filter(None, map(self.link, source.parts)), "")
        if source.kind in ("input", "default") and source.name in self._keys:
            return anchors.of_input(self.structure, self._keys[source.name])
        kind = source.name.split(".")[1:2]
        names = (source.name, *(f"{each}s-{source.element}" for each in kind)) if source.kind == "table" else ()
        return next((anchors.of_schedule(self.structure, name) for name in names if name in self._schedules), "")

    def _table(self, source: Source) -> str:
        title = self._schedules.get(source.name)
        return f"table “{title}”" if title else joined(source.name, source.element, by=" of ")

    def _stations(self, stations: Iterable[float]) -> str:
        return shown(tuple(stations), Dim.DISTANCE, self.units)

    def _name(self, source: Source, number: StepNumber) -> str:
        if source.step:
            return f"step {number(source.step)}"
        return _PLAIN.get(source.kind) or self._schedules.get(source.name, source.name)

    def _arithmetic(self, source: Source, number: StepNumber) -> str:
        """A formula is given only if each term of it has a name of its own."""
        named = [part for part in source.parts if part.kind not in _PLAIN]
        names = [self._name(part, number) for part in named]
        is_distinct = len(set(names)) == len(names) and all(
            part.kind != "analysis" and part.name not in self._schedules for part in named
        )
        if source.formula is not None and is_distinct and names:
            return spell(source.formula, lambda term: f"[{self._name(term.source or source, number)}]")
        names = names if len(set(names)) <= _MOST_NAMED else [unnumbered(name) for name in names]
        gap = ", and from values not traced" * any(part.kind == "untraced" for part in source.parts)
        return (
            f"worked out from {listed(names, _MOST_NAMED)}{gap}" if names else _PLAIN["untraced" if gap else "constant"]
        )
