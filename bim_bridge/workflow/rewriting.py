"""A new project file that begins as the user's own, if there is one, and names every input from its new folder."""

import os
from pathlib import Path

from bim_bridge.model import InputError, Problem, as_toml, stated
from bim_bridge.model.project import DrawingPath, InputPath
from bim_bridge_adapters.project.editing import Place, ProjectText
from .assembly import AssembledStructure, project_name
from .options import Options
from .ownership import OutputFolder
from .reading import Inputs
from .saving import is_one_of


def require_new(inputs: Inputs, path: Path) -> None:
    """Refuses, before any work is done, a place where the project file cannot go."""
    if is_one_of(path, inputs.paths.values()):
        raise InputError(Problem(str(path), "this is an input, and inputs are never changed", "Choose another --out."))
    kept_paths = inputs.geometry.linked or inputs.geometry.motions or inputs.project.plans
    if kept_paths and inputs.project_file and path.parent.resolve() != inputs.project_file.path.parent.resolve():
        cause = "the paths in the project file would break"
        raise InputError(Problem(str(path), cause, "Write the new one beside it."))


def begin(inputs: Inputs, options: Options, folder: Path, preamble: str = "") -> ProjectText:
    """What the command line said is written into it."""
    own = inputs.project_file
    text = ProjectText(own.text if own else f"{preamble}format = 1", project_name(inputs))
    is_beside = own and own.path.parent.resolve() == folder.resolve()

    def entry(kind: type[InputPath], name: str, earlier: InputPath | None) -> tuple[str, str]:
        file = earlier.file if earlier and is_beside else _from(folder, inputs.paths[name])
        flags = {"unit": options.file_unit, "layers": options.layers if kind is DrawingPath else None}
        keys = {"file": file, **{key: value for key, value in flags.items() if value}}
        keys = {**keys, **(stated(earlier) if earlier else {}), "file": file}
        return file, as_toml(kind.model_validate(keys) if len(keys) > 1 else file)

    project, geometry = inputs.project, inputs.geometry
    models = {Path(model.file.replace("\\", "/")).name: model for model in project.models}
    drawings = [*project.drawings, *[None] * len(geometry.sheets)]
    if options.defaults or not is_beside:
        paths = dict.fromkeys(_from(folder, file.path) for file in inputs.defaults)
        text.set_files("defaults", [(path, as_toml(path)) for path in paths])
    text.set_files("models", [entry(InputPath, model.file, models.get(model.file)) for model in geometry.models])
    text.set_files("drawings", [entry(DrawingPath, s.file, d) for s, d in zip(geometry.sheets, drawings, strict=False)])
    if options.units:
        text.set(None, "units", as_toml(options.units))
    return text


def place_of(item: AssembledStructure, inputs: Inputs, text: ProjectText) -> Place:
    """A structure that the file lacks is added to it. The code of the command line is written in."""
    name, typed = f"{item.structure.kind}s", inputs.project.structures(item.structure.kind)
    place = next(((name, at) for at, each in enumerate(typed) if each is item.typed), None)
    if place is None:
        text.set(place := text.add_structure(name), "name", as_toml(item.name))
    for row in item.inputs:
        if row.source == "--code":
            text.set(place, row.key, as_toml(row.value))
    return place


def hand_over(text: ProjectText, inputs: Inputs, path: Path) -> None:
    OutputFolder(path.parent, inputs.paths.values()).hand_over({path.name: str(text).encode()})


def _from(folder: Path, file: Path) -> str:
    try:
        return Path(os.path.relpath(file, folder)).as_posix()
    except ValueError:  # on another drive
        return file.resolve().as_posix()
