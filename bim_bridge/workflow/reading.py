"""From the paths that a user gives to geometry and a project. Faults of all the files are reported together."""

import hashlib
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from bim_bridge.model import FOOT, INCH, InputError, KeyPath, Motion, Problem, UnitSystem, leaves, marker
from bim_bridge.model.fields import FileOf
from bim_bridge.model.geometry import Geometry, Model, Ref, Sheet
from bim_bridge.model.plans import Plan
from bim_bridge.model.project import Defaults, DrawingPath, InputPath, Project
from bim_bridge.model.results import InputFile
from bim_bridge_adapters.motions.read import read_motion
from bim_bridge_adapters.project.read import ProjectFile, read_project
from .memory import Recall, afresh
from .options import Options

T = TypeVar("T")
_KINDS = {".ifc": "model", ".ifczip": "model", ".dxf": "drawing", ".dwg": "drawing", ".toml": "project"}


@dataclass(frozen=True)
class Inputs:
    project: Project
    project_file: ProjectFile[Project] | None
    geometry: Geometry
    paths: dict[str, Path]
    """Every file that was read, by its name."""
    plans: dict[str, list[Plan]]
    """The drawings that are to be marked with results, likewise."""
    fingerprints: tuple[InputFile, ...]
    """Taken before each file was read, so that results never bear the hash of a later revision."""
    defaults: tuple[ProjectFile[Defaults], ...] = ()
    recall: Recall = afresh

    def place(self, key: KeyPath) -> str:
        return self.project_file.place(key) if self.project_file else ""

    def units(self, options: Options) -> UnitSystem:
        read: tuple[Model | Sheet, ...] = self.geometry.models or self.geometry.sheets
        imperial = any(abs(file.unit / size - 1) < 1e-4 for file in read for size in (INCH, FOOT))
        return "us" if (options.units or self.project.units or ("us" if imperial else "si")) == "us" else "si"

    @property
    def title(self) -> str:
        return self.project.title or next(iter(self.paths), "Project")

    @property
    def warnings(self) -> list[str]:
        read: list[Model | Sheet] = [*self.geometry.models, *self.geometry.sheets, *self.geometry.linked.values()]
        return [f"{file.file}: {warning}" for file in read for warning in file.warnings]

    def require_unchanged(self) -> None:
        """Results are written into copies of the files, which must still be those that were checked."""
        for file in self.fingerprints:
            path = self.paths[file.name]
            if not path.is_file() or sha256(path) != file.sha256:
                raise InputError(Problem(file.name, "it changed while it was being checked", "Run the command again."))


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def read_inputs(
    files: Sequence[Path], options: Options, *, project: ProjectFile[Project] | None = None, recall: Recall = afresh
) -> Inputs:
    """``project`` stands in place of a project file among the files."""
    reader, project_file = _Reader(options, recall), project
    given: dict[str, list[Path]] = {"model": [], "drawing": [], "project": []}
    for path in files:
        with reader.collecting(path):
            given[_kind(path)].append(reader.admit(path))
    projects = list({path.resolve(): path for path in given["project"]}.values())
    if others := projects if project else projects[1:]:
        reader.problems.append(Problem(others[0].name, "this is a second project file", "Give one alone."))
    if not (files or project):
        reader.problems.append(Problem(None, "no file was given", "Name an IFC, a DXF or a project file."))
    for path in [project.path] if project else projects[:1]:
        with reader.collecting(path):
            project_file = project or read_project(path, Project)
            reader.read_named(project_file)
    for path in given["model"]:
        with reader.collecting(path):
            reader.read_model(path, InputPath(file=path.name))
    for path in given["drawing"]:
        with reader.collecting(path):
            if all(sheet.file != path.name for sheet in (*reader.sheets, *reader.linked.values())):
                reader.sheets.append(reader.read_sheet(path, DrawingPath(file=path.name)))
    for path in map(Path, reversed(options.defaults)):
        with reader.collecting(path):
            reader.defaults.insert(0, read_defaults(reader.admit(path)))
    if reader.problems:
        raise InputError(*dict.fromkeys(reader.problems))
    models = recall(("together", *reader.models), lambda: _together(reader.models))
    geometry = Geometry(models, tuple(reader.sheets), reader.linked, reader.motions)
    content = project_file.content if project_file else Project()
    fingerprints = tuple(InputFile(name=name, sha256=digest) for name, digest in sorted(reader.digests.items()))
    defaults = tuple(reader.defaults)
    return Inputs(content, project_file, geometry, reader.paths, reader.plans, fingerprints, defaults, recall)


def read_project_file(path: Path) -> ProjectFile[Project]:
    """Without the files that it names."""
    reader = _Reader(Options(), afresh)
    with reader.collecting(path):
        if _kind(reader.admit(path)) != "project":
            raise InputError(Problem(path.name, "this is not a project file", "Name a .toml file."))
        return read_project(path, Project)
    raise InputError(*reader.problems)


def read_defaults(path: Path) -> ProjectFile[Defaults]:
    _require_file(path)
    if path.suffix.lower() != ".toml":
        raise InputError(Problem(path.name, "defaults are read from a .toml file", "Write one with init --office."))
    return read_project(path, Defaults)


def _together(models: Sequence[Model]) -> tuple[Model, ...]:
    if not models:
        return ()
    from bim_bridge_adapters.ifc.read import in_one_frame

    return in_one_frame(models)


def _kind(path: Path) -> str:
    if path.suffix.lower() not in _KINDS:
        _require_file(path)
        remedy = "Give .ifc, .ifczip and .dxf files, and one .toml project file."
        raise InputError(Problem(path.name, "this kind of file is not read", remedy))
    return _KINDS[path.suffix.lower()]


def _require_file(path: Path, named_in: str | None = None, place: str = "") -> None:
    if not path.is_file():
        folder = path.is_dir()
        cause = "is a folder" if folder else "is not a regular file" if path.exists() else "does not exist"
        remedy = "Name the files in it, such as its project.toml." if folder else "Check the path."
        raise InputError(Problem(named_in, f"{path} {cause}", remedy, place))


class _Reader:
    def __init__(self, options: Options, recall: Recall) -> None:
        self.options, self.recall = options, recall
        self.problems: list[Problem] = []
        self.paths: dict[str, Path] = {}
        self.digests: dict[str, str] = {}
        self.models: list[Model] = []
        self.sheets: list[Sheet] = []
        self.linked: dict[str, Sheet] = {}
        self.motions: dict[str, Motion] = {}
        self.plans: dict[str, list[Plan]] = {}
        self.defaults: list[ProjectFile[Defaults]] = []

    @contextmanager
    def collecting(self, path: Path) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.problems += error.problems
        except OSError as error:
            remedy = "Check that you may read it, and that no other program has locked it."
            self.problems.append(Problem(str(path), f"cannot be read: {error.strerror}", remedy))

    def admit(self, path: Path, named_in: str | None = None, place: str = "") -> Path:
        _require_file(path, named_in, place)
        for name, known in self.paths.items():
            if name.casefold() == path.name.casefold() and not known.samefile(path):
                cause = f"{known} has the same name, so their results would overwrite each other"
                raise InputError(Problem(str(path), cause, "Rename one."))
        if path.name not in self.paths:
            self.digests[path.name], self.paths[path.name] = sha256(path), path
        return path

    def once(self, path: Path, how: Hashable, read: Callable[[], T]) -> T:
        """A file is known again by its content, as its date and size may outlast an edit."""

        def unchanged() -> T:
            content = read()
            if self.recall is not afresh and sha256(path) != self.digests[path.name]:
                raise InputError(Problem(path.name, "it changed while it was being read", "Try again."))
            return content

        return self.recall((path.name, self.digests[path.name], how), unchanged)

    def read_named(self, project_file: ProjectFile[Project]) -> None:
        project = project_file.content

        def beside(file: str, key: KeyPath) -> Path:
            path = project_file.path.parent / file.replace("\\", "/").replace("\0", "")
            return self.admit(path, project_file.path.name, project_file.place(key))

        for position, file in enumerate(project.defaults):
            with self.collecting(Path(file)):
                self.defaults.append(read_defaults(beside(file, ("defaults", position))))
        for position, model in enumerate(project.models):
            with self.collecting(Path(model.file)):
                self.read_model(beside(model.file, ("models", position)), model)
        for position, drawing in enumerate(project.drawings):
            with self.collecting(Path(drawing.file)):
                self.sheets.append(self.read_sheet(beside(drawing.file, ("drawings", position)), drawing))
        for position, plan in enumerate(project.plans):
            with self.collecting(Path(plan.file)):
                self.plans.setdefault(beside(plan.file, ("plans", position)).name, []).append(plan)
        for leaf in leaves(project):
            named = marker(leaf.owner, leaf.field, FileOf)
            if named and leaf.value not in self.linked and leaf.value not in self.motions:
                with self.collecting(Path(leaf.value)):
                    path = beside(leaf.value, leaf.path)
                    if named.format == "motion":
                        self.motions[leaf.value] = self.once(path, "motion", partial(read_motion, path))
                    else:
                        self.linked[leaf.value] = self.read_sheet(path, DrawingPath(file=leaf.value))

    def read_model(self, path: Path, entry: InputPath) -> None:
        from bim_bridge_adapters.ifc.earlier import without_proposals
        from bim_bridge_adapters.ifc.read import read_model

        if all(model.file != path.name for model in self.models):
            unit = entry.unit or self.options.file_unit
            self.models.append(self.once(path, ("model", unit), lambda: without_proposals(read_model(path, unit=unit))))

    def read_sheet(self, path: Path, entry: DrawingPath) -> Sheet:
        from bim_bridge_adapters.dxf.read import read_sheet

        layers, unit = entry.layers or self.options.layers, entry.unit or self.options.file_unit
        sheet = self.once(path, ("sheet", layers, unit), lambda: read_sheet(path, layers=layers, unit=unit))
        # One file may be read more than once, by other layers; its regions are numbered on.
        first = sum(len(other.regions) for other in (*self.sheets, *self.linked.values()) if other.file == sheet.file)
        return self.recall((sheet, first, entry), lambda: _placed(sheet, first, entry))


def _placed(sheet: Sheet, first: int, entry: DrawingPath) -> Sheet:
    regions = tuple(replace(region, ref=Ref(sheet.file, first + region.ref.id)) for region in sheet.regions)
    return replace(
        sheet, regions=regions, structure=entry.structure, element=entry.element, start=entry.start, end=entry.to
    )
