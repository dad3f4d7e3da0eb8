"""A project file that asks for what a model lacks, an office's file of defaults, or a sample to start from."""

import contextlib
from collections.abc import Sequence
from pathlib import Path

from bim_bridge.model import Dim, InputError, Missing, Problem, Structure, UnitSystem, as_toml, is_among
from bim_bridge.model.girder import GirderBridge, Splice, WebSplice
from bim_bridge.model.keys import choices_of
from bim_bridge.model.prestressed import PrestressedBridge
from bim_bridge.model.superstructure import Superstructure
from bim_bridge_adapters.project.editing import Place, ProjectText, entries_of
from bim_bridge_adapters.project.questions import grouped, in_units
from bim_bridge_adapters.project.read import content_of
from bim_bridge_adapters.project.write import PREAMBLE, comments, question
from bim_bridge_calc.systems.table import SYSTEMS
from . import rewriting
from .assembly import AssembledStructure, answers, assemble_structures, check_code
from .checking import Job
from .options import Options
from .ownership import OutputFolder
from .reading import Inputs, sha256

_PACKAGE = Path(__file__).parent.parent
SAMPLES = _PACKAGE / "samples" if (_PACKAGE / "samples").is_dir() else _PACKAGE.parent / "samples"
"""Inside the package in a wheel, and beside it in a checkout."""
_RELEASED = {
    "cft-base": "0043aafa8cf8 3ec5f2d9c65c ecfde4247f03",
    "corner": "c52e2e1a9333 b28ab46aad01 8b7ca42bdfab",
    "girder": "76ec70e9c8aa 96a5d6927228 b8296dc9feaf",
    "girder-1994": "09fa291bd1cd 049ec65f6593 af8ecee33d8d",
    "girder-us": "e24374791df6 e89a95095928 3bd940ff6a71",
    "pier": "57947f7f63ea 548380a6d5c7 2f7d50f49919 496e4d6b9892 dcbf6b6268c0 b285f7aa99ce 5417ae6f497d f9248cf65ca3 "
    "8d103da52823",
    "prestressed": "39848e02d630 03283b52aede 888fe4227a72",
    "slab": "7255fdb90eec 86019743e739 af996205720d",
}
"""How the SHA-256 of each file of a sample began in earlier releases. Such a copy is unedited, and may be replaced."""
_TO_CONFIRM = (
    "Each of these keys counts as assumed, and the answer is incomplete, for as long as it has the value of its "
    "example. If an example is the true value, take its key out of this list; delete the list to confirm them all. "
    "A change to one value of a list or table confirms all its other values too, so review them."
)
_OFFICE_PREAMBLE = """\
# An office's usual values. They fill what neither a model nor a project file gives.
# Name this file in a project file, as defaults = ["office.toml"], or give it to init or batch with --defaults.
# For each key that holds for all your bridges, take away the "#" and put in your own value."""
_OFFICE_KEYS = (
    "code steel deck.strength deck.bar_strength deck.method deck.top_cover deck.bottom_cover deck.exposure_class "
    "deck.barrier loads.forms loads.wearing_surface barriers wind construction.load construction.bracket_load "
    "construction.finishing_machine bolts welds studs.diameter studs.tensile_strength "
    "concrete strand bar_strength interface exposure losses"
)
"""The keys that an office's standards settle, and that do not follow from the size of a bridge."""
_NOT_RATED = ("splices",)
_FOR_DETAILS = ("bearing_stiffeners", "rating", "construction")
"""The keys that a rating needs, but that do not decide the girders."""


def write_project(inputs: Inputs, options: Options, path: Path, job: Job = "check") -> int:
    """Write a project file for the inputs, and say how many keys it asks for."""
    rewriting.require_new(inputs, path)
    text, count = rewriting.begin(inputs, options, path.parent, f"{PREAMBLE}\n\n"), 0
    for item in assemble_structures(inputs, options):
        place, units = rewriting.place_of(item, inputs, text), inputs.units(options)
        start = item.found.summary.get("start")
        if isinstance(start, list | tuple) and getattr(item.typed, "start", ()) is None:
            text.set(place, "start", as_toml(tuple(round(float(x)) + 0.0 for x in start), Dim.DISTANCE, units))
        remarks = [f"Not covered: {reason}" for reason in item.found.not_covered]
        remarks += [*item.found.warnings, *(() if inputs.project_file else item.found.gaps)]
        text.add(place, [line for line in comments(remarks) if not text.has_line(place, line)])
        missing = [in_units(each, units) for each in _missing(item, job)]
        rated = item.system.rate.needs(item.best_estimate) if item.system.rate and missing else ()
        _ask(text, place, item.typed, missing, [each.key for each in rated if not is_among(each.key, _FOR_DETAILS)])
        count += len(missing)
    rewriting.hand_over(text, inputs, path)
    return count


def _missing(item: AssembledStructure, job: Job) -> list[Missing]:
    task = getattr(item.system, job)
    if task is None or item.found.not_covered:
        return []
    confirmations = item.system.confirmations(item.best_estimate) if item.system.confirmations else ()
    missing = [*item.missing(task), *(each for each in confirmations if job == "check" or each.key not in _NOT_RATED)]
    return list({each.key: each for each in missing}.values())


def _ask(text: ProjectText, place: Place, typed: Structure, missing: Sequence[Missing], first: Sequence[str]) -> None:
    """A key that stands as a comment already is not asked for again."""
    marks, owner = {mark.split()[0]: mark for mark in typed.examples}, type(typed)
    fresh = [each for each in missing if not text.has_comment(place, each.key)]
    for each in missing:
        example = content_of(f"{each.key} = {each.example}", owner)
        if each.key == "lines" and isinstance(example, Superstructure) and isinstance(typed, Superstructure):
            example = example.model_copy(update={"lines": (*example.lines, *typed.lines)})
        if each in fresh or each.key not in marks:
            marks[each.key] = example.mark(each.key)
    joining = [each for each in fresh if each.key == "lines" and each.key in typed.model_fields_set]
    fresh = [each for each in fresh if each not in joining]
    homes = {each.key: text.make_room(place, each.key) for each in fresh}
    for under in dict.fromkeys(homes.values()):
        here, lines = [each for each in fresh if homes[each.key] == under], []
        for heading, group in grouped(here, first) if isinstance(typed, Superstructure) else [("", here)]:
            lines += ["", f"### {heading}"] * bool(heading)
            lines += [line for each in group for line in question(owner, each, under)]
        text.add(place, lines, under)
    if tuple(marks.values()) != typed.examples:
        text.set_list(place, "examples", list(marks.values()), comments([_TO_CONFIRM]))
    for each in joining:
        if each.purpose not in str(text):
            text.add_lines(place, entries_of(each.example), each.purpose, asked=True)


def write_defaults(options: Options, path: Path) -> int:
    """Write an office's file of defaults, and say how many keys it offers."""
    check_code(options.code)
    units: UnitSystem = "us" if options.units == "us" else "si"
    spliced = GirderBridge(splices=(Splice(at=1.0, web=WebSplice()),))
    bridges: tuple[Structure, ...] = spliced, PrestressedBridge()
    text, count = ProjectText(f"{_OFFICE_PREAMBLE}\n\nformat = 1"), 0
    for bridge in bridges:
        task = next(system.check for system in SYSTEMS if system.model is type(bridge))
        usual = [in_units(each, units) for each, _ in answers(bridge, task) if is_among(each.key, _OFFICE_KEYS.split())]
        place = text.add_structure(f"{bridge.kind}s", single=True)
        if options.code in choices_of(type(bridge), "code"):
            text.set(place, "code", as_toml(options.code))
            usual = [each for each in usual if each.key != "code"]
        _ask(text, place, bridge, usual, ())
        count += len(usual)
    OutputFolder(path.parent).hand_over({path.name: str(text).encode()})
    return count


def copy_sample(name: str, folder: Path) -> list[Path]:
    names = sorted(path.parent.name for path in SAMPLES.glob("*/project.toml"))
    if name not in names:
        raise InputError(Problem(None, f'there is no sample "{name}"', f"Choose from {', '.join(names)}."))
    files = {path.name: path.read_bytes() for path in sorted((SAMPLES / name).iterdir()) if path.is_file()}
    released = []
    for file in files:
        with contextlib.suppress(OSError):
            if (folder / file).is_file() and sha256(folder / file).startswith(tuple(_RELEASED.get(name, "").split())):
                released.append(file)
    return OutputFolder(folder, adopted=released).hand_over(files)
