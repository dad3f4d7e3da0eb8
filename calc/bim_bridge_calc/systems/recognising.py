"""What several systems do alike in naming what they find, and in holding a drawing against a model."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from bim_bridge.model import Claim, Conflict, Element, Geometry, Recognition, Sheet, Structure, listed
from bim_bridge_calc.recognition import Body, label

S = TypeVar("S", bound=Structure)


def renamed(found: Recognition[S], name: str) -> Recognition[S]:
    return replace(found, structure=found.structure.model_copy(update={"name": name}))


def with_more(found: Recognition[S], claims: Iterable[Claim], conflicts: Iterable[Conflict]) -> Recognition[S]:
    return replace(found, claims=(*found.claims, *claims), conflicts=(*found.conflicts, *conflicts))


def held_against(
    found: Sequence[Recognition[S]], sheet: Sheet, compared: Callable[[Recognition[S]], Recognition[S]]
) -> list[Recognition[S]] | None:
    """``found``, with a sheet given to the structure that it names or else contradicts least; None if there is none.

    ``compared`` adds the sheet's claims and doubts to one structure.
    """
    options = {n: compared(each) for n, each in enumerate(found) if sheet.structure in (None, each.structure.name)}
    if not options:
        return None
    best = min(options, key=lambda n: len(options[n].conflicts) - len(found[n].conflicts))
    return [*found[:best], options[best], *found[best + 1 :]]


def rounding_of(element: Element, geometry: Geometry) -> float:
    """The step to which the exporter of its model rounded; zero if that is too fine to matter."""
    return max(model.rounding for model in geometry.models if model.file == element.ref.file)


def drawn_twice(what: str, elements: Iterable[Element]) -> list[str]:
    """The warning, if there are any, of elements that lie in the place of another."""
    names = list(dict.fromkeys(map(label, elements)))
    return [f"A {what} that is drawn twice in one place counts once: {listed(names, 3)}."] if names else []


def sources_of(owners: Mapping[str, Sequence[Body]]) -> dict[str, str]:
    """For each key, the GlobalId of the first body that it was measured on."""
    return {key: bodies[0].element.guid for key, bodies in owners.items() if bodies}
