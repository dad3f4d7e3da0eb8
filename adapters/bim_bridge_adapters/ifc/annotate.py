"""The user's IFC with our results added. Every line of the input is kept, but for what an earlier run added."""

import re
from collections import defaultdict
from collections.abc import Iterator

from bim_bridge.model import Results, grouped
from bim_bridge_adapters.places import elements_of
from . import step_text
from .additions import Additions
from .colouring import coloured, uncoloured
from .earlier import geometry_hash
from .fasteners import add_fasteners
from .property_sets import PREFIX, PROPOSED, PropertySet, bearing_sets, finding_sets, is_bearing, property_sets
from .read.step import StepFile
from .step_text import Statement

_OUR_SET = re.compile(rb"\s*\(\s*'[^']*'\s*,[^,]*,\s*'" + PREFIX.encode())
_OUR_STYLE = re.compile(rb"\s*\(\s*'" + PREFIX.encode())
_LIST = re.compile(rb"'[^']*+'|\((\s*#\d+\s*(?:,\s*#\d+\s*)*+)\)")
_NAMED_PARTS = (b"IFCPROPERTYSINGLEVALUE", b"IFCSURFACESTYLE")
_BORROWED = (b"IFCGEOMETRICREPRESENTATION", b"IFCOWNERHISTORY")


def annotate(text: bytes, file: str, results: Results, *, unit: float = 1.0, colour: bool = False) -> bytes:
    """``text``, the STEP text of ``file``, with its results. ``unit`` is the file's unit of length, in mm."""
    text = without_ours(text)
    additions = Additions(text)
    for (name, properties), elements in _holders(file, results).items():
        additions.add_set(name, properties, [f"#{element}" for element in sorted(elements)])
    fasteners = [each for each in results.fasteners if each.host.file == file]
    if fasteners or colour:
        entities = StepFile(file, text)
        add_fasteners(fasteners, entities, additions, unit)
        if colour:
            statuses = {row.step_id: row.status for row in results.coverage if row.file == file and row.step_id}
            text = coloured(text, statuses, entities, additions)
    return step_text.appended(text, additions.lines)


def _holders(file: str, results: Results) -> dict[PropertySet, set[int]]:
    """The elements that each set speaks for, so that three thousand studs share one."""
    checked = (x for x in results.subjects if x.ref.file == file and (x.checks or x.ratings or is_bearing(x)))
    elements = grouped(checked, lambda subject: subject.ref)
    alike = grouped(
        elements,
        lambda own: tuple((s.structure, s.element, id(s.checks), s.reason, s.stretch, s.location) for s in own),
    )
    holders: dict[PropertySet, set[int]] = defaultdict(set)
    geometry = geometry_hash(element for element in results.elements if element.ref.file == file) if alike else ""
    for group in alike:
        for property_set in (*property_sets(group[0], results, geometry), *bearing_sets(group[0], results)):
            holders[property_set].update(own[0].ref.id for own in group)
    differing = ((each, row) for row in results.findings if row.is_difference for each in elements_of(row, results))
    for pairs in grouped((pair for pair in differing if pair[0].ref.file == file), lambda pair: pair[0].ref):
        for property_set in finding_sets(pairs[0][0], [finding for _, finding in pairs]):
            holders[property_set].add(pairs[0][0].ref.id)
    return holders


def without_ours(text: bytes) -> bytes:
    if PREFIX.encode() not in text:
        return text
    text, copies = uncoloured(text)
    if PROPOSED.encode() in text:
        text = _unlisted(text)
    return step_text.without(text, lambda every: {*copies, *_ours(every)}, _is_part)


def _is_part(statement: Statement) -> bool:
    """Whether it goes once nothing refers to it. The user's elements and contexts stay, used or not."""
    named = statement.arguments.lstrip(b"( \t\r\n").startswith(b"'")
    return statement.kind in _NAMED_PARTS or not (named or statement.kind.startswith(_BORROWED))


def _fasteners(every: list[Statement]) -> set[int]:
    return {s.id for s in every if s.kind == b"IFCMECHANICALFASTENER" and PROPOSED.encode() in s.arguments}


def _members(match: re.Match[bytes]) -> list[int]:
    return [int(number) for number in re.findall(rb"\d+", match[1] or b"")]


def _unlisted(text: bytes) -> bytes:
    """Another program may have put our fasteners in one list with the user's elements."""
    every = list(step_text.statements(text))
    fasteners = _fasteners(every)

    def shortened(match: re.Match[bytes]) -> bytes:
        members = _members(match)
        kept = [b"#%d" % member for member in members if member not in fasteners]
        return b"(%b)" % b",".join(kept) if 0 < len(kept) < len(members) else match[0]

    relations = (each for each in every if each.kind.startswith(b"IFCREL"))
    return step_text.replaced(text, {each: _LIST.sub(shortened, text[slice(*each.span)]) for each in relations})


def _ours(every: list[Statement]) -> Iterator[int]:
    fasteners = _fasteners(every)
    sets = {s.id for s in every if s.kind == b"IFCPROPERTYSET" and _OUR_SET.match(s.arguments)}
    styles = {s.id for s in every if s.kind == b"IFCSURFACESTYLE" and _OUR_STYLE.match(s.arguments)}
    for kind in (b"IFCPRESENTATIONSTYLEASSIGNMENT", b"IFCSTYLEDITEM"):
        styles |= {s.id for s in every if s.kind == kind and styles.intersection(s.references)}
    yield from fasteners | sets | styles
    for relation in (each for each in every if each.kind.startswith(b"IFCREL")):
        lists = filter(None, map(_members, _LIST.finditer(relation.arguments))) if fasteners else ()
        if sets.intersection(relation.references[-1:]) or any(map(fasteners.issuperset, lists)):
            yield relation.id
