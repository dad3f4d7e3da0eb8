"""The pier frame of a model."""

import math
import re
from collections.abc import Iterator, Sequence

import numpy as np
from pydantic import ValidationError

from bim_bridge.model import Axis, Claim, Element, Geometry, Recognition, is_reinforcement
from bim_bridge.model.pier import Pier, PierFrame, Pipes
from bim_bridge_calc.recognition import SAME_SIZE, Frame, Scene, is_built
from bim_bridge_calc.recognition.bar_index import BarIndex
from bim_bridge_calc.systems import fill
from ..layout import piers_of
from .columns import Shaft, heading_of, section_of, shafts_in
from .deck import Deck, deck_over
from .sections import SMALLEST_PIPE, UnreadableError

_OUT_OF_LINE = 300.0  # Piers further off one line than this are not of one plane frame.
_NEAREST_PIERS = 8000.0  # Closer shafts are the columns of one pier.
_EMBEDDED = 2000.0  # A pipe within a shaft for less than this length is a duct or an anchor.
_DEEPEST_BEARING = 1000.0  # A deck further above a pier does not rest on it.
_NAME = re.compile(r"\bP\d{1,3}\b")


def frame_in_models(geometry: Geometry, typed: PierFrame | None) -> Recognition[PierFrame] | None:
    elements = [element for element in geometry.elements if element.solids and not is_reinforcement(element)]
    if typed is None and not _something_is_embedded([each for each in elements if each.ref not in geometry.claimed]):
        return None
    scene = Scene(elements)
    boxes = (shaft.bounds for shaft in shafts_in(scene))
    if bars := BarIndex(filter(is_reinforcement, geometry.elements)).reaching(boxes):
        scene = Scene([*elements, *bars])
    shafts = [shaft for shaft in shafts_in(scene) if shaft.lifts[0].element.ref not in geometry.claimed]
    if any(not _is_wall(shaft) for shaft in shafts):
        shafts = [shaft for shaft in shafts if not _is_wall(shaft)]
    if not shafts or (typed is None and not any(shaft.is_composite for shaft in shafts)):
        return None
    heading = heading_of(shafts, [line for model in geometry.models for line in model.alignments])
    shafts.sort(key=lambda shaft: shaft.centre @ (math.cos(heading), math.sin(heading), 0))
    try:
        return _read(shafts, scene, Frame(shafts[0].centre * (1, 1, 0), heading), typed, geometry)
    except UnreadableError as error:
        reason = str(error)
    except ValidationError:
        reason = "its sizes are not those of a bridge"
    refs = dict.fromkeys(lift.element.ref for shaft in shafts for lift in shaft.lifts)
    if typed and any(pier.depth or pier.section for pier in piers_of(typed)):
        claims = tuple(Claim(ref, "pier", checks=(), reason=reason) for ref in refs)
        return Recognition(
            PierFrame(), claims, gaps=(f"the piers are checked as typed, and not as modelled: {reason}",)
        )
    return Recognition(PierFrame(), tuple(Claim(ref, "pier") for ref in refs), not_covered=(reason,))


def _something_is_embedded(elements: Sequence[Element]) -> bool:
    """A quick look for one upright solid inside another, which most models lack."""
    boxes = np.array(
        [each.bounds for element in elements if is_built(element) for each in element.solids if len(each.faces)]
    )
    sizes = np.diff(boxes.reshape(-1, 2, 3), axis=1)[:, 0]
    tall = boxes[(sizes[:, 2] >= _EMBEDDED) & (sizes[:, :2] >= SMALLEST_PIPE).all(axis=1)]
    for low, high in tall:
        inside = ((tall[:, 0, :2] > low[:2]) & (tall[:, 1, :2] < high[:2])).all(axis=1)
        if (np.minimum(tall[inside, 1, 2], high[2]) - np.maximum(tall[inside, 0, 2], low[2]) >= _EMBEDDED).any():
            return True
    return False


def _is_wall(shaft: Shaft) -> bool:
    """An abutment or a wing wall."""
    element = shaft.lifts[0].element
    named = re.search("abut|wing|widerlager|橋台", f"{element.name} {element.type_name}", re.IGNORECASE)
    return not shaft.is_composite and bool(named or element.ifc_class.startswith("IfcWall"))


def _names(shafts: Sequence[Shaft], typed: PierFrame | None) -> list[str]:
    """The project file's, else the model's if they are like P2, else by position."""
    if typed and typed.piers and len(typed.piers) == len(shafts) and all(pier.name for pier in typed.piers):
        given = [pier.name or "" for pier in typed.piers]
    else:
        given = []
    own = [match[0] for shaft in shafts if (match := _NAME.search(shaft.lifts[0].element.name))]
    if len(set(own)) == len(shafts) and (not given or set(own) == set(given)):
        return own
    return given or [f"P{number}" for number in range(1, len(shafts) + 1)]


def _read(
    shafts: Sequence[Shaft], scene: Scene, frame: Frame, typed: PierFrame | None, geometry: Geometry
) -> Recognition[PierFrame]:
    places = frame.local(np.array([shaft.centre for shaft in shafts]))
    if np.abs(places[:, 1]).max() > _OUT_OF_LINE or (np.diff(places[:, 0]) < _NEAREST_PIERS).any():
        raise UnreadableError("the piers are not single columns in one straight line")
    warnings: list[str] = []
    gaps: list[str] = []
    deck, names = deck_over(shafts, scene, frame, warnings), _names(shafts, typed)
    measured = deck.measured(warnings) if deck else None
    piers = []
    for shaft, name in zip(shafts, names, strict=True):
        own: list[str] = []
        try:
            piers.append(
                _pier(shaft, frame, deck if measured else None, warnings, own).model_copy(update={"name": name})
            )
        except UnreadableError as error:
            raise UnreadableError(f"{name}: {error}") from None
        gaps += [f"{name}: {gap}" for gap in own]
    if not measured:
        warnings.append("The axis of the deck is not known, so the model gives no pier its height.")
    spans = tuple(np.diff(deck.supports).round().tolist()) if deck else None
    claims = [claim for shaft, name in zip(shafts, names, strict=True) for claim in _claims(shaft, name)]
    reason = "the deck gives the frame its mass and stiffness, and is not itself checked"
    claims += [
        Claim(body.element.ref, "frame deck", checks=(), reason=reason) for body in (deck.bodies if deck else ())
    ]
    bases = {
        name: (*shaft.centre[:2].tolist(), float(shaft.bounds[0, 2])) for name, shaft in zip(names, shafts, strict=True)
    }
    return Recognition(
        PierFrame(spans=spans, deck=measured, piers=_with_none_where_no_pipes(piers)),
        claims=tuple(dict.fromkeys(claim for claim in claims if claim.ref not in geometry.claimed)),
        tolerance=max(SAME_SIZE, *(model.rounding for model in geometry.models)),
        uncertain_keys=("piers.pipes.thickness",) if any(model.rounding for model in geometry.models) else (),
        gaps=tuple(gaps),
        sources={name: shaft.lifts[0].element.guid for name, shaft in zip(names, shafts, strict=True)}
        | (dict.fromkeys(("deck", "spans"), deck.bodies[0].element.guid) if deck else {}),
        surveys=((frame, dict(zip(names, shafts, strict=True)), deck),),
        axes={name: Axis((x, y, z), (0.0, 0.0, 1.0)) for name, (x, y, z) in bases.items()},
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _with_none_where_no_pipes(piers: Sequence[Pier]) -> tuple[Pier, ...]:
    """A model that shows pipes at all shows which piers lack them, so that shared keys cannot lend them any."""
    none = Pipes(rows=(), rows_across=()) if any(pier.pipes for pier in piers) else None
    return tuple(pier.model_copy(update={"pipes": pier.pipes or none}) for pier in piers)


def _pier(shaft: Shaft, frame: Frame, deck: Deck | None, warnings: list[str], gaps: list[str]) -> Pier:
    base, top = shaft.bounds[:, 2].tolist()
    if deck is None:
        return section_of(shaft, frame, top, warnings, gaps)
    along = shaft.lifts[-1].box(frame)[:, 0]
    axis, soffit = deck.levels(float(along.mean()), float(np.ptp(along)) / 2 + 100)
    if soffit - top > _DEEPEST_BEARING:
        warnings.append("What stands between a pier and the deck, such as a cap, is taken as rigid and weightless.")
    top = min(top, soffit)
    heights = Pier(height=round(axis - base), rigid_length=round(axis - top))
    return fill(section_of(shaft, frame, top, warnings, gaps), heights)


def _claims(shaft: Shaft, name: str) -> Iterator[Claim]:
    yield from (Claim(body.element.ref, "pier", name) for body in shaft.lifts)
    yield from (Claim(body.element.ref, "pipe", name) for body in shaft.pipes)
    yield from (Claim(body.element.ref, "bar", name, minor=True) for body in shaft.bars)
