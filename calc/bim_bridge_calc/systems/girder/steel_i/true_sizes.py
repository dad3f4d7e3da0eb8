"""``true_sizes``: the few sizes that a model with rounded coordinates neither shows nor states."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal

from bim_bridge.model import Dim, Missing, Plate, Recognition, as_toml, counted, is_among
from bim_bridge.model.girder import BearingStiffener, GirderBridge, Line, Segment
from bim_bridge.model.girder.bridge import TrueSizes
from bim_bridge_calc.systems import Merger, agree, edited, value_at

_PLATES = ("top_flange", "web", "bottom_flange")
_STIFFENERS = ("stiffeners", "bearing_stiffeners")
_THICKNESSES = (
    "Its thickness in each of the model's segments. These are as measured, and in doubt: put in the designer's."
)
_SIZE = "The size of those that the model shows. This is as measured, and in doubt: put in the designer's."
_ON_SOME = (
    "The model shows pairs on only some girders. This is their size as measured, and in doubt: put in the designer's."
)


def with_true_sizes(measured: GirderBridge, typed: GirderBridge, merger: Merger) -> GirderBridge:
    """The measured bridge with the designer's sizes. One that the model does not bear out is a finding."""
    if typed.true_sizes is None and not any(line.true_sizes for line in typed.lines):
        return measured
    if not measured.lines:
        changes = _changes(measured.line("G1"), typed, None, merger)
        return measured.model_copy(update=changes)
    lines = (line.model_copy(update=_changes(line, typed, line.girders[0], merger)) for line in measured.lines)
    return measured.model_copy(update={"lines": tuple(lines)})


def _changes(line: Line, typed: GirderBridge, name: str | None, merger: Merger) -> dict[str, Any]:
    sizes = typed.line(name or "G1").true_sizes or TrueSizes()

    def resized(plate: Plate | None, given: dict[str, float], key: str, within: str) -> Plate | None:
        """``key`` is that of the plate, and ``within`` that of ``true_sizes``."""
        is_assumed = is_among(f"true_sizes.{within}", typed.assumed) or ("lines" in typed.assumed and typed.lines)
        origin: Literal["project", "assumed"] = "assumed" if is_assumed else "project"
        for size, value in given.items() if plate else ():
            shown = getattr(plate, size)
            if not agree(shown, value, Dim.LENGTH, merger.slack(shown, (*key.split("."), size), name)):
                merger.contradict(f"true_sizes.{within}", name, shown, value, Dim.LENGTH)
            merger.settled[name, f"{key}.{size}", value] = origin, f"true_sizes.{within}"
        return plate and plate.model_copy(update=given)

    segments = line.segments or ()
    for key in _PLATES:
        if (given := getattr(sizes, key)) is None:
            continue
        if not segments or len(given) not in (1, len(segments)):
            shown, count = counted(len(segments), "segment"), counted(len(given), "value")
            merger.contradict(f"true_sizes.{key}", name, shown, count, Dim.NONE)
            continue
        segments = tuple(
            edited(each, {key: resized(getattr(each, key), {"thickness": value}, f"segments.{key}", key)})
            for each, value in zip(segments, given * len(segments), strict=False)
        )
    changes: dict[str, Any] = {"segments": segments or None}
    for key in _STIFFENERS:
        if plate := getattr(sizes, key):
            both = {"width": plate.width, "thickness": plate.thickness}
            items = getattr(line, key) or ()
            changes[key] = (
                tuple(edited(x, {"plate": resized(x.plate, both, f"{key}.plate", key)}) for x in items) or None
            )
    return changes


def size_questions(bridge: GirderBridge, found: Recognition[GirderBridge]) -> Iterator[Missing]:
    """Where the model states its widths and its girders change alike, only thicknesses are asked for."""
    names = found.structure.girder_names
    shown, known = [found.structure.line(name) for name in names], [bridge.line(name) for name in names]
    if not (found.tolerance and shown) or len({len(line.segments or ()) for line in shown}) > 1:
        return
    if not all(_is_stated(line, key, "width", found) for line in shown for key in _PLATES):
        return
    for key in _PLATES:
        if any(getattr(each, key) is None for line in known for each in line.segments or ()):
            yield Missing(f"true_sizes.{key}", as_toml(_thicknesses(shown, key), Dim.LENGTH), _THICKNESSES, False)
    for key in _STIFFENERS:
        plates = [each.plate for line in shown for each in getattr(line, key) or () if each.plate]
        if not any(each.plate is None for line in known for each in getattr(line, key) or ()) or not plates:
            continue
        middle = Plate(width=_middle([x.width for x in plates]), thickness=_middle([x.thickness for x in plates]))
        sizes = [(x.width, x.thickness) for x in plates]
        if not all(agree(each, (middle.width, middle.thickness), Dim.LENGTH, found.tolerance) for each in sizes):
            continue
        if key == "bearing_stiffeners" and any(line.bearing_stiffeners is None for line in known):
            example = (BearingStiffener(plate=middle.model_copy(update={"steel": plates[0].steel})),)
            yield Missing(key, as_toml(example), _ON_SOME, typical=False)
        else:
            yield Missing(f"true_sizes.{key}", as_toml(middle), _SIZE, typical=False)


def _is_stated(line: Line, key: str, size: str, found: Recognition[GirderBridge]) -> bool:
    values = (value_at(each, f"{key}.{size}") for each in line.segments or ())
    return all((line.girders[0], f"segments.{key}.{size}", value) in found.stated for value in values)


def _middle(values: Sequence[float]) -> float:
    return (min(values) + max(values)) / 2


def _thicknesses(lines: Sequence[Line], key: str) -> tuple[float, ...]:
    across: Iterator[tuple[Segment, ...]] = zip(*(line.segments or () for line in lines), strict=True)
    return tuple(_middle([getattr(each, key).thickness for each in alike]) for alike in across)
