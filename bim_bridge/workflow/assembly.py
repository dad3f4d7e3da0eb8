"""From geometry and a project to whole structures, with the origin of every value."""

import tomllib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, get_args

from bim_bridge.model import TYPED, Drawing, Geometry, InputError, Problem, UnitSystem, joined, listed, shown
from bim_bridge.model.keys import KeyPath, Leaf, annotations, dotted, leaves, stated, unnumbered
from bim_bridge.model.results import Finding, Input, Weighing
from bim_bridge.model.structure import NOT_VALUES, Inconsistency, Missing, Recognition, Structure, is_among
from bim_bridge.model.superstructure import Superstructure
from bim_bridge_calc.systems import Merger, System, Task, edited, fill, without
from bim_bridge_calc.systems.table import SYSTEMS
from .defaults import take_defaults, usual_values, with_hints
from .mapping import mappings_of, with_mapped
from .memory import identity_of
from .options import Options
from .reading import Inputs

Problems = Callable[[Structure], Iterable[Inconsistency]]
_NO_HINTS = frozenset({
    "accept", "added_loads", "analysis", "assumed", "barriers", "bearing_stiffeners", "bolts", "code", "concrete",
    "construction", "cover_plates", "cross_frames", "deck", "examples", "fatigue_details", "lines", "load_modifier",
    "loads", "losses", "pours", "rating", "section_loss", "segments", "splices", "steel", "stiffeners", "stirrups",
    "strand", "strands", "studs", "traffic", "welds", "wind",
})  # fmt: skip


@dataclass(frozen=True)
class AssembledStructure:
    """One structure, put together from what the files show and what the project file says."""

    name: str
    system: System[Any]
    structure: Structure
    best_estimate: Structure
    """The structure with the measured values that are in doubt, where none were typed in their place."""
    typed: Structure
    found: Recognition[Structure]
    inputs: tuple[Input, ...]
    findings: tuple[Finding, ...]
    negligible: tuple[Finding, ...] = ()
    weights: tuple[Weighing, ...] = ()

    def sketch(self) -> Sequence[Drawing]:
        return self.system.sketch(self.best_estimate, self.inputs)

    def missing(self, task: Task[Any]) -> list[Missing]:
        """What is missing now, and what would be once that was answered, so that the user is asked only once."""
        if self.found.not_covered:
            return []
        doubted = list(self.system.questions(self.structure, self.found))
        answered = list(answers(self.best_estimate, task))
        later = [missing for missing, _ in answered]
        now = list(task.needs(self.best_estimate if doubted else self.structure))
        if answered and (doubted or self.structure == self.best_estimate):
            unsettled = {missing.key for missing in (*later, *task.needs(answered[-1][1]))}
            now = [missing for missing in now if missing.key in unsettled]  # as barriers settle the roadway
        return list({missing.key: missing for missing in (*now, *later, *doubted)}.values())


def assemble_structures(inputs: Inputs, options: Options) -> list[AssembledStructure]:
    check_code(options.code)
    understood: list[AssembledStructure] = []
    for system in SYSTEMS:
        typed = inputs.project.structures(system.model.kind)
        claimed = {claim.ref: claim.role for item in understood for claim in item.found.claims}
        geometry = replace(inputs.geometry, claimed=claimed)
        is_asked = typed or not (system.yields_to and inputs.project.structures(system.yields_to))
        found = (
            _recognised(system, geometry, typed, inputs) if is_asked and (geometry.models or geometry.sheets) else ()
        )
        found = [one for one in found if typed or not _is_drawn_for_another(one, system, geometry, inputs)]
        for one, position in _pairs(found, typed, inputs, system.model.kind):
            own = system.model(name=one.structure.name if one else None) if position is None else typed[position]
            if one and (hinted := with_hints(own, inputs.defaults)) != own:
                again = _recognised(system, geometry, [*(each for each in typed if each is not own), hinted], inputs)
                one = next((each for each in again if each.structure.name == one.structure.name), one)
            understood.append(_assemble(system, one, position, inputs, options))
    names = [item.name for item in understood]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise InputError(
            Problem(project_name(inputs), f'two structures are named "{twice}"', "Give each its own name.")
        )
    if options.code and understood and not any(options.code in _codes(item.system.model) for item in understood):
        first = understood[0].found
        said = f"The code {options.code} covers none of these structures, so it is not used."
        understood[0] = replace(understood[0], found=replace(first, warnings=(*first.warnings, said)))
    return understood


def _recognised(
    system: System[Any], geometry: Geometry, typed: Sequence[Structure], inputs: Inputs
) -> Sequence[Recognition[Structure]]:
    hints = tuple(map(_as_hint, typed))
    key = system.model.kind, identity_of(geometry), hints
    return inputs.recall(key, lambda: tuple(system.recognise(geometry, hints)))


def _as_hint(typed: Structure) -> Structure:
    """Recognition is not shown a girder bridge's plates and loads, so a script that varies them need not repeat it."""
    if not isinstance(typed, Superstructure):
        return typed
    return type(typed).model_construct(**{key: value for key, value in stated(typed).items() if key not in _NO_HINTS})


def _is_drawn_for_another(one: Recognition[Structure], system: System[Any], geometry: Geometry, inputs: Inputs) -> bool:
    """Whether only drawings show it, and all that they show of it belongs to a structure of the project file."""
    refs = {claim.ref for claim in one.claims}
    if not refs or not {ref.file for ref in refs} <= {sheet.file for sheet in geometry.sheets}:
        return False
    for later in SYSTEMS[SYSTEMS.index(system) + 1 :]:
        typed = inputs.project.structures(later.model.kind)
        theirs = later.recognise(replace(geometry, models=()), typed) if typed else ()
        if refs <= {claim.ref for each in theirs for claim in each.claims}:
            return True
    return False


def with_typical_values(item: AssembledStructure, task: Task[Any]) -> AssembledStructure:
    """The structure with a typical value for every key that may have one, and with all that it assumes listed."""
    answered = list(answers(item.structure, task))
    structure = answered[-1][1] if answered else item.structure
    known = {leaf.path for leaf in leaves(item.structure)}
    typical = [
        _input(item.name, leaf, "assumed", "--assume-typical") for leaf in leaves(structure) if leaf.path not in known
    ]
    keys = [*structure.assumed, *(missing.key for missing, _ in answered)]
    keys += [unnumbered(row.key) for row in item.inputs if row.origin == "assumed" and not is_among(row.key, keys)]
    structure = structure.model_copy(update={"assumed": tuple(dict.fromkeys(keys))})
    return replace(item, structure=structure, best_estimate=structure, inputs=(*item.inputs, *typical))


def assumed_gap(keys: Sequence[str]) -> str:
    """What the verdict says of a project file's list ``assumed``, whether or not the keys in it have values."""
    return f"put in the true values of {listed(keys, 3)}, and take each out of the project file's list assumed"


def answers(structure: Structure, task: Task[Any]) -> Iterator[tuple[Missing, Structure]]:
    """Each missing key, and the structure with its typical value put in. One answer may bring up or settle another."""
    asked = set()
    while missing := next((entry for entry in task.needs(structure) if entry.typical and entry.key not in asked), None):
        asked.add(missing.key)
        table = tomllib.loads(f"{missing.key} = {missing.example}")
        structure = fill(structure, type(structure).model_validate(table, context=TYPED))
        yield missing, structure


def project_name(inputs: Inputs) -> str | None:
    return inputs.project_file.path.name if inputs.project_file else None


def _codes(model: type[Structure]) -> list[str]:
    field = model.model_fields.get("code")
    parts = annotations(field.annotation) if field else ()
    return [name for part in parts for name in get_args(part) if isinstance(name, str)]


def check_code(code: str | None) -> None:
    known = dict.fromkeys(name for system in SYSTEMS for name in _codes(system.model))
    if code is not None and code not in known:
        raise InputError(Problem(None, f'there is no code "{code}"', f"Use {', '.join(known)}."))


def _pairs(
    found: Sequence[Recognition[Structure]], typed: Sequence[Structure], inputs: Inputs, kind: str
) -> Iterator[tuple[Recognition[Structure] | None, int | None]]:
    """Each structure of the geometry with its position in the project file, then those that are only typed."""
    if len(found) == 1 and len(typed) == 1:
        yield found[0], 0
        return
    names = [one.structure.name for one in found]
    positions = {structure.name: position for position, structure in enumerate(typed)}
    strangers = [position for position, structure in enumerate(typed) if structure.name not in names]
    unmatched = [name for name in names if name not in positions]
    if (strangers and unmatched) or (len(typed) > 1 and (None in positions or len(positions) < len(typed))):
        remedy = f"The files show {', '.join(map(str, names))}." if names else ""
        place = inputs.place((f"{kind}s", *strangers[:1]))
        cause = f"it is not clear which {kind.replace('_', ' ')} this is"
        raise InputError(Problem(project_name(inputs), cause, f"Give each a name of its own. {remedy}".strip(), place))
    yield from ((one, positions.get(one.structure.name)) for one in found)
    yield from ((None, position) for position in strangers)


def _assemble(
    system: System[Any], one: Recognition[Structure] | None, position: int | None, inputs: Inputs, options: Options
) -> AssembledStructure:
    root: KeyPath = (f"{system.model.kind}s", position or 0)
    typed = system.model() if position is None else inputs.project.structures(system.model.kind)[position]
    found = one or Recognition(system.model())
    name = typed.name or found.structure.name or "Main"
    chosen = options.code in _codes(system.model)
    assumed, examples = (
        tuple(key for key in keys if not (chosen and key == "code"))
        for keys in (typed.assumed, typed.unchanged_examples())
    )
    unconfirmed = tuple(dict.fromkeys((*assumed, *examples)))
    given = typed.model_copy(update={"name": name, "assumed": unconfirmed, "examples": ()})
    if chosen:
        given = given.model_copy(update={"code": options.code})
    if one and inputs.geometry.models:
        found = with_mapped(found, mappings_of(typed, inputs.defaults), inputs.geometry, typed)
    hints = usual_values(typed, inputs.defaults)
    merger = Merger(name, found, typed.accept, assume=options.assume_typical, usual=hints)
    structure = system.assemble(found.structure, given, inputs.geometry, merger)
    found = replace(found, claims=(*found.claims, *merger.claims), warnings=(*found.warnings, *merger.warnings))
    best_estimate = structure
    if found.uncertain_keys and not options.assume_typical:
        trusting = Merger(name, found, (), assume=True, usual=hints)
        best_estimate = system.assemble(found.structure, given, inputs.geometry, trusting)
    office = take_defaults(best_estimate, found, inputs.defaults)
    findings = tuple(merger.findings)
    if found.surveys and office.places:
        as_if_typed = Merger(name, found, typed.accept, assume=options.assume_typical, usual=hints)
        system.assemble(found.structure, fill(given, office.taken), inputs.geometry, as_if_typed)
        findings += tuple(office.contradictions(as_if_typed.findings, merger))
    found, doubted = office.found, {"assumed": tuple(dict.fromkeys((*given.assumed, *office.taken.assumed)))}
    structure, best_estimate = (edited(fill(each, office.taken), doubted) for each in (structure, best_estimate))

    def refusal(key: str, cause: str, remedy: str) -> Problem:
        own = project_name(inputs), inputs.place((*root, *key.split(".")))
        file, line = own if any(is_among(row.key, [key]) for row in typed_rows) else office.place(key) or own
        return Problem(file, cause, remedy, joined(line, key))

    def source(path: KeyPath) -> str:
        return inputs.place((*root, *path)) or ("" if position is None else project_name(inputs) or "")

    typed_rows = [
        _input(name, leaf, "project", "--code" if chosen and leaf.path == ("code",) else source(leaf.path))
        for leaf in leaves(given)
        if leaf.path[0] not in NOT_VALUES
    ]
    if not found.not_covered:
        refusals, reasons = blame(system.problems, structure, fill(given, office.taken), merger, inputs.units(options))
        if refusals:
            raise InputError(*(refusal(*fault) for fault in refusals))
        found = replace(found, not_covered=reasons)
    usual = (
        _input(name, leaf, "project", ", ".join(office.places[dotted(leaf.path)]))
        for leaf in leaves(office.taken)
        if leaf.path[0] not in NOT_VALUES
    )
    rows = (
        *(_marked(row, given.assumed) for row in typed_rows),
        *(_marked(row, structure.assumed) for row in usual),
        *(_marked(row, given.assumed) for row in merger.inputs),
    )
    if assumed:
        found = replace(found, gaps=(*found.gaps, assumed_gap(assumed)))
    if examples:
        gap = f"change the examples for {listed(examples, 3)}, or confirm them by taking them out of the list examples"
        found = replace(found, gaps=(*found.gaps, gap))
    return AssembledStructure(name, system, structure, best_estimate, typed, found, rows, findings)


def _marked(row: Input, assumed: Sequence[str]) -> Input:
    """A value that the project file lists as assumed is so, whether it is typed or the model gives it."""
    if not is_among(row.key, assumed):
        return row
    return row.model_copy(update={"origin": "assumed", "source": f"{row.source or 'the model'}, listed as assumed"})


def _input(structure: str, leaf: Leaf, origin: Literal["project", "assumed"], source: str) -> Input:
    return Input(
        key=dotted(leaf.path),
        structure=structure,
        value=leaf.value,
        unit=leaf.dim.internal,
        origin=origin,
        source=source,
        dim=leaf.dim,
    )


class Blame(NamedTuple):
    refusals: list[Inconsistency]
    """What is to be mended in the project file, which is refused."""
    reasons: tuple[str, ...]
    """Why the structure cannot be checked, where no typed key is at fault."""


def blame(problems: Problems, structure: Structure, typed: Structure, merger: Merger, units: UnitSystem) -> Blame:
    """``structure`` is ``typed`` with what the model gives, as ``merger`` put them together.

    A typed key is refused if it is wrong in itself, or does not fit a model about which there is no doubt.
    """
    faults = list(problems(structure))
    if not faults:
        return Blame([], ())
    own = {key for key, _, _ in problems(typed)}
    typed_keys = [dotted(leaf.path) for leaf in leaves(typed)]
    typed_keys += [key.partition(".")[2] for key in typed_keys if is_among(key, ["lines"])]
    contradicted = [finding.key for finding in merger.findings if not (finding.accepted or finding.source)]
    refusals, reasons = [], []
    for key, cause, remedy in faults:
        is_typed = any(is_among(each, [key]) for each in typed_keys)
        if key in own or (is_typed and not merger.inputs):
            refusals.append((key, cause, remedy))
        elif is_typed and not (merger.found.gaps or contradicted):
            values = _values_behind(key, problems, structure, merger.inputs, units)
            against = f"the model, which gives {values}" if values else "the model"
            refusals.append((key, f"it does not fit {against}: {cause}", f"{remedy} Or correct the model."))
        elif contradicted:
            reasons.append(f"the project file contradicts the model in {listed(contradicted, 3)}, so {key}: {cause}")
        elif is_typed:
            reasons.append(f"{merger.found.gaps[0]}; as read, the model does not fit the typed {key}: {cause}")
        else:
            reasons.append(f"as read, {key}: {cause}")
    return Blame(refusals, tuple(reasons))


def _values_behind(
    fault: str, problems: Problems, structure: Structure, inputs: Sequence[Input], units: UnitSystem
) -> str:
    """The values of the model without any one of which a fault is gone."""
    rows = (row for row in inputs if row.element is None and "[" not in row.key and row.dim.internal)
    return listed(
        f"{row.key} = {shown(row.value, row.dim, units)}"
        for row in rows
        if all(key != fault for key, _, _ in problems(without(structure, row.key)))
    )
