"""The sheets of a slab: as it was understood, and with its results."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from bim_bridge.model import Check, Dim, Field, Input, Label, Outcome, Quantity, format_ratio
from bim_bridge.model.drawing import Drawing, Item, Leader, Line, Table, View
from bim_bridge.model.slab import Slab
from bim_bridge_calc.core import CannotCheckError
from bim_bridge_calc.systems import caution_notes, origin_notes, role_of, stamp
from ..layout import Layout
from ..needs import needs
from ..section import Section
from . import views

if TYPE_CHECKING:
    from ..analyse.deck import Deck

_WEBS_IN_A_TABLE = 14
_REACTIONS = {
    "slab.reaction.self_weight": "Self weight",
    "slab.plate.reaction.self_weight": "The same by plate",
    "slab.reaction.added": "Added loads",
    "slab.reaction.dead": "All dead load",
    "slab.reaction.secondary": "Prestress",
    "slab.reaction.traffic_max": "Traffic, most",
    "slab.reaction.traffic_min": "Traffic, least",
}


def understood(slab: Slab, inputs: Sequence[Input]) -> list[Drawing]:
    shown = []
    with suppress(CannotCheckError):
        shown.append(View("Section, looking along the stations", tuple(views.cross_section(Section(slab)))))
        layout = Layout(slab)
        shown.append(View("Plan", (*views.plan(layout), *views.web_lines(layout))))
    notes = origin_notes(inputs, needs(slab))
    return [Drawing("slab", "The slab as understood", slab.name or "Main", tuple(shown), notes=notes)] if shown else []


def checked(deck: "Deck", outcome: Outcome) -> list[Drawing]:
    name = deck.slab.name or "Main"
    return [_section_sheet(deck, name, outcome.checks), _plan_sheet(deck, name, outcome)]


def _ratio(checks: Sequence[Check]) -> str:
    ratios = [check.ratio for check in checks if check.ratio is not None]
    return format_ratio(max(ratios)) + "*" * (len(ratios) < len(checks)) if ratios else "*" if checks else "-"


def _ratio_tables(deck: "Deck", checks: Sequence[Check]) -> Iterator[Table]:
    names = [web.name for web in deck.section.webs]
    by_id = {
        id: [check for check in checks if check.id == id] for id in dict.fromkeys(c.id for c in checks if c.element)
    }
    for first in range(0, len(names) if by_id else 0, _WEBS_IN_A_TABLE):
        some = names[first : first + _WEBS_IN_A_TABLE]
        rows = tuple(
            (id.removeprefix("slab."), *(_ratio([check for check in own if check.element == name]) for name in some))
            for id, own in by_id.items()
        )
        roles = tuple(role_of([check for check in own if check.element in some]) for own in by_id.values())
        yield Table("Demand over capacity", ("Check", *some), rows, roles)


def _section_sheet(deck: "Deck", name: str, checks: Sequence[Check]) -> Drawing:
    items: list[Item] = list(views.cross_section(deck.section))
    lacking = [check for check in checks if check.element is None and (check.reason or "").startswith("needs")]
    for web in deck.section.webs:
        own = [check for check in checks if check.element == web.name]
        telling = [c for c in own if c.status == "fail" or (c.status == "pass" and not c.id.startswith("slab.tendon."))]
        worst = max(telling, key=lambda check: check.ratio or 0.0, default=None)
        label = "\n".join([format_ratio(worst.ratio or 0.0), *worst.id.split(".")[1:]]) if worst else "not checked"
        items.append(Leader((web.line, float(deck.section.top(web.line))), label, "top", role_of(own + lacking)))
    shown = [View("Section, looking along the stations, with each web's highest ratio under load", tuple(items))]
    if deck.slab.tendons:
        shown.append(View("Tendons of W1", tuple(views.elevation(deck.layout, 0))))
    left_out = dict.fromkeys(check.id.removeprefix("slab.") for check in checks if check.status == "not_checked")
    notes = (
        f"Code: {deck.slab.code or 'not given'}. Each ratio is the highest along its web; a star marks a gap.",
        f"Not checked: {', '.join(left_out)}.",
        *caution_notes(checks),
    )
    tables = tuple(_ratio_tables(deck, checks))
    return Drawing("section", "Section and ratios", name, tuple(shown), tables, notes, stamp(checks))


def plate_moments(deck: "Deck") -> Field:
    bending = deck.plate.bending
    return Field.on_grid("Moment along the webs", Dim.MOMENT_PER_WIDTH, bending.x, -bending.y, bending.m_x)


def _plan_sheet(deck: "Deck", name: str, outcome: Outcome) -> Drawing:
    layout, grillage = deck.layout, deck.grid.grillage
    grid = [Line((grillage.nodes[ends] * [1, -1]).tolist(), "grid") for ends in grillage.members]
    columns = {id: found for id in _REACTIONS if (found := [row.value for row in outcome.values if row.id == id])}
    rows: list[tuple[Label, ...]] = []
    labels: list[Item] = []
    for n, bearing in enumerate(layout.bearings):
        web, corner = f"W{bearing.web + 1}", layout.corner(bearing)
        forces = [(Quantity(values[n], Dim.FORCE),) for values in columns.values()]
        rows.append((f"{web}, {bearing.location}" + f" ({corner})" * bool(corner), *forces))
        if bearing.support in (0, layout.last):
            labels.append(
                Leader(views.seat(layout, bearing), (f"{web}: ", *forces[0]), "right" if bearing.support else "left")
            )
    shown = (
        View("Grillage, with the reactions of self weight", (*grid, *views.plan(layout), *labels), "plan"),
        View("Plate under self weight", (plate_moments(deck), *views.plan(layout)), "plan"),
    )
    table = Table("Reactions", ("Bearing", *(_REACTIONS[id] for id in columns)), tuple(rows))
    note = f"The grid is {deck.grid.choices.grid}. Self weight is that of the typical section, between the supports."
    return Drawing("plan", "Grillage, reactions and moments", name, shown, (table,), (note,))
