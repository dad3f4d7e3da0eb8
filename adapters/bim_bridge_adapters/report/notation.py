"""Typesets the tree of a working, as MathML or as Typst mathematics."""

import json
import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from html import escape

from bim_bridge.model import format_number
from bim_bridge.model.working import DIGITS, RANKS, Apply, Expression, Symbol, needs_brackets

_NAMES = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi"
_LOWER = dict(zip(f"{_NAMES} chi psi omega".split(), "αβγδεζηθικλμνξοπρστυϕχψω", strict=True))
GREEK = _LOWER | {name.title(): letter.upper() for name, letter in _LOWER.items()}
_FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}
_REMEMBERED = 4096  # A report sets the same few symbols and numbers many thousand times.
_CONSTANTS = {
    math.pi**2: Apply("^", (Apply("π", ()), 2.0)),
    math.sqrt(2): Apply("sqrt", (2.0,)),
    math.sqrt(3): Apply("sqrt", (3.0,)),
}
"""What Python works out before a provision can record it."""


@dataclass(frozen=True, eq=False)
class Notation:
    """How one kind of markup writes each thing. Every function gives a single node."""

    name: Callable[[str], str]
    number: Callable[[str], str]
    sign: Callable[[str], str]
    prefix: Callable[[str], str]
    """A sign that clings to what follows."""
    unit: Callable[[str], str]
    row: Callable[..., str]
    fence: Callable[[str, str], str]
    """A pair of brackets, and what they hold."""
    fraction: Callable[[str, str], str]
    power: Callable[[str, str], str]
    subscript: Callable[[str, str], str]
    root: Callable[[str], str]


def _tag(name: str, more: str = "") -> Callable[..., str]:
    return lambda *inside: f"<{name}{more}>{''.join(inside)}</{name}>"


@cache
def _mathml_sign(sign: str) -> str:
    """A comma gets room after it, so that it is not read as a decimal point."""
    room = ' lspace=".4em" rspace=".4em"' if sign[0].isalpha() else ' rspace=".5em"' * (sign == ",")
    return _tag("mo", ' form="infix"' * (sign in "+−") + room)(escape(sign))


MATHML = Notation(
    name=lambda text: f"<mi>{escape(text)}</mi>",
    number=_tag("mn"),
    sign=_mathml_sign,
    prefix=_tag("mo", ' form="prefix"'),
    unit=lambda text: f"<mtext>\u00a0{escape(text)}</mtext>",
    row=_tag("mrow"),
    fence=lambda pair, inside: f"<mrow><mo>{pair[0]}</mo>{inside}<mo>{pair[1]}</mo></mrow>",
    fraction=_tag("mfrac"),
    power=_tag("msup"),
    subscript=_tag("msub"),
    root=_tag("msqrt"),
)


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _typst_name(text: str) -> str:
    return text if len(text) == 1 and text.isalpha() else f"upright({_quoted(text)})"


TYPST = Notation(
    name=_typst_name,
    number=lambda text: text,
    sign=lambda sign: f"med {_quoted(sign)} med" if sign[0].isalpha() else {",": "\\, #h(0.4em)"}.get(sign, sign),
    prefix=lambda sign: f'class("unary", {sign})',
    unit=lambda text: f"thin upright({_quoted(text)})",
    row=lambda *inside: " ".join(inside),
    fence=lambda pair, inside: f"lr({pair[0]} {inside} {pair[1]})",
    fraction=lambda above, below: f"frac(display({above}), display({below}))",
    power=lambda base, exponent: f"attach({base}, tr: {exponent})",
    subscript=lambda base, index: f"attach({base}, br: {index})",
    root=lambda inside: f"sqrt({inside})",
)


@lru_cache(maxsize=_REMEMBERED)
def symbol(name: str, notation: Notation) -> str:
    """``lambda_rw`` as λ with rw below; ``D/t_w`` and ``D'`` keep their strokes."""
    if "/" in name:
        above, _, below = name.partition("/")
        return notation.row(symbol(above, notation), notation.name("/"), symbol(below, notation))
    base, _, index = (re.sub("[A-Za-z]+", lambda word: GREEK.get(word[0], word[0]), x) for x in name.partition("_"))
    letter = notation.name(base.replace("'", "′"))
    if not index:
        return letter
    return notation.subscript(
        letter, notation.number(index) if index.isdigit() else notation.name(index.replace("_", ","))
    )


@lru_cache(maxsize=_REMEMBERED)
def number(text: str, notation: Notation) -> str:
    """``-2.5e9`` as −2.5 × 10⁹."""
    if text.startswith("-"):
        return notation.row(notation.prefix("−"), number(text[1:], notation))
    if not text[0].isdigit():
        return notation.name("∞" if text == "inf" else text)
    mantissa, _, exponent = text.partition("e")
    if not exponent:
        return notation.number(mantissa)
    tens = notation.power(notation.number("10"), number(exponent, notation))
    return notation.row(notation.number(mantissa), notation.sign("×"), tens)


@dataclass(frozen=True)
class Typesetter:
    """Sets expressions with their symbols, or with the numbers that ``figure`` gives for them."""

    notation: Notation
    figure: Callable[[Symbol], str] | None = None

    def terms(self, expression: Expression) -> list[str]:
        """The expression in pieces, between which a line may break."""
        if not isinstance(expression, Apply) or expression.operator not in ("+", "−", "×"):
            return [self.set(expression)]
        first = expression.operands[0]
        whole = self._is_bracketed(expression, 0) or (
            isinstance(first, Apply) and first.operator != expression.operator
        )
        left = self.terms(first) if not whole or self._is_sum(expression) else [self._operand(expression, 0)]
        return [*left, self.notation.row(self._sign(expression.operator), self._operand(expression, 1))]

    def set(self, expression: Expression) -> str:
        write = self.notation
        if isinstance(expression, float) and expression in _CONSTANTS:
            return self.set(_CONSTANTS[expression])
        if not isinstance(expression, Apply):
            text = self._digits(expression)
            return (
                symbol(expression.name, write) if isinstance(expression, Symbol) and not text else number(text, write)
            )
        operator, operands = expression.operator, expression.operands
        if operator not in RANKS:
            return self._function(operator, [self.set(operand) for operand in operands])
        if operator == "/":
            return write.fraction(*(self._half(operand) for operand in operands))
        if operator == "^":
            return write.power(self._operand(expression, 0), self.set(operands[1]))
        if len(operands) == 1:
            return write.row(
                write.prefix("−") if operator == "neg" else write.sign("not"), self._operand(expression, 0)
            )
        return write.row(self._operand(expression, 0), self._sign(operator), self._operand(expression, 1))

    def _half(self, operand: Expression) -> str:
        """One side of a fraction. Three lines one above another could be read in two ways."""
        stacked = isinstance(operand, Apply) and operand.operator == "/"
        return self.notation.fence("()", self.set(operand)) if stacked else self.set(operand)

    @staticmethod
    def _is_sum(expression: Apply) -> bool:
        first = expression.operands[0]
        return expression.operator != "×" and isinstance(first, Apply) and first.operator in ("+", "−")

    def _digits(self, leaf: Symbol | float) -> str:
        """Empty for a symbol that is set by its name."""
        if isinstance(leaf, Symbol):
            return self.figure(leaf) if self.figure else ""
        return format_number(leaf, DIGITS)

    def _sign(self, operator: str) -> str:
        return self.notation.sign("⋅" if operator == "×" and not self.figure else operator)

    def _function(self, name: str, arguments: list[str]) -> str:
        write = self.notation
        if not arguments:
            return write.name(name)
        inside = write.row(*[part for argument in arguments for part in (write.sign(","), argument)][1:])
        if name == "sqrt":
            return write.root(inside)
        if name in _FENCES:
            return write.fence(_FENCES[name], inside)
        return write.row(write.name(name), write.fence("()", inside))

    def _is_bracketed(self, parent: Apply, position: int) -> bool:
        operand = parent.operands[position]
        if operand == math.pi**2:
            return parent.operator == "^"
        if isinstance(operand, Apply):
            return parent.operator == "^" if operand.operator == "/" else needs_brackets(parent, position)
        text = self._digits(operand)
        if parent.operator == "^":
            return text.startswith("-") or "e" in text or (isinstance(operand, Symbol) and "/" in operand.name)
        return text.startswith("-") and RANKS[parent.operator] > RANKS["<"]

    def _operand(self, parent: Apply, position: int) -> str:
        inside = self.set(parent.operands[position])
        return self.notation.fence("()", inside) if self._is_bracketed(parent, position) else inside
