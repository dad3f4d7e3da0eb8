"""An office's defaults, which fill what neither the model nor the project file gives, and hide nothing of either."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, cast

from pydantic import BaseModel

from bim_bridge.model import Dim, Finding, Steel, is_among, leaves, stated, unnumbered
from bim_bridge.model.keys import dotted
from bim_bridge.model.mappings import PLATE_SIZES
from bim_bridge.model.project import Defaults
from bim_bridge.model.structure import NOT_VALUES, Recognition, Structure
from bim_bridge.model.superstructure import Superstructure
from bim_bridge_adapters.project.read import ProjectFile
from bim_bridge_calc.systems import Merger, agree, defaulted, edited, fill, value_at
from bim_bridge_calc.systems.girder.deck_bars.merging import MEASURED_WITH
from .mapping import mappings_of

_DISPLACES = {
    "radius": ("curves",),
    "curves": ("radius",),
    "roadway": ("barriers.width",),
    "loads.dc1": ("loads.forms", "loads.details"),
    "loads.dc2": ("barriers", "sidewalks"),
    "loads.dw": ("loads.wearing_surface",),
    "loads.includes_steel": ("loads.dc1",),
    "deck.greatest_haunch": ("deck.haunch",),
    "deck.overhang_thickness": ("deck.thickness",),
    "deck.modulus": ("deck.strength", "deck.modular_ratio"),
    "deck.modular_ratio": ("deck.strength", "deck.modulus"),
    "deck.barrier.resistance": ("deck.barrier.wall_moment",),
    "deck.barrier.length": ("deck.barrier.wall_moment",),
    "bolts.hole": ("bolts.diameter",),
    "bolts.pretension": ("bolts.diameter", "bolts.grade"),
    "wind.pressure": ("wind.speed",),
    "rating.condition_factor": ("rating.condition",),
    "bracing.layout": ("bracing.frames",),
    "bracing.top_chord": ("bracing.chords",),
    "concrete.modulus": ("concrete.strength",),
    "concrete.release_modulus": ("concrete.release_strength",),
    "strand.area": ("strand.diameter",),
}
"""Keys that would take the place of what is worked out from others. They are not taken where one of those is given."""
_MEASURED = ("radius", "curves", "flares", "joints", "hinges", "cantilevers", "loads.dc1", "forces")
"""Keys that would take the place of the layout or the weight that any model shows."""
_WHOLE = ("outline", "lifting", "hauling", "confinement", "pier_connection")
"""Tables that are taken whole or not at all, as is any table within a table, such as a layer of bars."""


@dataclass
class Filled:
    """A structure with its defaults."""

    taken: Structure
    """The defaults that apply to it, and no other key."""
    found: Recognition[Structure]
    """With what the run is to say of the defaults."""
    places: dict[str, tuple[str, str]] = field(default_factory=dict)
    """The file and the line of each value taken."""

    def place(self, key: str) -> tuple[str, str] | None:
        """That of the first value taken under a key."""
        return next((place for each, place in self.places.items() if is_among(each, [key])), None)

    def contradictions(self, as_if_typed: Sequence[Finding], merger: Merger) -> Iterator[Finding]:
        """A model that gives no value for a key may still rule one out, as a bare flange rules out a cover plate.

        ``as_if_typed`` are the findings with the defaults in the project file, and ``merger`` has those without them.
        """
        known = {(row.key, row.element) for row in merger.findings}
        for finding in as_if_typed:
            own = (row for row in merger.inputs if row.element in (None, finding.element))
            is_new = (finding.key, finding.element) not in known and not any(
                is_among(x.key, [finding.key]) for x in own
            )
            if is_new and (place := self.place(finding.key) or self.place(finding.key.rpartition(".")[2])):
                yield finding.model_copy(update={"source": ", ".join(place)})


def take_defaults(known: Structure, found: Recognition[Structure], files: Sequence[ProjectFile[Defaults]]) -> Filled:
    """``known`` holds all that the model and the project file give, doubtful values too. Later files come first."""
    filled, table = Filled(type(known)(), found), f"{known.kind}s"
    for file in reversed(files):
        office = getattr(file.content, table, None)
        if office is None or not isinstance(known, Superstructure):
            continue
        taken, warnings = _applying(office, cast(Superstructure, fill(known, filled.taken)), found)
        keys = [dotted(leaf.path) for leaf in leaves(taken)]
        doubted = [key for key in office.unconfirmed() if any(is_among(each, [key]) for each in keys)]
        filled.taken = edited(fill(filled.taken, taken), {"assumed": (*filled.taken.assumed, *doubted)})
        for leaf in leaves(taken):
            filled.places[dotted(leaf.path)] = file.path.name, file.place((table, *leaf.path))
        gaps = [f"{file.path.name} has values that are not confirmed, such as {key}" for key in doubted[:1]]
        if _is_composite_by_default(known, taken):
            gaps.append(
                f"only the stud sizes of {file.path.name} say that the deck acts with the girders; give composite"
            )
        filled.found = replace(
            filled.found,
            gaps=(*filled.found.gaps, *gaps),
            warnings=(*filled.found.warnings, *(f"{file.path.name}: {warning}" for warning in warnings)),
        )
    return filled


def with_hints(typed: Structure, files: Sequence[ProjectFile[Defaults]]) -> Structure:
    """With the defaults that bear on how a model is read: the properties that give sizes of plates, and that spans
    which are made continuous meet at the pier.
    """
    if any(each.key in PLATE_SIZES and each not in typed.properties for each in mappings_of(typed, files)):
        typed = typed.model_copy(update={"properties": mappings_of(typed, files)})
    tables = (getattr(file.content, f"{typed.kind}s", None) for file in reversed(files))
    usual = next(filter(None, (getattr(table, "continuous_for", None) for table in tables)), None)
    return defaulted(typed, {"continuous_for": usual}) if usual else typed


def usual_values(typed: Structure, files: Sequence[ProjectFile[Defaults]]) -> dict[str, Any]:
    """The defaults that bear on what is measured: a sacrificial surface over the bars, and bracing to be weighed."""
    tables = [table for file in files if (table := getattr(file.content, f"{typed.kind}s", None))]
    decks = tables if isinstance(typed, Superstructure) else []
    keys = (*MEASURED_WITH, "wind.lateral_bracing")
    return {key: value for table in decks for key in keys if (value := value_at(table, key))}


def _applying(office: Structure, known: Superstructure, found: Recognition[Structure]) -> tuple[Structure, list[str]]:
    """The defaults that a bridge lacks, and why any other is not taken, where that is not plain."""
    given = {f".{unnumbered(dotted(leaf.path))}." for leaf in leaves(known)}
    lines = [known.line(name) for name in known.girder_names or ("",)]
    values, warnings = {}, []
    for key, value in _entries(office):
        holders = lines if key.partition(".")[0] in known.line_type.model_fields.keys() - {"girders"} else [known]
        if key == "steel":
            value = _steel_left_open(value_at(known, key), value)
        elif all(_states(each, key) or _all_parts_state(each, key) for each in holders):
            continue
        if value is None or is_among(key, found.uncertain_keys):
            continue
        rivals = ("studs",) if key == "composite" and not value else _DISPLACES.get(key, ())
        rival = next((rival for rival in rivals if any(f".{rival}." in each for each in given)), None)
        if rival or (key in _MEASURED and found.surveys):
            warnings.append(f"{key} is not taken, as it would take the place of {rival or 'what the model shows'}.")
        else:
            values[key] = value
    return edited(type(office)(), values), warnings


def _entries(table: BaseModel, under: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in stated(table).items():
        key = under + name
        if isinstance(value, BaseModel) and (key == "deck.barrier" or not (under or key in ("steel", *_WHOLE))):
            yield from _entries(value, f"{key}.")
        elif key not in NOT_VALUES:
            yield key, value


def _states(item: BaseModel, key: str) -> bool:
    path, _, name = key.rpartition(".")
    table = value_at(item, path) if path else item
    return table is not None and name in stated(table)


def _all_parts_state(line: BaseModel, key: str) -> bool:
    """Whether each splice of a girder has its own value of a key, or each of its precast lengths has."""
    parts = getattr(line, "splices" if key.startswith("bolts.") else "by_span", None) or ()
    name = key.partition(".")[0]
    return bool(parts) and all(name in type(part).model_fields and _states(part, key) for part in parts)


def _steel_left_open(known: Steel | None, usual: Steel) -> Steel | None:
    """A grade and a strength say the same thing, so the office's steel only completes one of the same strength."""
    if known is None or not (known.grade or known.yield_strength or known.tensile_strength):
        return usual.model_copy(update={"modulus": None}) if known and known.modulus else usual
    if known.tensile is None and usual.tensile and agree(known.yield_at(0), usual.yield_at(0), Dim.STRESS):
        return Steel(tensile_strength=usual.tensile)
    return None


def _is_composite_by_default(known: Superstructure, taken: Structure) -> bool:
    """Stud sizes make a girder composite, but an office's usual sizes do not show that this bridge has studs."""
    lines = (known.line(name) for name in known.girder_names or ("",))
    is_stated = "composite" in stated(known) | stated(taken)
    return "studs" in stated(taken) and not is_stated and not all(value_at(line, "studs") for line in lines)
