"""Reading a ground-motion record. Its content tells its format, whatever its name."""

import re
import unicodedata
from dataclasses import replace
from pathlib import Path

import numpy as np

from bim_bridge.model import LONGEST_STEP, InputError, Motion, Problem
from bim_bridge_adapters.text import file_text
from .columns import read_columns
from .headed import is_knet, is_peer, read_knet, read_peer
from .words import RecordError

_LARGEST_FILE = 100_000_000
_FEWEST_SAMPLES = 20
_SHORTEST_STEP = 1e-4
_NAMED_VERTICAL = re.compile(r"[-_.](?:UP|DWN|UD[12]?)(?:\.\w+)?$", re.IGNORECASE)


def read_motion(path: Path) -> Motion:
    try:
        lines = _lines(path)
        read = read_knet if is_knet(lines) else read_peer if is_peer(lines) else read_columns
        return _plausible(read(path.name, lines))
    except RecordError as error:
        raise InputError(Problem(path.name, error.cause, error.remedy, error.place)) from None


def _lines(path: Path) -> list[str]:
    if path.stat().st_size > _LARGEST_FILE:
        raise RecordError("this is too large to be one record", "Give the record of one earthquake.")
    try:
        text = file_text(path.read_bytes())
    except UnicodeError:
        raise RecordError("this is not a text file", "Save the record as text or CSV.") from None
    return re.sub("[−–]", "-", unicodedata.normalize("NFKC", text)).split("\n")


def _plausible(motion: Motion) -> Motion:
    if motion.columns.shape[1] < _FEWEST_SAMPLES:
        raise RecordError(f"there are only {motion.columns.shape[1]} samples", "Give the whole record.")
    if not np.isfinite(motion.columns).all():
        raise RecordError("a number is too large to be meant", "Check the file.")
    if motion.step is not None and not _SHORTEST_STEP <= motion.step <= LONGEST_STEP * (1 + 1e-9):
        remedy = f"Give times in seconds, from {_SHORTEST_STEP} to {LONGEST_STEP} s apart."
        raise RecordError(f"the samples are {motion.step:g} s apart", remedy)
    if _NAMED_VERTICAL.search(motion.file):
        return replace(
            motion, notes=(*motion.notes, "its name is that of a vertical component, but it is used as horizontal")
        )
    return motion
