"""From a brief or a model to a folder with a new design, which has been read back from its own files and checked."""

import math
import os
import re
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from bim_bridge.model import INCH, Dim, InputError, Missing, Problem, Results, UnitSystem, nothing_checked, shown
from bim_bridge.model.girder import GirderBridge
from bim_bridge.model.project import Project
from bim_bridge_adapters.dxf.sheets import write_details, write_outlines
from bim_bridge_adapters.ifc.author import author
from bim_bridge_adapters.project.write import Questions, write_questions
from bim_bridge_adapters.remarks import contradiction
from bim_bridge_calc.systems import Context, Progress, catalogue_of, edited, no_progress
from bim_bridge_calc.systems.girder.aashto.steel_i.splices.joint import AT_THE_JOINT
from bim_bridge_calc.systems.girder.steel_i import design
from bim_bridge_calc.systems.girder.steel_i.design import as_modelled, as_typed
from bim_bridge_calc.systems.girder.steel_i.design.brief import brief_of, still_assumed
from bim_bridge_calc.systems.girder.steel_i.design.errors import HELD_DOWN, CannotDesignError, account
from bim_bridge_calc.systems.girder.steel_i.design.take_off import TakeOff, raised_allowance, take_off
from bim_bridge_calc.systems.girder.system import GIRDER_BRIDGE
from . import checking, released_designs, writing
from .assembly import AssembledStructure, assemble_structures, assumed_gap, project_name, with_typical_values
from .options import Options
from .ownership import SOURCES, OutputFolder, Saved, digest
from .reading import Inputs, read_inputs
from .saving import save

_PROJECT, _MODEL, _SECTION = SOURCES
_MEASURED = re.compile(r'(?<=")\d+\.\d{7,}(?= [^" ]+")')  # A number with more places than anyone would type.
_NO_FRAMES = (
    "bracing is left out, as design does not size cross-frames: type it again to suit the new girders, and check."
)
_HOW_TO_CONFIRM = (
    "The keys in the list assumed have values that are not confirmed. Put in the true value of each, and take it out "
    "of the list; until the list is empty, no check passes the bridge."
)


@dataclass(frozen=True)
class Designed:
    bridge: GirderBridge
    steel: TakeOff
    results: Results
    """The results of checking the files."""
    files: dict[str, bytes]
    asked: tuple[Missing, ...]
    """Keys that the sizes allow for at typical values, but that the project file leaves unknown."""
    notes: tuple[str, ...]

    def is_bolted(self, segment: int) -> bool:
        """Whether a field splice joins it to the next."""
        middle = self.bridge.line(self.bridge.girder_names[len(self.bridge.girder_names) // 2])
        end = (middle.segments or ())[segment].to
        return any(abs(splice.at - end) <= AT_THE_JOINT for splice in middle.splices or ())


def design_bridge(inputs: Inputs, options: Options, progress: Progress = no_progress) -> Designed:
    """Raises InputError if the brief lacks something or cannot be met."""
    item, notes = _the_bridge(inputs, options)
    assert isinstance(item.structure, GirderBridge)
    units, file = _units(inputs, options, item.structure), project_name(inputs)
    try:
        catalogue = catalogue_of(item.structure, units)
        brief = brief_of(item.structure, catalogue)
        whole, asked = _completed(replace(item, structure=brief), options, file)
        bridge = design.design(whole, Context(stock=catalogue.units, progress=progress))
    except CannotDesignError as error:
        raise InputError(Problem(file, f"the brief cannot be met: {error.cause}", error.remedy)) from None
    notes += [
        f"{key} of the brief did not suit the design, and was changed." for key in design.departures(brief, bridge)
    ]
    if allowance := raised_allowance(whole, bridge):
        notes.append(
            f"loads.details was raised to {shown(allowance, Dim.LINE_LOAD, units)}, to cover the design's stiffeners, "
            "splices, studs and cross-frames."
        )
    notes += [_NO_FRAMES] * bool(item.structure.bracing and item.structure.bracing.is_typed)
    notes += ["The brief gives no skew, so the supports are square."] * (brief.skew is None)
    notes += ["The bearings lift: they need the hold_downs of the project file."] * bool(bridge.hold_downs)
    held_down = design.is_held_down(bridge)
    notes += [HELD_DOWN] * held_down
    bridge = edited(bridge, dict.fromkeys(missing.key for missing in asked))
    remarks = [*notes, *[_HOW_TO_CONFIRM] * bool(bridge.assumed)]
    files, results = _proved(bridge, _project_text(inputs, units, Questions(as_typed(bridge), asked, remarks)), units)
    if wrong := next((check for check in results.checks if check.status in ("fail", "proposed")), None):
        raise InputError(
            Problem(file, f"the design does not pass when read back: {account(wrong)}", "Please report it.")
        )
    if nothing_checked(results.checks, ()):
        cause = f"the only design found is too unusual to be read back from a model: {account(results.checks[0])}"
        raise InputError(Problem(file, cause, HELD_DOWN if held_down else "Allow more depth or more girders."))
    return Designed(bridge, take_off(bridge), results, files, asked, tuple(notes))


def require_free(inputs: Inputs, options: Options, folder: Path) -> None:
    """Refuses, before any work is done, a folder where the design would replace anything but its own last version."""
    _design_folder(inputs, options, folder)[0].require_free((*SOURCES, "details.dxf"))


def write_design(designed: Designed, inputs: Inputs, options: Options, folder: Path) -> Saved:
    drawings, units = designed.results.drawings, designed.results.units
    details = write_details(drawings, units=units, title_block=writing.title_block(inputs))
    figures = writing.numbered(writing.sheet_files(drawings, units, inputs, "figures/"))
    outputs, unrecorded = _design_folder(inputs, options, folder)
    backups = released_designs.backups(folder, designed.files) if unrecorded else {}
    files = {**backups, **figures, "details.dxf": details, **designed.files}
    return outputs.write(files, run=writing.run_mark(designed.results))


def _design_folder(inputs: Inputs, options: Options, folder: Path) -> tuple[OutputFolder, bool]:
    """The folder, and whether it holds this bridge's design with no record.

    A brief is of the same bridge if it is unchanged, or was edited in its place and has kept its title and names.
    """
    first = inputs.project_file.path if inputs.project_file else next(iter(inputs.paths.values()))
    try:
        place = Path(os.path.relpath(first.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another drive
        place = first.resolve().as_posix()
    names = [bridge.name for bridge in inputs.project.structures(GirderBridge.kind)]
    marks = ([place, inputs.project.title, *names], sorted(file.sha256 for file in inputs.fingerprints))
    brief = [digest(ascii(mark).encode()) for mark in marks]
    unrecorded = released_designs.is_design_of(folder, inputs, options)
    return OutputFolder(folder, inputs.paths.values(), brief=brief, adopted=SOURCES * unrecorded), unrecorded


def _units(inputs: Inputs, options: Options, bridge: GirderBridge) -> UnitSystem:
    """A brief that names no system of units, but has its spans in feet and inches, is taken at its word."""
    if options.units or inputs.project.units or inputs.geometry.models or not bridge.spans:
        return inputs.units(options)
    inch, metric = (all(abs(math.remainder(span, step)) < 0.01 for span in bridge.spans) for step in (INCH, 10.0))
    return "us" if inch and not metric else inputs.units(options)


def _the_bridge(inputs: Inputs, options: Options) -> tuple[AssembledStructure, list[str]]:
    understood = assemble_structures(inputs, options)
    bridges = [item for item in understood if isinstance(item.structure, GirderBridge)]
    if len(bridges) != 1:
        found = ", ".join(item.name for item in bridges) or "none"
        raise InputError(
            Problem(None, f"design takes one girder bridge, and the files show {found}", "Give one alone.")
        )
    if reasons := bridges[0].found.not_covered:
        raise InputError(Problem(None, f"{bridges[0].name} is not covered: {'; '.join(reasons)}", "Type a brief."))
    notes = [f"{item.name} is not a girder bridge, and is left out." for item in understood if item is not bridges[0]]
    for finding in {each.key: each for each in bridges[0].findings if not each.accepted}.values():
        if not finding.key.startswith(("segments", "splices", "studs", "stiffeners")):
            said = f"{finding.key} is {contradiction(finding, inputs.units(options))}"
            notes.append(f"In the files that the design starts from, {said}{'' if finding.source else ', which wins'}.")
    gaps = (gap for gap in bridges[0].found.gaps if gap != assumed_gap(bridges[0].structure.assumed))
    return bridges[0], [*notes, *(f"In the files that the design starts from, {gap}." for gap in gaps)]


def _completed(
    item: AssembledStructure, options: Options, file: str | None
) -> tuple[GirderBridge, tuple[Missing, ...]]:
    """The brief with nothing lacking, and the keys that are left to be asked instead of listed as assumed."""
    assert isinstance(item.structure, GirderBridge)
    task = replace(item.system.check, needs=design.needs)
    missing = replace(item, found=replace(item.found, uncertain_keys=())).missing(task)
    later = design.can_wait(item.structure)
    if any(not entry.typical or not (options.assume_typical or entry.key in later) for entry in missing):
        asked = [entry for entry in missing if not (entry.typical and options.assume_typical)]
        raise InputError(*(_question(entry, file) for entry in asked))
    whole = with_typical_values(item, task).structure
    assert isinstance(whole, GirderBridge)
    if not options.assume_typical:
        return edited(whole, {"assumed": item.structure.assumed}), tuple(missing)
    return edited(whole, {"assumed": still_assumed(whole.assumed)}), ()


def _question(missing: Missing, file: str | None) -> Problem:
    remedy = f"Add, for example, {missing.key} = {missing.example}" + (", or use --assume-typical" * missing.typical)
    return Problem(file, f"the brief needs {missing.key}", f"{remedy}.")


def _project_text(inputs: Inputs, units: UnitSystem, questions: Questions) -> str:
    keys = {"format": 1, "title": inputs.project.title, "units": units, "models": (_MODEL,), "drawings": (_SECTION,)}
    job = inputs.project.job
    head = edited(
        Project(), {**keys, "job": job if job.captions() else None, "exclude": inputs.project.exclude or None}
    )
    text = _MEASURED.sub(lambda match: f"{float(match[0]):.6g}", write_questions(head, [questions], units))
    return text if questions.missing else text.partition("\n\n")[2]  # the preamble tells how to answer questions


def _proved(bridge: GirderBridge, project: str, units: UnitSystem) -> tuple[dict[str, bytes], Results]:
    """The files of a design, and what ``check`` says of them."""
    shown = as_modelled(bridge)
    files = {
        _MODEL: author(GIRDER_BRIDGE.solids(shown), name=bridge.name or "Main", unit="ft" if units == "us" else "mm"),
        _SECTION: write_outlines(GIRDER_BRIDGE.outlines(shown), units=units),
        _PROJECT: project.encode(),
    }
    return files, checked(files)


def checked(files: dict[str, bytes]) -> Results:
    """The last of the files is the project file."""
    with tempfile.TemporaryDirectory() as folder:
        inputs = read_inputs(save(Path(folder), files)[-1:], Options())
        return checking.run(inputs, Options(remedies=False))
