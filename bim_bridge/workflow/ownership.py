"""Which files of a folder a command may replace or delete: those that it wrote, and that nobody has changed since.

Each output folder keeps a record of what was written there, by hash. A file that is not on record, as none of
release 0.1.0 is, is judged by its content.
"""

import contextlib
import errno
import hashlib
import os
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from pydantic import TypeAdapter, ValidationError

from bim_bridge.model import InputError, Problem
from .reading import sha256
from .saving import clear_drafts, is_one_of, require_spared, save, unwritable
from .signatures import is_our_output

RECORD = ".bim-bridge-record"
FINDINGS = "findings.bcf"
"""This file holds people's comments, so its writer merges it, and it is never deleted."""
BATCH_RECORD = "batch-record.json"
RESULTS = (
    "results.json", "results.xlsx", FINDINGS, "junit.xml", "report.html", "report.pdf", "details.dxf",
    "*.checked.ifc", "*.annotated.dxf", "figures/*.svg", "histories/*.csv", BATCH_RECORD,
)  # fmt: skip
"""The outputs that speak for one run, and are stale after another."""
SOURCES = ("project.toml", "model.ifc", "section.dxf")
"""The outputs that are a bridge, and not a statement about one."""
_FOLDERS = (".", "figures", "histories")
_MOVE_IT = "Move it away, delete it, or write to another place."


@dataclass(frozen=True)
class Entry:
    name: str
    sha256: str
    run: str = ""
    """Outputs of the same results have the same."""
    brief: tuple[str, ...] = ()
    """Designs that share one of these marks are of the same bridge."""


_ENTRIES = TypeAdapter(list[Entry])


@dataclass(frozen=True)
class Saved:
    written: list[Path]
    removed: list[Path]
    """Outputs of other results."""
    left: list[Path]
    """Files that are named like outputs and are not of these results, but are not ours to delete."""


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class OutputFolder:
    """``brief`` marks the bridge that is being designed. ``adopted`` names files that the caller knows to be ours."""

    def __init__(
        self, path: Path, inputs: Iterable[Path] = (), *, brief: Sequence[str] = (), adopted: Collection[str] = ()
    ) -> None:
        self.path, self._inputs, self._brief, self._adopted = path, list(inputs), tuple(brief), adopted
        self._entries: list[Entry] = []
        with contextlib.suppress(OSError, ValidationError):
            self._entries = _ENTRIES.validate_json((path / RECORD).read_bytes())

    def require_free(self, names: Iterable[str]) -> None:
        """Raises InputError, naming each of these files that exists and may not be replaced."""
        targets = {name: self.path / name for name in names}
        nearest = next(filter(os.path.exists, (self.path, *self.path.absolute().parents)), None)
        if nearest and not nearest.is_dir():
            raise InputError(Problem(str(self.path), f"cannot be written: {nearest} is a file", "Name a folder."))
        if nearest and not os.access(nearest, os.W_OK | os.X_OK):
            raise unwritable(OSError(errno.EACCES, os.strerror(errno.EACCES)), self.path)
        try:
            require_spared(targets.values(), self._inputs)
            causes = {path: self._objection(name) for name, path in targets.items() if os.path.lexists(path)}
        except OSError as error:
            raise unwritable(error, self.path) from None
        if problems := [Problem(str(path), cause, _MOVE_IT) for path, cause in causes.items() if cause]:
            raise InputError(*problems)

    def write(self, files: Mapping[str, bytes], *, run: str | None = None) -> Saved:
        """Files that state the results of a ``run`` take the place of all our outputs of other results."""
        self.require_free(name for name, content in files.items() if not _holds(self.path / name, content))
        others = [] if run is None else self._of_other_runs(run, but=files)
        stale = self._removable(others)
        kept = [entry for entry in self._entries if os.path.lexists(self.path / entry.name)]
        fresh = [Entry(name, digest(content), run or "", self._brief) for name, content in files.items()]
        if not (files or stale):
            self._clear_drafts()
            return Saved([], [], [self.path / name for name in others])
        # The record covers both old and new while files are moved in, so that a run killed there locks nobody out.
        meanwhile = {RECORD: _record_of([*kept, *fresh]), **files}
        written = save(self.path, meanwhile, spare=self._inputs, remove=[self.path / name for name in stale])[1:]
        self._settle([*(entry for entry in kept if entry.name not in (*files, *stale)), *fresh])
        left = [self.path / name for name in others if name not in stale]
        return Saved(written, [self.path / name for name in stale], left)

    def hand_over(self, files: Mapping[str, bytes]) -> list[Path]:
        """Writes files that are the user's from the start: they go on no record, and replace only what is adopted."""
        for name, content in files.items():
            if os.path.lexists(path := self.path / name) and name not in self._adopted and not _holds(path, content):
                raise InputError(Problem(str(path), "this file exists already, with other content", _MOVE_IT))
        return save(self.path, files, spare=self._inputs)

    def withdraw(self, patterns: Sequence[str] = RESULTS) -> list[Path]:
        """Deletes our outputs, as they no longer speak for anything. Gives the files so named that stay."""
        names = self._named(patterns)
        for name in self._removable(names):
            with contextlib.suppress(OSError):
                (self.path / name).unlink()
        with contextlib.suppress(InputError, OSError):
            self._settle([entry for entry in self._entries if os.path.lexists(self.path / entry.name)])
        return [self.path / name for name in names if os.path.lexists(self.path / name)]

    def is_current(self, name: str, run: str) -> bool:
        """Whether the file is as a run with these results wrote it."""
        return any(entry.run == run for entry in self._matching(name))

    def is_recorded(self, name: str) -> bool:
        return any(entry.name == name for entry in self._entries)

    def _objection(self, name: str) -> str | None:
        path = self.path / name
        if path.is_symlink() or not path.is_file():
            return "this is a folder or a link, which would be replaced by a file"
        if name == FINDINGS or name in self._adopted:
            return None
        if not self.is_recorded(name):
            ours = is_our_output(path, self._inputs)
            return (
                None
                if ours
                else "this file would be replaced, and is not one that bim-bridge wrote and nobody has changed"
            )
        if not (entries := self._matching(name)):
            return "this file was changed after bim-bridge wrote it, and the changes would be lost"
        if name in SOURCES and not any(set(entry.brief) & set(self._brief) for entry in entries):
            return "this file would be replaced, and belongs to the design of another bridge"
        return None

    def _matching(self, name: str) -> list[Entry]:
        entries, path = [entry for entry in self._entries if entry.name == name], self.path / name
        with contextlib.suppress(OSError):
            found = sha256(path) if entries and path.is_file() else None
            return [entry for entry in entries if entry.sha256 == found]
        return []

    def _named(self, patterns: Sequence[str]) -> list[str]:
        paths = (path for pattern in patterns for path in self.path.glob(pattern))
        return sorted(path.relative_to(self.path).as_posix() for path in paths if not is_one_of(path, self._inputs))

    def _of_other_runs(self, run: str, but: Collection[str]) -> list[str]:
        return [name for name in self._named(RESULTS) if name not in but and not self.is_current(name, run)]

    def _removable(self, names: Iterable[str]) -> list[str]:
        """Where results are on record, a look-alike that is not is a copy that the user made."""
        on_record = any(_is_result(entry.name) for entry in self._entries)

        def ours() -> Iterator[str]:
            for name in names:
                with contextlib.suppress(OSError):
                    if name != FINDINGS and (self.is_recorded(name) or not on_record) and not self._objection(name):
                        yield name

        return list(ours())

    def _settle(self, entries: list[Entry]) -> None:
        self._entries = entries
        if entries:
            save(self.path, {RECORD: _record_of(entries)})
        else:
            (self.path / RECORD).unlink(missing_ok=True)
        self._clear_drafts()

    def _clear_drafts(self) -> None:
        for name in _FOLDERS:
            clear_drafts(self.path / name)


def _holds(path: Path, content: bytes) -> bool:
    """Nothing is lost where a file already holds just what is to be written."""
    with contextlib.suppress(OSError):
        return path.is_file() and not path.is_symlink() and sha256(path) == digest(content)
    return False


def _is_result(name: str) -> bool:
    return any(PurePosixPath(name).match(pattern) for pattern in RESULTS)


def _record_of(entries: Iterable[Entry]) -> bytes:
    return _ENTRIES.dump_json(sorted(entries, key=lambda entry: entry.name), indent=1, exclude_defaults=True) + b"\n"
