"""The user's drawing with its results: beside each section, and along the members of a plan or an elevation.

Our records are spliced into the file's own bytes, so all else stays as it was, in any version or code page.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path
from typing import Any

import shapely
from ezdxf import bbox

from bim_bridge.model import InputError, Problem, Results, Sheet
from bim_bridge.model.plans import Plan
from .document import open_document, reporting_damage
from .notes import Note, Placer, lines_for
from .plan_marks import Arc, Mark, Marker, Stroke, Words, line_of
from .plan_members import members_of
from .tags import Record, TagFile, Value
from .text import OUR_LAYERS, escape_text, is_ours

_COLOURS = {"pass": 94, "fail": 1, "incomplete": 30}
_STYLE = f"{OUR_LAYERS}NOTES"
_OUR_KINDS = (b"ARC", b"LINE", b"TEXT")
_HANDLE_CODES = frozenset({5, 105, 1005, *range(330, 370), *range(390, 400)})
Tags = Sequence[tuple[int, Value]]


def annotate(path: Path, sheet: Sheet, results: Results, plans: Sequence[Plan] = ()) -> bytes:
    """Marks from an earlier run are replaced. ``plans`` are the entries that locate members on this drawing."""
    document, data, _ = open_document(path)
    members = members_of(plans, results)
    sections = [shapely.transform(region.outline.polygon, lambda xy: xy / sheet.unit) for region in sheet.regions]
    with reporting_damage(path.name):
        drawn = list(_drawn(document.modelspace(), [*sections, *map(line_of, members)]))
        writer = _Writer(TagFile(data, document.output_encoding), document)
    drawn += [section.envelope for section in sections]
    if plans:
        _check_points(plans, drawn, path.name)
        marks = list(Marker(members, results, drawn).marks(complex(*plans[0].points[0].at)))
        for mark in marks:
            writer.add(mark)
        drawn += [shapely.box(*mark.box) for mark in marks if isinstance(mark, Note)]
    placer = Placer(drawn)
    for region, section in zip(sheet.regions, sections, strict=True):
        subjects = [subject for subject in results.subjects if subject.ref == region.ref]
        writer.add(placer.place(lines_for(subjects, results), section))
    return writer.finish()


def _check_points(plans: Sequence[Plan], drawn: Sequence[Any], file: str) -> None:
    """A point in another unit, or read from a layout, would put the results somewhere else."""
    if not drawn:
        raise InputError(Problem(file, "nothing is drawn in its model space", "Name a drawing of the bridge in plans."))
    left, bottom, right, top = shapely.total_bounds(drawn)
    margin = 0.05 * max(right - left, top - bottom)
    for x, y in (point.at for plan in plans for point in plan.points):
        if not (left - margin <= x <= right + margin and bottom - margin <= y <= top + margin):
            extents = f"from [{left:.8g}, {bottom:.8g}] to [{right:.8g}, {top:.8g}]"
            remedy = "In its entry in plans, give points in model space, in the drawing's own units."
            raise InputError(Problem(file, f"[{x:.8g}, {y:.8g}] is off the drawing, which runs {extents}", remedy))


def _drawn(entities: Any, sections: Sequence[Any], depth: int = 0) -> Iterator[Any]:
    """The room that entities take. A frame or a block round a section or a member takes only that of its pieces."""
    inside = shapely.STRtree(sections)
    for entity in entities:
        if not entity.dxf.is_supported("layer") or is_ours(entity.dxf.layer):
            continue
        extents = bbox.extents([entity], fast=True)
        if not extents.has_data or not extents.size.magnitude < 1e14:
            continue
        box = shapely.multipoints([tuple(extents.extmin.vec2), tuple(extents.extmax.vec2)]).envelope
        if (
            depth < 2
            and entity.dxftype() in ("INSERT", "LWPOLYLINE", "POLYLINE")
            and len(inside.query(box, "contains"))
        ):
            yield from _drawn(entity.virtual_entities(), sections, depth + 1)
        else:
            yield box


class _Writer:
    def __init__(self, file: TagFile, document: Any) -> None:
        self._file, self._entities = file, list[Record]()
        file.records = [record for record in file.records if not _is_our_note(record)]
        self._modern = any(record.get(100) for record in file.records)
        self._owner = document.modelspace().layout_key if self._table(b"BLOCK_RECORD") else ""
        used = [
            int(tag.text, 16)
            for record in file.records
            if record.section != b"HEADER"
            for tag in record.tags
            if tag.code in _HANDLE_CODES and re.fullmatch(rb"[0-9A-Fa-f]{1,14}", tag.text)
        ]
        self._handles = count(max(used) + 1) if used else None
        plot_style = next((record.get(390) for record in file.records if record.kind == b"LAYER"), b"").decode()
        for status, colour in _COLOURS.items():
            tags: Tags = [(62, colour), (6, "Continuous"), *[(390, plot_style)] * bool(plot_style)]
            self._define("LAYER", "AcDbLayerTableRecord", _layer(status), tags)
        font: Tags = [(40, 0.0), (41, 1.0), (50, 0.0), (71, 0), (42, 1.0), (3, "arial.ttf"), (4, "")]
        self._define("STYLE", "AcDbTextStyleTableRecord", _STYLE, font)
        self._style: Tags = [(7, _STYLE)] if self._table(b"STYLE") else []
        self._has_layers = bool(self._table(b"LAYER"))

    def add(self, mark: Mark) -> None:
        if isinstance(mark, Note):
            self._add_note(mark)
        elif isinstance(mark, Stroke):
            self._draw("LINE", mark.status, [(100, "AcDbLine"), *_point(10, mark.start), *_point(11, mark.end)])
        elif isinstance(mark, Arc):
            circle: Tags = [(100, "AcDbCircle"), *_point(10, mark.centre), (40, round(mark.radius, 9))]
            angles: Tags = [(50, round(mark.angles[0], 6)), (51, round(mark.angles[1], 6))]
            self._draw("ARC", mark.status, [*circle, (100, "AcDbArc"), *angles])
        else:
            text: Tags = [*_point(10, mark.start), (40, mark.height), (1, escape_text(mark.text))]
            turn: Tags = [(50, round(mark.angle, 6))] if mark.angle else []
            self._draw("TEXT", mark.status, [(100, "AcDbText"), *text, *turn, *self._style, (100, "AcDbText")])

    def _add_note(self, note: Note) -> None:
        left, bottom, right, top = note.box
        sides = [
            (left, bottom, right, bottom),
            (right, bottom, right, top),
            (right, top, left, top),
            (left, top, left, bottom),
        ]
        for x, y, to_x, to_y in (*sides, note.leader):
            if (x, y) != (to_x, to_y):
                self.add(Stroke(note.status, complex(x, y), complex(to_x, to_y)))
        for line, x, y in note.baselines():
            self.add(Words(line.status, complex(x, y), note.height, 0.0, line.text))

    def finish(self) -> bytes:
        records = self._file.records
        last = max(index for index, record in enumerate(records) if _is_entity(record) or _opens_entities(record))
        records[last + 1 : last + 1] = self._entities
        for header in (record.tags for record in records if record.section == b"HEADER"):
            for index, tag in enumerate(header[:-1]):
                if tag.text == b"$HANDSEED" and self._handles:
                    seed = header[index + 1].text
                    old = int(seed, 16) if re.fullmatch(rb"[0-9A-Fa-f]+", seed) else 0
                    header[index + 1] = self._file.tag(5, f"{max(old, next(self._handles)):X}")
        return bytes(self._file)

    def _table(self, name: bytes) -> Record | None:
        return next((each for each in self._file.records if each.kind == b"TABLE" and each.get(2) == name), None)

    def _define(self, kind: str, subclass: str, name: str, tags: Tags) -> None:
        """Adds a table entry unless it is there. A bare file has no tables, and its layers need no entries."""
        records, table = self._file.records, self._table(kind.encode())
        if table and not any(each.kind == kind.encode() and each.get(2).upper() == name.encode() for each in records):
            end = next(index for index, each in enumerate(records) if each is table) + 1
            while records[end].kind == kind.encode():
                end += 1
            head: Tags = [(100, "AcDbSymbolTableRecord"), (100, subclass), (2, name), (70, 0)]
            records.insert(end, self._record(kind, table.get(5).decode(), [*head, *tags]))

    def _draw(self, kind: str, status: str, tags: Tags) -> None:
        colour: Tags = [] if self._has_layers else [(62, _COLOURS[status])]
        self._entities.append(
            self._record(kind, self._owner, [(100, "AcDbEntity"), (8, _layer(status)), *colour, *tags])
        )

    def _record(self, kind: str, owner: str, tags: Tags) -> Record:
        handle: Tags = [(5, f"{next(self._handles):X}")] if self._handles else []
        whole: Tags = [(0, kind), *handle, *[(330, owner)] * bool(owner), *tags]
        return Record(b"", [self._file.tag(*tag) for tag in whole if self._modern or tag[0] not in (100, 330, 390)])


def _is_entity(record: Record) -> bool:
    return record.section == b"ENTITIES" and record.kind not in (b"SECTION", b"ENDSEC", b"EOF")


def _opens_entities(record: Record) -> bool:
    return record.section == b"ENTITIES" and record.kind == b"SECTION"


def _is_our_note(record: Record) -> bool:
    return _is_entity(record) and record.kind in _OUR_KINDS and is_ours(record.get(8).decode("latin-1"))


def _layer(status: str) -> str:
    return OUR_LAYERS + status.upper()


def _point(code: int, point: complex) -> Tags:
    return [(code, round(float(point.real), 9)), (code + 10, round(float(point.imag), 9)), (code + 20, 0.0)]
