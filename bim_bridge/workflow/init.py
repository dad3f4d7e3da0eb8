"""A project file that asks for what a model lacks, or a sample to start from."""

import contextlib
import os
from pathlib import Path

from bim_bridge.model import InputError, Problem, stated
from bim_bridge.model.project import DrawingPath, InputPath, Project
from bim_bridge_adapters.project.write import Questions, write_questions
from bim_bridge_calc.systems.table import SYSTEMS
from .assembly import AssembledStructure, assemble_structures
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


def write_project(inputs: Inputs, options: Options, path: Path) -> int:
    """Write a project file for the inputs, and say how many keys it asks for."""
    kept_paths = inputs.geometry.linked or inputs.geometry.motions or inputs.project.plans
    if kept_paths and inputs.project_file and path.parent.resolve() != inputs.project_file.path.parent.resolve():
        raise InputError(
            Problem(str(path), "the paths in the project file would break", "Write the new one beside it.")
        )
    structures = [_questions(item) for item in assemble_structures(inputs, options)]
    text = write_questions(_head(inputs, options, path.parent), structures, inputs.units(options))
    OutputFolder(path.parent, inputs.paths.values()).hand_over({path.name: text.encode()})
    return sum(len(questions.missing) for questions in structures)


def _head(inputs: Inputs, options: Options, folder: Path) -> Project:
    """The project's own keys, with every file named from the new file's folder."""

    def entry(kind: type[InputPath], name: str, earlier: InputPath | None) -> object:
        try:
            file = Path(os.path.relpath(inputs.paths[name], folder)).as_posix()
        except ValueError:  # on another drive
            file = inputs.paths[name].resolve().as_posix()
        flags = {"unit": options.file_unit, "layers": options.layers if kind is DrawingPath else None}
        keys = {"file": file, **{key: value for key, value in flags.items() if value}}
        keys = {**keys, **(stated(earlier) if earlier else {}), "file": file}
        return kind.model_validate(keys) if len(keys) > 1 else file

    project, geometry = inputs.project, inputs.geometry
    models = {Path(model.file.replace("\\", "/")).name: model for model in project.models}
    drawings = [*project.drawings, *[None] * len(geometry.sheets)]
    keys = {key: value for key, value in stated(project).items() if key not in {f"{s.model.kind}s" for s in SYSTEMS}}
    keys = {"format": 1, **keys}
    keys["models"] = tuple(entry(InputPath, model.file, models.get(model.file)) for model in geometry.models) or None
    keys["drawings"] = (
        tuple(entry(DrawingPath, s.file, d) for s, d in zip(geometry.sheets, drawings, strict=False)) or None
    )
    return Project.model_construct(**keys)


def _questions(item: AssembledStructure) -> Questions:
    known: dict[str, object] = {"name": item.name}
    known |= {row.key: row.value for row in item.inputs if row.source == "--code"}
    if isinstance(start := getattr(item.typed, "start", None) or item.found.summary.get("start"), list | tuple):
        known["start"] = tuple(round(float(coordinate)) + 0.0 for coordinate in start)
    remarks = [f"Not covered: {reason}" for reason in item.found.not_covered] + [*item.found.warnings, *item.found.gaps]
    missing = item.missing(item.system.check)
    if item.system.confirmations and not item.found.not_covered:
        missing += item.system.confirmations(item.best_estimate)
    return Questions(item.typed.model_copy(update=known), missing, remarks)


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
