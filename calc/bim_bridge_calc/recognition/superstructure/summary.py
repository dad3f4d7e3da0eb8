"""A bridge's entry in ``inspect --json``."""

import math
from collections.abc import Mapping, Sequence

from bim_bridge.model.girder import Segment
from .supports import Spans

STEEL_I = "steel I girders"


def summarise(
    form: str,
    *,
    girders: int | None = None,
    spacing: Sequence[float] | None = None,
    spans: Spans | None = None,
    curved: bool = False,
    deck_thickness: float | None = None,
    segments: Mapping[str, Sequence[Segment]] | None = None,
) -> dict[str, object]:
    """``form`` says what the main members are. Whatever cannot be measured is None."""
    return {
        "form": form,
        "start": list(spans.start) if spans else None,
        "girders": girders,
        "spacing": None if spacing is None else list(spacing),
        "spans": list(spans.lengths) if spans else None,
        "span_basis": spans.basis if spans else None,
        "skew_deg": [round(math.degrees(skew), 3) for skew in spans.skews] if spans else None,
        "curved": curved,
        "deck_thickness": deck_thickness,
        "segments": {name: _segments(own) for name, own in (segments or {}).items()},
    }


def _segments(segments: Sequence[Segment]) -> list[dict[str, object]]:
    rows, start = [], 0.0
    for segment in segments:
        plates = {"top_flange": segment.top_flange, "web": segment.web, "bottom_flange": segment.bottom_flange}
        sizes = {name: [plate.width, plate.thickness] for name, plate in plates.items() if plate}
        varying = segment.model_dump(include={"end_web_depth", "soffit"}, exclude_none=True)
        rows.append({"from": start, "to": segment.to, **sizes, **varying})
        start = segment.to
    return rows
