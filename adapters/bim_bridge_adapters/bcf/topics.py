"""What there is to say: one topic for each cause."""

import hashlib
import uuid
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import PurePath

from bim_bridge.model import Element, code_of, counted, format_factor, format_ratio, grouped, joined, listed, unnumbered
from bim_bridge.model.results import Check, ElementResult, ElementStatus, Finding, Rating, Results
from bim_bridge.model.revisions import Spot, known_again, row_key, wholly_passing
from bim_bridge.model.verdict import is_doubted, is_overload, may_be_main_member, own_checks, severity
from bim_bridge_adapters import remarks
from bim_bridge_adapters.places import largest_first

_NAMESPACE = uuid.UUID("6f1d8c0e-52b7-4a0b-9c55-0b1d6e2f7a34")
_MOST_LINES, _MOST_NAMED, TITLE_LENGTH = 12, 4, 200


@dataclass(frozen=True)
class Topic:
    structure: str
    cause: str
    status: ElementStatus
    title: str
    description: str
    rows: frozenset[str]
    """A token for each thing that must be settled before it closes."""
    numbers: str
    """A token that changes when its numbers do, in whatever units they are shown."""
    subjects: tuple[ElementResult, ...]
    """The elements to select."""
    places: tuple[tuple[str | None, float | None], ...]
    """Elements and stations, worst first."""
    details: tuple[ElementResult, ...] = ()
    """Parts of the subjects' elements, such as studs or splice plates, that its checks speak for more narrowly."""
    difference: Finding | None = None
    """The finding whose places it shows, in place of subjects."""
    spot: Spot | None = None

    @property
    def guid(self) -> str:
        return guid_of(self.structure, self.cause)


def guid_of(*names: object) -> str:
    return str(uuid.uuid5(_NAMESPACE, ascii(names)))


def token(*names: object) -> str:
    return hashlib.sha256(ascii(names).encode()).hexdigest()[:8]


def topics_of(results: Results) -> list[Topic]:
    """Failures, worst first; then legal loads that rate below 1; then open findings on values."""
    failures = sorted((check for check in results.checks if check.status == "fail"), key=severity)
    overloads = sorted(filter(is_overload, results.ratings), key=lambda rating: rating.factor)
    findings = [finding for finding in results.findings if not (finding.accepted or finding.is_difference)]
    return [
        *(_failure(rows, results) for rows in grouped(failures, lambda row: (row.structure, _cause(row.id)))),
        *(_overload(rows, results) for rows in grouped(overloads, lambda row: row.structure)),
        *(_finding(rows, results) for rows in grouped(findings, lambda row: (row.structure, _cause(row.key)))),
    ]


def settled_rows(results: Results) -> set[str]:
    """The tokens of all that this run shows to be in order. A pass of a structure in doubt shows nothing."""
    doubted = {row.name for row in results.structures if is_doubted(results, row.name)}
    passing = {token(*key) for key in wholly_passing(results.checks) if key.structure not in doubted}
    legal = [rating for rating in results.ratings if rating.level == "legal" and rating.structure not in doubted]
    rated = {_rating_token(rating) for rating in legal} - set(map(_rating_token, filter(is_overload, legal)))
    stated: list[tuple[str, str]] = [(row.structure, row.key) for row in results.inputs if row.origin != "assumed"]
    stated += [(finding.structure, finding.key) for finding in results.findings if finding.accepted]
    formats = _formats(results)
    return passing | rated | {each for name, key in stated for each in _key_tokens(name, key, formats[name])}


def _cause(id: str) -> str:
    return ".".join(unnumbered(id).split(".")[:2])


def _failure(checks: Sequence[Check], results: Results) -> Topic:
    worst, units = checks[0], results.units
    ids = {check.id for check in checks}
    name, others = remarks.name_of(worst), f", with {counted(len(ids) - 1, 'related check')}" * (len(ids) > 1)
    lines = [
        f"- {joined(*(check.element for check in group), remarks.place_of(group[0], units)) or worst.structure}: "
        + f"{remarks.name_of(group[0])}, " * (len(ids) > 1)
        + remarks.numbers_of(group[0], units)
        + (f" ({basis})" if (basis := remarks.basis_of(group[0])) else "")
        + (f"; over 1 at {extent}" if (extent := remarks.failing_of(group[0], units)) else "")
        for group in remarks.alike(checks)
    ]
    cured = [check for check in checks if remarks.remedy_of(check, units)]
    notes = [
        *_assumptions(checks),
        *(
            f"Remedy for {group[0].id} ({_named(group, results)}): {remarks.remedy_of(group[0], units)}"
            for group in grouped(cured, lambda check: (check.id, remarks.remedy_of(check, units)))
        ),
        *dict.fromkeys(f"Note: {check.reason}" for check in checks if check.reason),
        *dict.fromkeys(f"Caution: {caution}" for check in checks for caution in check.cautions),
    ]
    guids, keys = {guid for check in checks for guid in check.guids}, set(map(row_key, checks))
    pieces = [each for each, element in _modelled(results, worst.structure) if element.guid in guids]
    failing = [each for each in pieces if any(r.status == "fail" and row_key(r) in keys for r in own_checks(each))]
    ratio = format_ratio(worst.ratio or 0) + remarks.if_assumed(worst)
    return Topic(
        structure=worst.structure,
        cause=_cause(worst.id),
        status="fail",
        title=f"{name} fails, ratio {ratio}{others}: {_named(checks, results)}"[:TITLE_LENGTH],
        description=described(
            f"{name} fails{others}, in {counted(len(checks), 'place')}.", lines, notes, worst.structure, results
        ),
        rows=frozenset(token(*row_key(check)) for check in checks),
        numbers=token(sorted((token(*row_key(check)), format_ratio(check.ratio or 0)) for check in checks)),
        subjects=tuple(failing or pieces),
        places=tuple((check.element, check.station) for check in checks),
        details=_details(checks, results),
    )


def _assumptions(rows: Sequence[Check | Rating]) -> list[str]:
    keys = remarks.assumptions_of(rows, _MOST_LINES)
    return [f"This rests on assumed values, the most direct first: {keys}."] * bool(keys)


def _details(checks: Sequence[Check], results: Results) -> tuple[ElementResult, ...]:
    """The parts that have one of these checks, less each element's main parts, which have the most."""
    subjects = [subject for subject, _ in _modelled(results, checks[0].structure)]
    most = {each.element: len(each.checks) for each in sorted(subjects, key=lambda each: len(each.checks))}
    wanted = set(map(row_key, checks))
    lists = {id(each.checks): each.checks for each in subjects}
    having = {number for number, rows in lists.items() if not wanted.isdisjoint(map(row_key, rows))}
    return tuple(each for each in subjects if id(each.checks) in having and len(each.checks) < most[each.element])


def _rating_token(rating: Rating) -> str:
    return token(rating.structure, rating.vehicle, rating.level)


def _overload(ratings: Sequence[Rating], results: Results) -> Topic:
    least = [group[0] for group in grouped(ratings, lambda rating: rating.vehicle)]
    worst = least[0]
    lines = [f"- {remarks.rating_of(rating, results.units)}" for rating in least]
    notes = [*_assumptions(least), *dict.fromkeys(f"Caution: {text}" for rating in least for text in rating.cautions)]
    members = {None, *(rating.element for rating in least)}
    factor = format_factor(worst.factor) + remarks.if_assumed(worst)
    title = f"Legal loads rate below 1, least {factor}: {_named(least, results)}"
    return Topic(
        structure=worst.structure,
        cause="rating",
        status="fail",
        title=title[:TITLE_LENGTH],
        description=described(
            "These legal loads have a rating factor below 1.", lines, notes, worst.structure, results
        ),
        rows=frozenset(map(_rating_token, least)),
        numbers=token(sorted((rating.vehicle, format_factor(rating.factor)) for rating in least)),
        subjects=tuple(s for s, _ in _modelled(results, worst.structure) if s.ratings and s.element in members),
        places=tuple((rating.element, rating.station) for rating in least),
    )


def _formats(results: Results) -> dict[str, set[str]]:
    """The kinds of file that each structure was read from."""
    formats = defaultdict(set)
    for structure, file in {(subject.structure, subject.ref.file) for subject in results.subjects}:
        formats[structure].add(PurePath(file).suffix.lower()[:4])
    return formats


def _key_tokens(structure: str, key: str, formats: set[str]) -> set[str]:
    """A contradiction is not settled by leaving one of its sources out, so each kind of file has a token."""
    return {token(structure, unnumbered(key).partition(".")[0], format) for format in ("", *formats)}


def _finding(findings: Sequence[Finding], results: Results) -> Topic:
    first, units = findings[0], results.units
    groups = grouped(findings, lambda finding: (finding.key, finding.model, finding.project, finding.source))
    lines = [
        f"- {_named(group, results, len(group))}: {group[0].key} is {remarks.contradiction(group[0], units)}"
        for group in groups
    ]
    entry = remarks.acceptance(first, units)
    notes = [f"Correct the one that is wrong. If the difference is meant, add it to accept, as in {entry}"]
    heading = f"The sources disagree on {_cause(first.key)}"
    return Topic(
        structure=first.structure,
        cause=f"finding {_cause(first.key)}",
        status="incomplete",
        title=f"{heading}: {_named(findings, results)}"[:TITLE_LENGTH],
        description=described(f"{heading}.", lines, notes, first.structure, results),
        rows=frozenset(_key_tokens(first.structure, first.key, _formats(results)[first.structure])),
        numbers=token(sorted(repr((row.key, row.element, row.model, row.project)) for row in findings)),
        subjects=_meant(findings, results),
        places=((first.element, None),),
    )


def _meant(findings: Sequence[Finding], results: Results) -> tuple[ElementResult, ...]:
    """The parts of the elements named: those whose role the key names, or else those that checks point at."""
    elements = {finding.element for finding in findings}
    word = unnumbered(findings[0].key).partition(".")[0].replace("_", " ")
    parts = [
        (subject, element)
        for subject, element in _modelled(results, findings[0].structure)
        if None in elements or subject.element in (None, *elements)
    ]
    by_role = tuple(subject for subject, _ in parts if word.startswith(subject.role.replace("-", " ")))
    guids = {guid for check in results.checks if None in elements or check.element in elements for guid in check.guids}
    return by_role or tuple(subject for subject, element in parts if element.guid in guids)


def _modelled(results: Results, structure: str) -> Iterator[tuple[ElementResult, Element]]:
    for subject in results.subjects:
        if subject.structure == structure and isinstance(subject.source, Element):
            yield subject, subject.source


def _named(rows: Sequence[Check | Rating | Finding], results: Results, most: int = _MOST_NAMED) -> str:
    names = listed(sorted({row.element for row in rows if row.element}, key=remarks.in_order), most)
    return names if names and len(results.structures) <= 1 else f"{rows[0].structure} {names}".strip()


def described(heading: str, lines: Sequence[str], notes: Sequence[str], structure: str, results: Results) -> str:
    paragraphs = [
        [heading, *_first(lines)],
        _first(notes),
        [f"Structure: {joined(structure, code_of(results, structure))}."],
    ]
    return "\n\n".join("\n".join(paragraph) for paragraph in paragraphs if paragraph)


def _first(lines: Sequence[str]) -> list[str]:
    rest = len(lines) - _MOST_LINES
    return [*lines[:_MOST_LINES], *[f"and {rest} more, in results.json"] * (rest > 0)]


def difference_topics(results: Results, earlier: Mapping[str, Spot]) -> dict[str, Topic]:
    """By GUID, the accepted among them. ``earlier`` has the spot of each such topic that is in the file already."""
    findings = sorted((row for row in results.findings if row.is_difference), key=lambda row: row.stretch or (0, 0))
    topics = [_topic(finding, results) for finding in findings]
    partners = known_again([Spot.of(finding) for finding in findings], list(earlier.values()))
    guids = {now: list(earlier)[then] for now, then in partners.items()}
    for number, topic in enumerate(topics):
        if number not in guids:
            taken = {*earlier, *guids.values()}
            guids[number] = next(guid for n in count(1) if (guid := guid_of(topic.guid, n)) not in taken)
    return {guids[number]: topic for number, topic in enumerate(topics)}


def reconciled(results: Results) -> Iterator[str]:
    """A token for each structure that was held against a whole model, so that a difference not found is gone."""
    if not any(element.unread and may_be_main_member(element) for element in results.elements):
        modelled = {subject.structure for subject in results.subjects if isinstance(subject.source, Element)}
        uncovered = {check.structure for check in results.checks if check.id.endswith(".scope")}
        yield from map(_model_token, modelled - uncovered)


def _model_token(structure: str) -> str:
    return token(structure, "the model's solids")


def _topic(finding: Finding, results: Results) -> Topic:
    units = results.units
    whose = joined(finding.structure * (len(results.structures) > 1), finding.element, by=" ")
    said = remarks.contradiction(finding, units)
    lines = [f"- {remarks.extent_of(place, finding, units)}" for place in largest_first(finding)]
    notes = [f"Correct the model or the project file. {remarks.how_to_close(finding, units)}"]
    return Topic(
        structure=finding.structure,
        cause=f"finding {finding.key} {finding.element}",
        status="incomplete",
        title=f"{joined(finding.key, whose)}: {said}"[:TITLE_LENGTH],
        description=described(f"{said}.", lines, notes, finding.structure, results),
        rows=frozenset([_model_token(finding.structure)]),
        numbers=token(remarks.acceptance(finding, "si")),
        subjects=(),
        places=(),
        difference=finding,
        spot=Spot.of(finding),
    )
