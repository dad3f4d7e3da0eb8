"""A design that release 0.1.0 wrote. It has no record, so only its content can say whose it is."""

import math
import re
from pathlib import Path

from bim_bridge.model import InputError, leaves
from bim_bridge.model.girder import GirderBridge
from .assembly import assemble_structures
from .options import Options
from .ownership import SOURCES, OutputFolder
from .reading import Inputs, read_inputs
from .signatures import is_authored, is_our_output

_KEPT_BY_A_DESIGN = ("name", "code", "spans", "roadway", "steel", "traffic", "loads", "wind", "strength")
_PREAMBLE = "# What the checks need"
_SAME = 1e-3  # The relative tolerance, to allow for the rounding of what is written and of what is measured.


def is_design_of(folder: Path, inputs: Inputs, options: Options) -> bool:
    """Whether the folder holds such a design, which shows no sign of editing and agrees with these inputs."""
    project, model, section = (folder / name for name in SOURCES)
    try:
        if OutputFolder(folder).is_recorded(project.name) or not all(
            path.is_file() for path in (project, model, section, folder / "details.dxf")
        ):
            return False
        text = project.read_text(encoding="utf-8", errors="replace")
        commented = not text.startswith(_PREAMBLE) and re.search(r"(?m)^#(?!# )|^[^#\n]*[\"\]\w] +# ", text)
        if commented or not (is_authored(model, section) and is_our_output(folder / "details.dxf")):
            return False
        earlier = read_inputs([project], Options())
        old, new = _givens(earlier, Options()), _givens(inputs, options)
    except (InputError, OSError):
        return False
    alike = earlier.project.title == inputs.project.title and ("spans",) in old and ("spans",) in new
    return alike and all(_agree(old[key], new[key]) for key in old.keys() & new.keys())


def backups(folder: Path, files: dict[str, bytes]) -> dict[str, bytes]:
    """An edit in a text editor may leave no sign, so each file that is to change is kept under another name."""
    earlier = {name: (folder / name).read_bytes() for name in SOURCES}
    return {f"{name}.bak": content for name, content in earlier.items() if content != files[name]}


def _givens(inputs: Inputs, options: Options) -> dict[tuple[str | int, ...], object]:
    bridges = [
        item.structure for item in assemble_structures(inputs, options) if isinstance(item.structure, GirderBridge)
    ]
    return {
        tuple(leaf.path): leaf.value
        for bridge in bridges[:1]
        for leaf in leaves(bridge)
        if leaf.path[leaf.path[0] == "deck"] in _KEPT_BY_A_DESIGN
    }


def _agree(old: object, new: object) -> bool:
    if isinstance(old, tuple) and isinstance(new, tuple):
        return len(old) == len(new) and all(map(_agree, old, new))
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=_SAME)
    return old == new
