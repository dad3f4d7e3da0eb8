"""Types the studs and splices that we propose into a project file."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from bim_bridge.model import Check, Frozen, Results, UnitSystem, as_toml, is_open, is_tables, stated
from bim_bridge.model.keys import key_of, toml_entries
from bim_bridge.model.project import Project
from bim_bridge_adapters.project.editing import Place, ProjectText
from bim_bridge_adapters.project.read import content_of
from bim_bridge_calc.systems import Progress, no_progress
from . import checking, rewriting
from .assembly import AssembledStructure, assemble_structures
from .options import Options
from .reading import Inputs

_REMARK = "Proposed by bim-bridge, and adopted. Stations are the girder's own."


@dataclass(frozen=True)
class Adopted:
    girders: list[str]
    """Each group of girders that was written, with its structure and its keys."""
    results: Results
    """Those of the files as they were given."""

    @property
    def wanting(self) -> list[Check]:
        """The rows of studs and splices that fail, or that could not be checked."""
        rows = (row for row in self.results.checks if row.id.startswith(("studs.", "splice.")))
        return [row for row in rows if row.status == "fail" or is_open(row)]


def adopt(inputs: Inputs, options: Options, path: Path, progress: Progress = no_progress) -> Adopted:
    rewriting.require_new(inputs, path)
    text, units, girders = rewriting.begin(inputs, options, path.parent), inputs.units(options), []
    understood = assemble_structures(inputs, options)
    results = checking.run_assembled(understood, inputs, options, progress=progress)
    for item in understood:
        alike: dict[tuple[tuple[str, str], ...], list[str]] = {}
        for proposal in sorted(results.proposals, key=lambda each: (len(each.element), each.element)):
            if proposal.structure == item.name and proposal.keys:
                alike.setdefault(tuple(_written(proposal.keys, units)), []).append(proposal.element)
        place = rewriting.place_of(item, inputs, text)
        if alike:
            entries = [{"girders": as_toml(tuple(names)), **dict(keys)} for keys, names in alike.items()]
            text.add_lines(place, entries, _REMARK)
            _keep_unconfirmed(item, place, text)
        girders += [f"{item.name} {', '.join(names)}: {' and '.join(dict(keys))}" for keys, names in alike.items()]
    rewriting.hand_over(text, inputs, path)
    return Adopted(girders, results)


def _keep_unconfirmed(item: AssembledStructure, place: Place, text: ProjectText) -> None:
    """What we add to ``lines`` must not count as the user's change to its example."""
    if "lines" in item.typed.unchanged_examples():
        now = content_of(str(text), Project).structures(item.structure.kind)[place[1]]
        marks = (now.mark("lines") if mark == item.typed.mark("lines") else mark for mark in item.typed.examples)
        text.set_list(place, "examples", list(marks))


def _written(keys: Frozen, units: UnitSystem) -> Iterator[tuple[str, str]]:
    for name, value in stated(keys).items():
        yield key_of(type(keys), name), _by_rows(value, units)


def _by_rows(value: Frozen | tuple[Frozen, ...], units: UnitSystem) -> str:
    """Each table of a list on a line of its own."""
    if isinstance(value, tuple):
        return "[\n" + "".join(f"  {as_toml(item, system=units)},\n" for item in value) + "]"
    entries = zip(stated(value).items(), toml_entries(value, units), strict=True)
    return f"{{ {', '.join(f'{k} = {_by_rows(v, units)}' if is_tables(v) else entry for (k, v), entry in entries)} }}"
