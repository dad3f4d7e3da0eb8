"""A working as numbered steps that can be followed with a calculator: each number is given, or comes from a step."""

from collections.abc import Iterator, Sequence

from bim_bridge.model import Check, Dim, UnitSystem, format_number, format_ratio, format_unit, joined, unit
from bim_bridge.model.working import DIGITS, UNTRACED, Apply, Expression, Symbol, Working, Workings, symbols_of
from .blocks import Remark, Step
from .citations import Citations
from .notation import Notation, Typesetter, number, symbol


def _flag(condition: Expression) -> Symbol | None:
    """The symbol of a condition that is only a yes or a no."""
    inner = condition.operands[0] if isinstance(condition, Apply) and condition.operator == "not" else condition
    return inner if isinstance(inner, Symbol) else None


def _internal(named: Symbol) -> float:
    return named.value * unit(named.published or "").size


class Worker:
    """Sets the steps of one calculation in turn."""

    def __init__(self, notation: Notation, units: UnitSystem, citations: Citations | None = None) -> None:
        self.write, self.units, self.citations = notation, units, citations
        self.letters, self.figures = Typesetter(notation), Typesetter(notation, lambda named: named.number(units))
        self.numbers: dict[Working, int] = {}
        self.latest: dict[str, Working] = {}
        """The last step so far with each symbol."""
        self.introduced: set[Symbol] = set()
        self.sides = UNTRACED, UNTRACED

    def steps(self, workings: Sequence[Working]) -> list[Step]:
        """A step with no title is a part of the next one that has."""
        self.numbers = {working: count for count, working in enumerate(workings, 1)}
        if isinstance(workings, Workings):
            self.sides = workings.sources[0], workings.sources[-1]
        titled = [count for count, working in enumerate(workings, 1) if working.title]
        steps = []
        for count, working in enumerate(workings, 1):
            whole = next((f"for step {n}" for n in titled if n > count), "")
            part = joined(working.result.meaning, whole)
            steps.append(self._step(working, working.title or f"{part[:1].upper()}{part[1:]}." * bool(part)))
        return steps

    def ratio(self, check: Check) -> Step:
        """The last step of a check, which says where demand and capacity come from."""
        write, demand, capacity = self.write, check.demand or 0.0, check.capacity or 0.0
        sides = (
            Symbol("demand", demand, check.dim, source=self.sides[0]),
            Symbol("capacity", capacity, check.dim, source=self.sides[1]),
        )
        quotient = Apply("/", sides)
        return Step(
            title="Ratio, rounded up." if capacity > 0 else "There is no capacity; the ratio stands for that.",
            article=check.article or "",
            pieces=(write.name("ratio"), *self._sides(self.letters.terms(quotient), self.figures.terms(quotient))),
            answer=write.row(write.sign("="), write.number(format_ratio(check.ratio or 0.0))),
            remarks=tuple(map(self._given, sides)),
        )

    def _step(self, working: Working, title: str) -> Step:
        expression, result = working.expression, working.result
        forms = [self.letters.terms(expression)] if any(symbols_of(expression)) else []
        if isinstance(expression, Apply):
            forms.append(self.figures.terms(expression))
        remarks = [*map(self._condition, working.conditions), *self._givens(working)]
        self.latest[result.name] = working
        if any(named.published not in (None, "", named.dim.coherent(self.units)) for named in symbols_of(expression)):
            title += " In the units in which it is published."
        pieces = (symbol(result.name, self.write), *self._sides(*forms))
        return Step(title.strip(), working.article, pieces, self._amounts(result), tuple(remarks))

    def _sides(self, *forms: list[str]) -> Iterator[str]:
        for first, *rest in forms:
            yield from (self.write.row(self.write.sign("="), first), *rest)

    def _amounts(self, named: Symbol, *, converted: bool = True) -> str:
        """A value as it is used; then as the other steps use it, and as the tables give it."""
        names = [named.unit(self.units)]
        if names[0] and named.dim is not Dim.NONE:
            names += [named.dim.coherent(self.units), *[named.dim.shown(self.units)] * converted]
        parts = []
        for position, name in enumerate(dict.fromkeys(names)):
            text = format_number(_internal(named) / unit(name).size, DIGITS) if position else named.number(self.units)
            parts += [
                self.write.sign("="),
                number(text, self.write),
                *[self.write.unit(format_unit(name).removeprefix("1"))] * bool(name),
            ]
        return self.write.row(*parts)

    def _condition(self, condition: Expression) -> Remark:
        if flag := _flag(condition):
            return Remark(
                "case:" if flag is condition else "case: not",
                symbol(flag.name, self.write),
                f"({flag.meaning})" * bool(flag.meaning),
            )
        sides = self.letters.set(condition), self.write.sign(","), self.write.sign("i.e."), self.figures.set(condition)
        return Remark("as", self.write.row(*sides))

    def _givens(self, working: Working) -> Iterator[Remark]:
        """Each symbol once, but for those that the last step of their name gives."""
        for part in (working.expression, *(part for part in working.conditions if not _flag(part))):
            for named in symbols_of(part):
                is_latest = named.source and named.source.step and named.source.step == self.latest.get(named.name)
                if named not in self.introduced and not is_latest:
                    self.introduced.add(named)
                    yield self._given(named)

    def _given(self, named: Symbol) -> Remark:
        """A value with its unit, its meaning and its source."""
        given = self.write.row(symbol(named.name, self.write), self._amounts(named, converted=not named.meaning))
        if not (self.citations and named.source):
            return Remark("", given, named.meaning)
        words = self.citations.words(named.source, self.numbers.__getitem__)
        return Remark("", given, f"{named.meaning} ({words})".lstrip(), self.citations.link(named.source))
