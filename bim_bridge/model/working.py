"""A formula, the numbers put into it and its result, as a tree that any writer can typeset."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal, Self

from .formatting import format_number, format_unit
from .units import Dim, UnitSystem, unit

DIGITS = 6


SourceKind = Literal[
    "input", "default", "proposal", "constant", "count", "table", "analysis", "step", "arithmetic", "untraced"
]


@dataclass(frozen=True)
class Source:
    """Where a value came from. This is recorded as the value is made, and never inferred from its size."""

    kind: SourceKind = field(compare=False)
    name: str = field(default="", compare=False)
    """The key of an input or a default, the id of a diagram or a value, the name of a schedule, or some words."""
    element: str | None = field(default=None, compare=False)
    """Whose table it is."""
    stations: tuple[float, ...] = field(default=(), compare=False)
    """Where it is read in a diagram, or where the axles of a vehicle stand."""
    step: "Working | None" = field(default=None, compare=False, repr=False)
    parts: tuple["Source", ...] = field(default=(), compare=False, repr=False)
    """What a step or some arithmetic was given."""
    formula: "Expression | None" = field(default=None, compare=False, repr=False)
    """That arithmetic, if it is short. Its symbols have nothing but their sources."""
    digest: int = field(init=False, repr=False)
    """Stands for all the above, so that to compare two sources is not to walk all that lies behind them."""

    def __post_init__(self) -> None:
        whole = self.kind, self.name, self.element, self.stations, self.step, self.parts, self.formula
        object.__setattr__(self, "digest", hash(whole))

    @property
    def is_arithmetic(self) -> bool:
        return self.kind == "arithmetic"


CONSTANT, NIL, COUNT, UNTRACED = Source("constant"), Source("constant", "nil"), Source("count"), Source("untraced")


@dataclass(frozen=True)
class Symbol:
    """A named number. In an empirical formula ``published`` is the unit that ``value`` is in, and is shown in."""

    name: str
    value: float
    dim: Dim = Dim.NONE
    published: str | None = None
    meaning: str = field(default="", compare=False)
    source: Source | None = None
    """None in the result of a step."""

    def unit(self, system: UnitSystem) -> str:
        return self.dim.coherent(system) if self.published is None else self.published

    def number(self, system: UnitSystem) -> str:
        size = unit(self.unit(system)).size if self.published is None else 1.0
        return format_number(self.value / size, DIGITS)


@dataclass(frozen=True)
class Apply:
    """An operator of ``RANKS``, or a function such as ``sqrt``, ``min`` or ``abs``."""

    operator: str
    operands: tuple["Expression", ...]


Expression = Symbol | Apply | float
RANKS = {"or": 0, "and": 1, "not": 2, "<": 3, "≤": 3, ">": 3, "≥": 3, "+": 4, "−": 4, "×": 5, "/": 5, "neg": 6, "^": 7}


@dataclass(frozen=True)
class Working:
    """One line of a calculation. ``conditions`` are those that chose this branch of the provision; each is true."""

    result: Symbol
    expression: Expression
    article: str = ""
    title: str = ""
    conditions: tuple[Expression, ...] = ()

    @property
    def formula(self) -> str:
        return spell(self.expression, lambda symbol: symbol.name)

    def substitution(self, system: UnitSystem) -> str:
        return spell(self.expression, lambda symbol: symbol.number(system))

    def text(self, system: UnitSystem) -> str:
        """The working on one line, as in ``Q_r = phi × Q_n = 0.85 × 113411 = 96399.4 N``."""
        answer = f"{self.result.number(system)} {format_unit(self.result.unit(system))}".strip()
        steps = dict.fromkeys([self.result.name, self.formula, self.substitution(system), answer])
        reasons = [
            f"{spell(condition, lambda s: s.name)} ({spell(condition, lambda s: s.number(system))})"
            for condition in self.conditions
        ]
        return " = ".join(steps) + (f", as {' and '.join(reasons)}" if reasons else "")


class Workings(tuple[Working, ...]):
    """Steps in order, with the sources of what they explain: for a check, of its demand and its capacity."""

    sources: tuple[Source, ...]

    def __new__(cls, steps: Iterable[Working], sources: tuple[Source, ...] = ()) -> Self:
        workings = super().__new__(cls, steps)
        workings.sources = sources
        return workings


def symbols_of(expression: Expression) -> Iterator[Symbol]:
    if isinstance(expression, Symbol):
        yield expression
    elif isinstance(expression, Apply):
        for operand in expression.operands:
            yield from symbols_of(operand)


def needs_brackets(parent: Apply, position: int) -> bool:
    """Whether an operand of an operator must be bracketed when the formula is written on one line."""
    operand = parent.operands[position]
    if not isinstance(operand, Apply) or operand.operator not in RANKS:
        return False
    inner, outer = RANKS[operand.operator], RANKS[parent.operator]
    if operand.operator == "neg" and position:
        return True
    return inner < outer or (inner == outer and (parent.operator == "^" or (position > 0 and parent.operator in "−/")))


def spell(expression: Expression, name: Callable[[Symbol], str]) -> str:
    """The expression on one line, with each symbol written by ``name``."""
    if isinstance(expression, Symbol):
        return name(expression)
    if not isinstance(expression, Apply):
        return format_number(expression, DIGITS)
    words = [spell(operand, name) for operand in expression.operands]
    if expression.operator not in RANKS:
        return f"{expression.operator}({', '.join(words)})" if words else expression.operator
    for position, operand in enumerate(expression.operands):
        signed = not isinstance(operand, Apply) and words[position].startswith("-")
        if signed or needs_brackets(expression, position):
            words[position] = f"({words[position]})"
    if len(words) == 1:
        return ("−" if expression.operator == "neg" else "not ") + words[0]
    return ("^" if expression.operator == "^" else f" {expression.operator} ").join(words)
