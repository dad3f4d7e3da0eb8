"""A design as a script holds it."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from bim_bridge.model import Dim, shown
from bim_bridge.model.results import InputFile
from bim_bridge_adapters.tables.brief import headline
from ..ownership import digest
from .arguments import FilePath, path_of, with_input_errors
from .requests import Request
from .results import Results


class Design:
    """A girder bridge that was sized, and the results of checking its files."""

    results: Results
    steel_weight: float
    """Of the girders with their stiffeners and splice plates, in N."""
    segments: list[dict[str, Any]]
    """The plates of every girder, as in a project file, but in plain numbers of mm."""
    notes: tuple[str, ...]
    """Where the design departs from the brief, and the typical values that it was sized for."""

    def __init__(self, request: Request) -> None:
        from ..designing import design_bridge

        inputs = request.read()
        self._designed = designed = design_bridge(inputs, request.options)
        self._request = request.as_read(inputs)
        self.results, self.steel_weight = Results.of(designed.results), float(designed.steel.weight)
        self.segments = [each.model_dump(exclude_none=True) for each in designed.bridge.segments or ()]
        self.notes = (*designed.notes, *(f"Sized for a typical {x.key} = {x.example}." for x in designed.asked))

    @with_input_errors
    def write(self, folder: FilePath) -> list[Path]:
        """Write the project file, the model and the drawings as ``design --out folder`` does, and give their paths."""
        from ..designing import checked, write_design

        place, designed, inputs = path_of(folder, "folder"), self._designed, self._request.read()
        if not designed.results.drawings:  # a pickle leaves them behind
            designed = replace(designed, results=checked(designed.files))
        if (brief := inputs.project_file) and all(file.name != brief.path.name for file in inputs.fingerprints):
            mark = InputFile(name=brief.path.name, sha256=digest(repr(brief.content).encode()))
            inputs = replace(inputs, fingerprints=(*inputs.fingerprints, mark))  # which tells one dict from another
        return write_design(designed, inputs, self._request.options, place).written

    def __repr__(self) -> str:
        return (
            f"<Design: {shown(self.steel_weight, Dim.WEIGHT, self.results.units)} of steel; {headline(self.results)}>"
        )
