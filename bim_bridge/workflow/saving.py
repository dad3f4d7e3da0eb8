"""Puts files on the disk whole or not at all. Which files may be replaced is for ``ownership`` to say."""

import contextlib
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from bim_bridge.model import InputError, Problem

_DRAFT = re.compile(r"\..+\.\d+\.\d+\.part")


def save(
    folder: Path, files: Mapping[str, bytes], *, spare: Iterable[Path] = (), remove: Sequence[Path] = ()
) -> list[Path]:
    """Write every file beside its place; only then delete ``remove``, and move the files in, in order.

    None of ``spare`` is overwritten.
    """
    targets = [folder / name for name in files]
    drafts = [target.with_name(f".{target.name[:100]}.{os.getpid()}.{at}.part") for at, target in enumerate(targets)]
    try:
        require_spared(targets, list(spare))
        for path in filter(Path.exists, (*targets, *remove)):
            path.open("r+b").close()  # fails now, not halfway, if a viewer has locked it
        for parent in {target.parent for target in targets}:
            clear_drafts(parent)
        for draft, content in zip(drafts, files.values(), strict=True):
            draft.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(content)
        for path in remove:
            path.unlink(missing_ok=True)
        for draft, target, content in zip(drafts, targets, files.values(), strict=True):
            if not draft.exists():  # another run in this folder took it for that of a killed run
                draft.write_bytes(content)
            draft.replace(target)
    except OSError as error:
        raise unwritable(error, folder) from None
    finally:
        for draft in drafts:
            with contextlib.suppress(OSError):
                draft.unlink()
    return targets


def require_spared(targets: Iterable[Path], inputs: Sequence[Path]) -> None:
    for target in targets:
        if is_one_of(target, inputs):
            raise InputError(Problem(str(target), "this input would be overwritten", "Choose another --out."))


def is_one_of(path: Path, others: Iterable[Path]) -> bool:
    """Whether it is the same file, under whatever name."""
    return path.exists() and any(other.exists() and path.samefile(other) for other in others)


def unwritable(error: OSError, folder: Path) -> InputError:
    remedy = "Close any program that has the file open, free some disk space, or choose another place."
    return InputError(Problem(str(error.filename or folder), f"cannot be written: {error.strerror}", remedy))


def clear_drafts(folder: Path) -> None:
    """Deletes the half-written files that a killed run left."""
    for path in folder.glob(".*.part"):
        if _DRAFT.fullmatch(path.name):
            with contextlib.suppress(OSError):
                path.unlink()
