"""What a script asked for. It is small and it pickles, and the run can be made again from it."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from bim_bridge.model import InputError, Problem
from bim_bridge.model.project import Project
from bim_bridge.model.results import InputFile
from bim_bridge_adapters.project.read import ProjectFile
from ..checking import Job
from ..memory import Memory
from ..options import Options
from ..reading import Inputs, read_inputs

MEMORY = Memory()


@dataclass(frozen=True)
class Request:
    files: tuple[Path, ...]
    project: ProjectFile[Project] | None
    options: Options
    job: Job = "check"
    fingerprints: tuple[InputFile, ...] | None = None
    """Those of the files when they were first read."""
    paths: tuple[tuple[str, Path], ...] = ()

    def read(self) -> Inputs:
        inputs = read_inputs(self.files, self.options, project=self.project, recall=MEMORY.begin_run())
        if self.fingerprints is None:
            return inputs
        if changed := [file.name for file in inputs.fingerprints if file not in self.fingerprints]:
            cause = "it has changed since these results were made, so their outputs cannot be written"
            raise InputError(*(Problem(name, cause, "Restore it, or run again.") for name in changed))
        return replace(inputs, fingerprints=self.fingerprints, paths=dict(self.paths))

    def as_read(self, inputs: Inputs, job: Job = "check") -> Self:
        """With the project's content in place of its file, which a script may since have rewritten."""
        files = tuple(path for path in self.files if path.suffix.lower() != ".toml")
        request = replace(self, files=files, project=inputs.project_file, job=job)
        return replace(request, fingerprints=inputs.fingerprints, paths=tuple(inputs.paths.items()))
