"""One structure from what was measured and what was typed. The typed value wins, but a contradiction is a finding."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, TypeVar

from pydantic import BaseModel

from bim_bridge.model import Claim, Dim, Finding, Input, Steel, counted, steel_grade
from bim_bridge.model.keys import KeyPath, dim_of, dotted, is_tables, key_of, leaves, stated, table_of, unnumbered
from bim_bridge.model.parsing import parse_quantity
from bim_bridge.model.structure import Acceptance, Recognition, StatedValue, Structure, is_among

F = TypeVar("F", bound=BaseModel)

# Two values agree within so much, plus so much of their size: 7/8 in is 22.2 mm, and 50 ksi is 345 MPa.
_TOLERANCES = {
    Dim.LENGTH: (0.051, 0.001),
    Dim.DISTANCE: (10.0, 0.0),
    Dim.ANGLE: (0.002, 0.0),
    Dim.STRESS: (0.0, 0.006),
    Dim.LINE_LOAD: (0.0, 0.02),
}
_STATED_SLACK = 0.5  # In mm. A size in inches that the model states may be typed to the nearest millimetre,
_STATED_SHARE = 0.01  # and a large one to this share of itself.


def agree(first: Any, second: Any, dim: Dim, slack: float = 0.0) -> bool:
    """Whether two values are the same, as far as drawings go."""
    if isinstance(first, tuple) or isinstance(second, tuple):
        ones, others = (value if isinstance(value, tuple) else (value,) for value in (first, second))
        return len(ones) == len(others) and all(agree(a, b, dim, slack) for a, b in zip(ones, others, strict=True))
    if not (isinstance(first, int | float) and isinstance(second, int | float)):
        return bool(first == second)
    absolute, relative = _TOLERANCES.get(dim, (0.0, 1e-3 if dim is not Dim.NONE else 0.0))
    rounding = slack if dim in (Dim.LENGTH, Dim.DISTANCE) else 0.0
    return bool(abs(first - second) <= absolute + rounding + relative * abs(first))


class Merger:
    """Merges the parts of one structure, and keeps the inputs that came from the model and the findings."""

    def __init__(
        self,
        name: str,
        found: Recognition[Structure],
        accepted: Sequence[Acceptance],
        *,
        assume: bool,
        usual: Mapping[str, Any] | None = None,
    ) -> None:
        self.usual = usual or {}
        """By key, the office's defaults that bear on how a model is measured. They fill the structure later."""
        self.claims: list[Claim] = []
        self.warnings: list[str] = []
        self.sources = dict(found.sources)
        """These three are added to by what can be read only once the typed keys are known, as a deck's bars."""
        self.name, self.found, self.accepted, self.assume = name, found, accepted, assume
        self.inputs: list[Input] = []
        self.findings: list[Finding] = []
        self.settled: dict[StatedValue, tuple[Literal["model", "project", "assumed"], str]] = {
            value: ("model", source) for value, source in found.stated.items()
        }
        """The origin and the source of each value that is more than a measurement."""
        for conflict in found.conflicts:
            dim = _dim_at(type(found.structure), conflict.key) if isinstance(conflict.model, float) else Dim.NONE
            self.contradict(conflict.key, conflict.element, conflict.model, conflict.other, dim, conflict.source)

    def merge(self, measured: F, typed: F, path: KeyPath = (), element: str | None = None) -> F:
        """``typed``, with what only ``measured`` knows. ``path`` is the key of both within their structure."""
        if isinstance(measured, Steel) and isinstance(typed, Steel):
            measured = self._steel_left_open(measured, typed, path, element)  # type: ignore[assignment]
        owner, given = type(typed), stated(typed)
        changes = {
            name: self._field(value, given.get(name), (*path, key_of(owner, name)), element, dim_of(owner, name))
            for name, value in stated(measured).items()
        }
        return typed.model_copy(update=changes)

    def _field(self, measured: Any, typed: Any, path: KeyPath, element: str | None, dim: Dim) -> Any:
        if typed is None:
            return self._take(measured, path, element, dim)
        if isinstance(measured, BaseModel):
            return self.merge(measured, typed, path, element)
        if not (is_tables(measured) or is_tables(typed)):
            if not agree(measured, typed, dim, self.slack(measured, path, element)):
                self.contradict(dotted(path), element, measured, typed, dim)
        elif len(measured) == len(typed):
            return tuple(
                self.merge(*pair, (*path, at), element) for at, pair in enumerate(zip(measured, typed, strict=True))
            )
        else:
            self.contradict(dotted(path), element, _summary(measured), _summary(typed), Dim.NONE)
        return typed

    def _take(self, measured: Any, path: KeyPath, element: str | None, dim: Dim) -> Any:
        """A value that only the model gives. One that is in doubt is dropped, unless it may be assumed."""
        key = dotted(path)
        is_uncertain = self._is_in_doubt(measured, path, element)
        if is_uncertain and not self.assume:
            return None
        if isinstance(measured, BaseModel):
            owner = type(measured)
            return measured.model_copy(
                update={
                    name: self._take(value, (*path, key_of(owner, name)), element, dim_of(owner, name))
                    for name, value in stated(measured).items()
                }
            )
        if is_tables(measured):
            return tuple(self._take(item, (*path, at), element, dim) for at, item in enumerate(measured))
        sources = self.sources
        source = (
            sources.get(key) or sources.get(dotted(path[:2])) or sources.get(element or "") or sources.get(str(path[0]))
        )
        origin: Literal["model", "project", "assumed"] = "assumed" if is_uncertain else "model"
        source = f"as measured on {source or 'the model'}, and in doubt" if is_uncertain else source
        origin, source = self._settling(measured, path, element) or (origin, source)
        self.inputs.append(
            Input(
                key=key,
                structure=self.name,
                element=element,
                value=measured,
                unit=dim.internal,
                origin=origin,
                source=source,
                dim=dim,
            )
        )
        return measured

    def _settling(
        self, value: Any, path: KeyPath, element: str | None
    ) -> tuple[Literal["model", "project", "assumed"], str] | None:
        if not self.settled or not isinstance(value, float | int | str):
            return None
        key = unnumbered(dotted(path))
        return self.settled.get((element, key, value)) or self.settled.get((None, key, value))

    def slack(self, measured: Any, path: KeyPath, element: str | None) -> float:
        """How far a typed length may be from the model's, which is not far if the model states it."""
        if isinstance(measured, float) and self._settling(measured, path, element):
            return min(self.found.tolerance, max(_STATED_SLACK, _STATED_SHARE * measured))
        return self.found.tolerance

    def _is_in_doubt(self, measured: Any, path: KeyPath, element: str | None) -> bool:
        """A table is, if any of its values is. Rounding casts no doubt on a plate's steel."""
        if "steel" in path[1:] or not is_among(dotted(path), self.found.uncertain_keys):
            return False
        if isinstance(measured, BaseModel):
            return any(self._is_in_doubt(leaf.value, leaf.path, element) for leaf in leaves(measured, path))
        return not self._settling(measured, path, element)

    def _steel_left_open(self, measured: Steel, typed: Steel, path: KeyPath, element: str | None) -> Steel:
        """What the model says of a steel and the project file does not. A grade and a strength say the same thing."""
        for name, ours, theirs in zip(
            ("yield_strength", "tensile_strength"), _strengths(measured), _strengths(typed), strict=True
        ):
            if ours and theirs and not any(agree(one, other, Dim.STRESS) for one in ours for other in theirs):
                self.contradict(dotted((*path, name)), element, ours[0], theirs[0], Dim.STRESS)
        settled = {"grade", "yield_strength", "tensile_strength"} if typed.grade else stated(typed).keys() - {"modulus"}
        return measured.model_copy(update=dict.fromkeys(settled))

    def contradict(
        self, key: str, element: str | None, model: Any, other: Any, dim: Dim, source: str | None = None
    ) -> None:
        """Enters a finding. ``other`` is the project file's value, unless ``source`` says where else it stands."""
        self.findings.append(contradiction(self.name, self.accepted, key, element, model, other, dim, source))


def contradiction(
    structure: str,
    accept: Sequence[Acceptance],
    key: str,
    element: str | None,
    model: Any,
    other: Any,
    dim: Dim,
    source: str | None = None,
) -> Finding:
    """A finding, which is closed if an entry of ``accept`` names it."""
    model, other = (value[0] if isinstance(value, tuple) and len(value) == 1 else value for value in (model, other))
    accepted = any(
        entry.key in (key, unnumbered(key)) and entry.element in (None, element) and _accepts(entry, model, dim)
        for entry in accept
    )
    return Finding(
        key=key,
        structure=structure,
        element=element,
        model=model,
        project=other,
        unit=dim.internal,
        source=source,
        accepted=accepted,
        dim=dim,
    )


def _strengths(steel: Steel) -> Iterator[tuple[float, ...]]:
    """The yield strengths that a steel may have, by thickness; then its tensile strength."""
    grade = steel_grade(steel.grade or "")
    yield (steel.yield_strength,) if steel.yield_strength else tuple(y for _, y in grade.yields) if grade else ()
    yield (steel.tensile,) if steel.tensile else ()


def _accepts(entry: Acceptance, model: Any, dim: Dim) -> bool:
    """Whether an entry of ``accept`` names this value of the model. One that cannot be read names none."""
    try:
        values = tuple(value if dim is Dim.NONE else parse_quantity(value, dim) for value in entry.model)
    except ValueError:
        return False
    return agree(model, values, dim)


def _summary(tables: tuple[BaseModel, ...]) -> str:
    """A list in a few words, which change whenever anything in it does."""
    values = [
        (leaf.path, round(leaf.value, 1) if isinstance(leaf.value, float) else leaf.value)
        for table in tables
        for leaf in leaves(table)
    ]
    return (
        f"{counted(len(tables), 'item')}, mark {hashlib.sha256(repr(values).encode()).hexdigest()[:6]}"
        if tables
        else "none"
    )


def _dim_at(owner: type[BaseModel], key: str) -> Dim:
    first, _, rest = unnumbered(key).partition(".")
    if first not in owner.model_fields:
        return Dim.LENGTH
    inner = table_of(owner, first)
    return _dim_at(inner, rest) if inner else dim_of(owner, first)


def fill(known: F, typical: F) -> F:
    """``known``, with its unknowns taken from ``typical``."""
    changes = {}
    for name, value in stated(typical).items():
        have = getattr(known, name)
        if isinstance(have, BaseModel):
            changes[name] = fill(have, value)
        elif name not in stated(known):
            changes[name] = value
    return known.model_copy(update=changes)
