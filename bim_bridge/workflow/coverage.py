"""Ties results to the things in the input files, and accounts for every one of them."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from operator import attrgetter

from bim_bridge.model import Axis, Claim, Element, Geometry, Ref, Region, copied, counted
from bim_bridge.model.results import AN_ASSEMBLY, Check, Coverage, ElementResult, Outcome, Rating
from bim_bridge.model.verdict import (
    element_status,
    governing_results,
    is_open,
    is_overload,
    joint_standing,
    may_be_main_member,
    nothing_checked,
    own_checks,
    severity,
)
from bim_bridge_calc.recognition.superstructure.notes import FAILS_WITH
from bim_bridge_calc.recognition.superstructure.plausibility import GIRDER_LIMITS
from .assembly import AssembledStructure

Sources = dict[Ref, Element | Region]

_MINOR_STEP = 1000.0
_SAME_FRAME = 100.0  # A typed station may be nearly this far from the measured one.
_CLAIMED_AS = attrgetter("role", "element", "checks", "location", "reason")
_NOUNS = {
    "IfcBearing": "bearings",
    "IfcColumn": "columns",
    "IfcFooting": "footings",
    "IfcPile": "piles",
    "IfcRailing": "railings",
    "IfcWall": "walls",
    "IfcWallStandardCase": "walls",
}


def sources_of(geometry: Geometry) -> Sources:
    regions = (region for sheet in (*geometry.sheets, *geometry.linked.values()) for region in sheet.regions)
    return {**{element.ref: element for element in geometry.elements}, **{region.ref: region for region in regions}}


def _speaks_for(claim: Claim, id: str, element: str | None, location: str | None) -> bool:
    if element is not None and claim.element not in (None, element):
        return False
    same_place = None in (claim.location, location) or f"{location} ".removeprefix("part of ").startswith(
        f"{claim.location} "
    )
    return same_place and id.startswith(claim.checks)


def with_guids(
    checks: Sequence[Check], claims: Sequence[Claim], sources: Sources, axes: Mapping[str, Axis] | None = None
) -> tuple[Check, ...]:
    """With ``axes``, the pieces at a row's station come first."""
    groups: dict[Claim, list[str]] = defaultdict(list)
    stretches: dict[str, tuple[float, float]] = {}
    for claim in claims:
        if not claim.minor and claim.checks and isinstance(source := sources[claim.ref], Element):
            groups[replace(claim, ref=Ref("", 0), station=None)].append(source.guid)
            if stretch := _at_station([claim], _SAME_FRAME) or stretch_of(
                source, (axes or {}).get(claim.element or "")
            ):
                stretches[source.guid] = stretch

    def is_elsewhere(guid: str, station: float | None) -> bool:
        return station is not None and guid in stretches and not stretches[guid][0] <= station <= stretches[guid][1]

    def guids(check: Check) -> tuple[str, ...]:
        matching = (
            group for claim, group in groups.items() if _speaks_for(claim, check.id, check.element, check.location)
        )
        found = dict.fromkeys(guid for group in matching for guid in group)
        return tuple(sorted(found, key=lambda guid: is_elsewhere(guid, check.station)))

    return tuple(check.model_copy(update={"guids": guids(check)}) for check in checks)


def subjects_of(
    item: AssembledStructure, claims: Sequence[Claim], outcome: Outcome, sources: Sources, reasons: Sequence[str]
) -> Iterator[ElementResult]:
    """One subject for each element of a model, even one with both girder and slab; on a sheet, one a claim."""
    held: dict[tuple[Ref, str | None], list[Claim]] = defaultdict(list)
    for claim in claims:
        held[claim.ref, None if isinstance(sources[claim.ref], Element) else claim.element].append(claim)
    known: dict[tuple[object, ...], tuple[ElementResult, dict[object, ElementResult]]] = {}
    axes = true_axes(item)

    @cache
    def beginning_with(prefixes: tuple[str, ...]) -> list[Check]:
        return [row for row in outcome.checks if row.id.startswith(prefixes)]

    for (ref, _), own in held.items():
        key, source = tuple(map(_CLAIMED_AS, own)), sources[ref]
        if key not in known:
            known[key] = _subject(item, own, outcome, beginning_with, sources, reasons), {}
        whole, pieces = known[key]
        stretch = _at_station(own) or _own_stretch(whole, source, axes, own)
        if stretch not in pieces:
            pieces[stretch] = _piece(whole, stretch, own[0], reasons)
        yield copied(pieces[stretch], ref=ref, source=source)


def _at_station(claims: Sequence[Claim], slack: float = 0.0) -> tuple[float, float] | None:
    """Where all that a thing is claimed as lies at one station of one element."""
    if (at := claims[0].station) is None:
        return None
    is_one = all((claim.element, claim.station) == (claims[0].element, at) for claim in claims)
    return (at - slack, at + slack) if is_one else None


def _own_stretch(
    whole: ElementResult, source: Element | Region, axes: Mapping[str, Axis], claims: Sequence[Claim]
) -> tuple[float, float] | None:
    """Studs and bolts come in thousands, so they share their member's result or, if it fails, that of a whole step."""
    if not whole.checks or ((minor := all(claim.minor for claim in claims)) and whole.status != "fail"):
        return None
    stretch = stretch_of(source, axes.get(whole.element or ""))
    if stretch and minor:
        return math.floor(stretch[0] / _MINOR_STEP) * _MINOR_STEP, math.ceil(stretch[1] / _MINOR_STEP) * _MINOR_STEP
    return stretch


def _piece(
    whole: ElementResult, stretch: tuple[float, float] | None, claim: Claim, reasons: Sequence[str]
) -> ElementResult:
    piece = replace(whole, stretch=stretch)
    if stretch is None or whole.status != "fail":
        return piece
    checks = own_checks(piece)
    status = element_status(checks, piece.ratings, incomplete=bool(reasons))
    return replace(
        piece, status=status, reason=None if status == "pass" else _reason(claim, checks, piece.ratings, reasons)
    )


def true_axes(item: AssembledStructure) -> Mapping[str, Axis]:
    """The axes of the model's members; none if other spans were typed, as the stations are then not the model's."""
    return {} if any(row.key.startswith("spans") for row in item.findings) else item.found.axes


def stretch_of(source: Element | Region, axis: Axis | None) -> tuple[float, float] | None:
    return axis.extent_of(source) if axis and isinstance(source, Element) and source.solids else None


def _subject(
    item: AssembledStructure,
    claims: list[Claim],
    outcome: Outcome,
    beginning_with: Callable[[tuple[str, ...]], list[Check]],
    sources: Sources,
    reasons: Sequence[str],
) -> ElementResult:
    main = max(claims, key=lambda claim: (bool(claim.checks), claim.element in item.found.axes))
    shared = [
        replace(claim, checks=FAILS_WITH[claim.role], element=None if claim.element == "Deck" else claim.element)
        for claim in claims
        if claim.checks and claim.role in FAILS_WITH
    ]
    prefixes = tuple(prefix for claim in claims + shared for prefix in claim.checks)
    checks = [
        row
        for row in beginning_with(prefixes)
        if any(_speaks_for(c, row.id, row.element, row.location) for c in claims + shared * (row.status == "fail"))
    ]
    ratings = [row for row in outcome.ratings if any(_speaks_for(c, row.check, row.element, None) for c in claims)]
    if item.found.not_covered and main.checks:
        checks = list(outcome.checks)
    status = element_status(checks, ratings, incomplete=bool(reasons))
    return ElementResult(
        ref=main.ref,
        source=sources[main.ref],
        structure=item.name,
        element=main.element,
        role=main.role,
        status=status,
        checks=tuple(sorted(checks, key=severity)),
        ratings=tuple(ratings),
        reason=None if status == "pass" else _reason(main, checks, ratings, reasons),
        incomplete=bool(reasons),
        axis=item.found.axes.get(main.element or ""),
        location=main.location,
    )


def _reason(claim: Claim, checks: Sequence[Check], ratings: Sequence[Rating], reasons: Sequence[str]) -> str:
    if not checks and not ratings:
        return claim.reason or f"no check applies to this {claim.role}"
    if nothing_checked(checks, ratings):
        return "; ".join(dict.fromkeys(check.excluded or check.reason or "" for check in checks))
    groups = {
        "fails": [check.id for check in checks if check.status == "fail"]
        + [rating.vehicle for rating in ratings if is_overload(rating)],
        "not checked": [check.id for check in checks if is_open(check)],
        "proposed": [check.id.partition(".")[0] for check in checks if check.status == "proposed"],
    }
    return "; ".join([*(f"{word}: {', '.join(dict.fromkeys(ids))}" for word, ids in groups.items() if ids), *reasons])


def coverage_of(sources: Sources, subjects: Sequence[ElementResult]) -> tuple[Coverage, ...]:
    claimed: dict[Ref, ElementResult] = {}
    shared: dict[Ref, list[ElementResult]] = {}
    for subject in subjects:
        if (first := claimed.setdefault(subject.ref, subject)) is not subject:
            shared.setdefault(subject.ref, [first]).append(subject)
    for ref, own in shared.items():
        claimed[ref] = replace(governing_results(own)[0], status=joint_standing(own))
    pairs = [(source, claimed.get(ref)) for ref, source in sources.items()]
    parents = {source.parent for source in sources.values() if isinstance(source, Element)}
    unchecked = (source for source, own in pairs if own is None or own.status == "not_checked")
    shapes = _shapes([source for source in unchecked if isinstance(source, Element)])
    blank = Coverage.model_construct(set(Coverage.model_fields), guid="", name="", status="not_checked")
    return tuple(_row(blank, source, own, parents, shapes) for source, own in pairs)


def _row(
    blank: Coverage,
    source: Element | Region,
    own: ElementResult | None,
    parents: set[Ref | None],
    shapes: Mapping[Element, str],
) -> Coverage:
    ref, status = source.ref, own.status if own else "not_checked"
    if isinstance(source, Element):
        return blank.varied(
            guid=source.guid,
            name=source.name,
            status=status,
            reason=own.reason if own and not source.unread else _why_unclaimed(source, is_assembly=ref in parents),
            file=ref.file,
            step_id=ref.id,
            kind=own.role if own else source.ifc_class,
            shape=shapes.get(source),
        )
    return blank.varied(
        guid=next(iter(source.handles), ""),
        name=f"section {ref.id + 1}",
        status=status,
        reason=own.reason if own else "not recognised as a section of any structure",
        file=ref.file,
        kind=own.role if own else "section",
    )


def _shapes(elements: Sequence[Element]) -> dict[Element, str]:
    if not elements:
        return {}
    from bim_bridge_adapters.ifc.earlier import shape_marks

    return shape_marks(elements)


def _why_unclaimed(element: Element, *, is_assembly: bool) -> str:
    if element.unread:
        return f"could not be read: {element.unread}"
    if not element.solids:
        return AN_ASSEMBLY if is_assembly else "has no solid shape"
    if element.ifc_class in _NOUNS:
        return f"{_NOUNS[element.ifc_class]} are not covered"
    if element.ifc_class.startswith("IfcReinforcing"):
        return "these bars lie in no part whose bars are read"
    return "not recognised as part of any structure that is covered"


def reading_gaps(geometry: Geometry, understood: Sequence[AssembledStructure]) -> Iterator[str]:
    """Why the files may hold more than was checked."""
    unread = [element for element in geometry.elements if element.unread and may_be_main_member(element)]
    if unread:
        names = ", ".join(element.name or f"#{element.ref.id}" for element in unread[:3]) + ", …" * (len(unread) > 3)
        yield f"{counted(len(unread), 'element')} that may be a main member could not be read ({names})"
    used = {claim.ref.file for item in understood for claim in item.found.claims}
    for sheet in geometry.sheets:
        if sheet.file not in used:
            yield f"nothing in {sheet.file} was recognised as a section of a structure"
    if geometry.models and not any(model.file in used for model in geometry.models):
        has_beams = any(element.ifc_class.startswith("IfcBeam") for element in geometry.elements)
        limits = f" ({GIRDER_LIMITS})" * has_beams
        yield f"no structure was recognised in {', '.join(model.file for model in geometry.models)}{limits}"
