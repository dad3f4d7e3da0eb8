"""A working as numbered steps that can be followed with a calculator: each number is given, or comes from a step."""

import math
from collections.abc import Iterable, Iterator, Sequence

from bim_bridge.model import Check, Dim, UnitSystem, format_number, format_ratio, format_unit, unit
from bim_bridge.model.working import DIGITS, Apply, Expression, Symbol, Working
from .blocks import Remark, Step
from .notation import Notation, Typesetter, number, symbol

Known = tuple[str, Dim, float]
"""An input or a result of the analysis: its name, dimension and value."""


def symbols_of(expression: Expression) -> Iterator[Symbol]:
    if isinstance(expression, Symbol):
        yield expression
    elif isinstance(expression, Apply):
        for operand in expression.operands:
            yield from symbols_of(operand)


def _flag(condition: Expression) -> Symbol | None:
    """The symbol of a condition that is only a yes or a no."""
    inner = condition.operands[0] if isinstance(condition, Apply) and condition.operator == "not" else condition
    return inner if isinstance(inner, Symbol) else None


def _internal(named: Symbol) -> float:
    return named.value * unit(named.published or "").size


def _equals(named: Symbol, dim: Dim, value: float) -> bool:
    return named.dim.internal == dim.internal and math.isclose(_internal(named), value, rel_tol=1e-10)


def _is_round(named: Symbol) -> bool:
    """A number that is round in anyone's units may equal another by chance."""
    names = {named.dim.coherent("si"), named.dim.coherent("us"), named.dim.shown("us")}
    values = (_internal(named) / unit(name).size for name in names)
    return any(math.isclose(float(f"{value:.4g}"), value, rel_tol=1e-7) for value in values)


class Worker:
    """Sets the steps of one calculation in turn."""

    def __init__(self, notation: Notation, units: UnitSystem, known: Iterable[Known] = ()) -> None:
        self.write, self.units, self.known = notation, units, tuple(known)
        self.letters, self.figures = Typesetter(notation), Typesetter(notation, lambda named: named.number(units))
        self.results: list[Symbol] = []
        self.introduced: set[Symbol] = set()

    def steps(self, workings: Sequence[Working]) -> list[Step]:
        """A step with no title is a part of the next one that has."""
        titled = [count for count, working in enumerate(workings, 1) if working.title]
        parts = (next((f"For step {n}." for n in titled if n > count), "") for count in range(1, len(workings) + 1))
        return [self._step(working, working.title or part) for working, part in zip(workings, parts, strict=True)]

    def ratio(self, check: Check) -> Step:
        """The last step of a check, which says where demand and capacity come from."""
        write, demand, capacity = self.write, check.demand or 0.0, check.capacity or 0.0
        sides = Symbol("demand", demand, check.dim), Symbol("capacity", capacity, check.dim)
        quotient = Apply("/", sides)
        return Step(
            title="Ratio, rounded up." if capacity > 0 else "There is no capacity; the ratio stands for that.",
            article=check.article or "",
            pieces=(write.name("ratio"), *self._sides(self.letters.terms(quotient), self.figures.terms(quotient))),
            answer=write.row(write.sign("="), write.number(format_ratio(check.ratio or 0.0))),
            remarks=tuple(map(self._side, sides)),
        )

    def _side(self, side: Symbol) -> Remark:
        source = self._earlier(side, signs=(1, -1)) or self._analysed(side) or "(taken directly)"
        return Remark("", self.write.row(self.write.name(side.name), self._amounts(side)), source)

    def _step(self, working: Working, title: str) -> Step:
        expression, result = working.expression, working.result
        forms = [self.letters.terms(expression)] if any(symbols_of(expression)) else []
        if isinstance(expression, Apply):
            forms.append(self.figures.terms(expression))
        remarks = [*map(self._condition, working.conditions), *self._givens(working)]
        self.results.append(result)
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
            return Remark("case:" if flag is condition else "case: not", symbol(flag.name, self.write))
        sides = self.letters.set(condition), self.write.sign(","), self.write.sign("i.e."), self.figures.set(condition)
        return Remark("as", self.write.row(*sides))

    def _givens(self, working: Working) -> Iterator[Remark]:
        """Each symbol that no step has defined: its value with its unit, and its source where that is certain."""
        for part in (working.expression, *(part for part in working.conditions if not _flag(part))):
            for named in symbols_of(part):
                if named not in self.introduced and named not in self.results:
                    self.introduced.add(named)
                    given = self.write.row(symbol(named.name, self.write), self._amounts(named, converted=False))
                    yield Remark("", given, self._source(named))

    def _source(self, named: Symbol) -> str:
        trivial = named.value == 0 or (named.dim is Dim.NONE and _is_round(named))
        return "" if trivial else self._earlier(named) or self._analysed(named)

    def _earlier(self, named: Symbol, signs: tuple[int, ...] = (1,)) -> str:
        """The last step with this result. A provision may know it by another symbol."""
        for count, result in reversed(list(enumerate(self.results, 1))):
            if any(_equals(result, named.dim, sign * _internal(named)) for sign in signs):
                return f"({'equal to ' * (result.name != named.name and _is_round(named))}step {count})"
        return ""

    def _analysed(self, named: Symbol) -> str:
        """The one input or result of the analysis with this value, or failing that with its opposite."""
        for sign, words in ((1, ""), (-1, "minus ")):
            if ids := {id for id, dim, value in self.known if _equals(named, dim, sign * value)}:
                return f"({words}{ids.pop()})" if len(ids) == 1 and not _is_round(named) else ""
        return ""
