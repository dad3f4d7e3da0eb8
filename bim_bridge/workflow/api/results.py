"""The results as a script holds them: it can show them, tabulate them, store them and write any output."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Self, get_args

from bim_bridge import model
from bim_bridge.model import InputError, Problem, UnitSystem, listed
from bim_bridge.model.geometry import Geometry
from bim_bridge.model.project import Project
from bim_bridge.model.results import InMemory
from bim_bridge_adapters.tables import brief, records
from ..checking import run
from ..comparing import GROUPS, compare, read_results
from ..reading import Inputs
from ..saving import unwritable
from .arguments import FilePath, choice, flag, names_of, path_of, refusal, with_input_errors
from .requests import Request

_FROM_ROWS = ("json", "junit")
"""The outputs that need nothing but the rows of results.json."""


class Results(model.Results):
    """The results of a run, in N, mm, MPa, s and radians."""

    run_request: InMemory[Request | None] = None
    run_inputs: InMemory[Inputs | None] = None
    """None once the results have been pickled, as their workings, drawings and models are then left behind."""

    pickled_too = model.Results.pickled_too | {"run_request"}

    @classmethod
    def of(cls, results: model.Results, request: Request | None = None, inputs: Inputs | None = None) -> Self:
        return cls.model_construct(**dict(results), run_request=request, run_inputs=inputs)

    @classmethod
    @with_input_errors
    def load(cls, path: FilePath) -> Self:
        """The results in a results.json. With no workings, drawings or models, they write only json and junit."""
        file = path_of(path, "path")
        try:
            return cls.of(read_results(file))
        except OSError as error:
            raise InputError(Problem(str(file), f"cannot be read: {error.strerror}", "Check the path.")) from None

    @with_input_errors
    def to_records(self, units: UnitSystem = "si", table: str | None = None) -> list[dict[str, Any]]:
        """A flat dict for each row of a table, for ``pandas.DataFrame``. Each row names the units of its numbers.

        ``table`` is "checks", "ratings", "values", "diagrams", "inputs", "findings" or "coverage". By default it is
        the ratings, if there are any, and otherwise the checks.
        """
        usual = "ratings" if self.ratings else "checks"
        name = usual if table is None else choice(table, "table", records.TABLES)
        return records.records(getattr(self, name), choice(units, "units", get_args(UnitSystem)))

    @with_input_errors
    def write(
        self, folder: FilePath, formats: str | Iterable[str] | None = None, *, colour: bool = False
    ) -> list[Path]:
        """Write outputs as ``check --out folder --write formats`` does, and give their paths."""
        from .. import writing

        place, names, coloured = path_of(folder, "folder"), _formats(formats), flag(colour, "colour")
        try:
            (place / "results.json").exists()  # raises if the folder may not be entered, or its name is too long
        except OSError as error:
            raise unwritable(error, place) from None
        more = [name for name in names if name not in _FROM_ROWS]
        if "bcf" not in names and writing.has_stale_findings(place, writing.run_mark(self)):
            more.append(f"the update of {place / 'findings.bcf'}")
        results: model.Results = self
        if self.run_inputs:
            inputs = self.run_inputs
        elif more:
            results, inputs = self._made_again(more)
        else:
            results, inputs = records.with_dimensions(self), Inputs(Project(), None, Geometry(), {}, {}, ())
        return writing.publish(results, _with_copied_files(inputs, names), place, names, colour=coloured).written

    def _made_again(self, wanted: Sequence[str]) -> tuple[model.Results, Inputs]:
        if self.run_request is None:
            cause = f"these results hold no workings, drawings or models, so they cannot write {listed(wanted, 10)}"
            raise InputError(Problem(None, cause, f"Write {' or '.join(_FROM_ROWS)}, or check the files again."))
        inputs = self.run_request.read()
        again = run(inputs, self.run_request.options, self.run_request.job)
        changes = compare(self, again)
        if (again.version, again.status) != (self.version, self.status) or any(
            changes[group] for group in GROUPS if group != "still_failing"
        ):
            cause = f"these results, of version {self.version}, are not what version {again.version} now gives"
            raise InputError(Problem(None, cause, "Check the files again."))
        return again, inputs

    def __deepcopy__(self, memo: dict[int, Any] | None = None) -> Self:
        return self.__copy__()  # nothing in it can change

    def __repr__(self) -> str:
        return f"<Results: {brief.headline(self)}>"

    def __str__(self) -> str:
        return brief.as_text(self)

    def __rich_repr__(self) -> Iterable[Any]:
        yield brief.headline(self)

    def _repr_html_(self) -> str:
        return brief.as_html(self)


def _formats(given: object) -> list[str]:
    from ..writing import WRITERS, chosen_formats

    listing = None if given is None else ",".join(names_of(given, "formats"))
    try:
        names = chosen_formats(listing)
    except InputError:
        names = []
    if not names:
        raise refusal("formats", listing, f"Choose from {', '.join(sorted(WRITERS))}.")
    return names


def _with_copied_files(inputs: Inputs, formats: Sequence[str]) -> Inputs:
    """Only the files that are written back must still be as they were. A script may have rewritten its project file."""
    suffixes = tuple(suffix for name in ("ifc", "dxf") if name in formats for suffix in (f".{name}", f".{name}zip"))
    return replace(inputs, fingerprints=tuple(x for x in inputs.fingerprints if x.name.lower().endswith(suffixes)))
