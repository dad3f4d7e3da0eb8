"""The user's model and its results, packed for assets/viewer.js."""

import base64
import json
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from bim_bridge.model import Dim, Floats, counted, grouped, joined, members, shown
from bim_bridge.model.results import Check, ElementResult, Rating, Results
from bim_bridge.model.verdict import is_met_limit, is_open, joint_standing, severity
from bim_bridge_adapters import remarks
from bim_bridge_adapters.places import box_of, deck_bars, edges_of, elements_of, largest_first, pictured
from bim_bridge_adapters.scope import why_not
from . import anchors, differences, words
from .bands import CELLS, Bands, on_chord
from .labels import labels
from .meshes import Shape, shapes_of, within_budget

_MOST_PLACES = 40  # Of a difference in very many places, the largest are marked.


@dataclass(frozen=True)
class Scene:
    """Both blobs are deflated, and in base 64."""

    parts: str
    """JSON: rows of checks; groups of parts with the same results; parts; each shape's counts, and if it hides much;
    the labels; the differences from the calculation."""
    numbers: str
    """For each shape, as float32: its vertices (m), its faces, and the part and place of each copy."""
    note: str


class _Catalogue:
    """Numbers each distinct row and each distinct set of results once, however many parts share it."""

    def __init__(self, results: Results, origin: Floats) -> None:
        self.results, self.origin = results, origin
        members = grouped(results.profiles, lambda profile: (profile.structure, profile.element))
        self.bands = {(own[0].structure, own[0].element): Bands(own) for own in members}
        self.rows: dict[tuple[str, ...], int] = {}
        self.groups: dict[tuple[object, ...], int] = {}
        self.described: list[dict[str, Any]] = []

    def group(self, subjects: Sequence[ElementResult], **known: str | None) -> int:
        """A part may be a subject of several structures, as a girder is of its bridge and of its corner."""
        shared = ((each.structure, each.element, id(each.checks), id(each.ratings)) for each in subjects)
        key = (*known.values(), *shared)
        if key not in self.groups:
            self.groups[key] = len(self.described)
            self.described.append(known | self._results(subjects))
        return self.groups[key]

    def _results(self, subjects: Sequence[ElementResult]) -> dict[str, Any]:
        checks = sorted((check for each in subjects for check in each.checks), key=severity)
        rated = [check for check in checks if check.ratio is not None]
        checks.sort(key=lambda check: (check.status != "fail", not is_open(check), is_met_limit(check)))
        ratings = sorted((rating for each in subjects for rating in each.ratings), key=lambda rating: rating.factor)
        rows = (*map(self._check, checks), *map(self._rating, ratings))
        return {
            "member": members(self.results, subjects),
            "piece": any(each.stretch for each in subjects),
            "ratio": max((check.ratio or 0 for check in rated), default=None),
            "load": max((check.ratio or 0 for check in rated if not is_met_limit(check)), default=None),
            "rows": [self.rows.setdefault(row, len(self.rows)) for row in rows],
            "location": locations.pop() if len(locations := {check.location for check in checks}) == 1 else None,
            "along": self._along(subjects[0], rated) if subjects else None,
        }

    def _along(self, subject: ElementResult, checks: Sequence[Check]) -> dict[str, Any] | None:
        """The ratios of a member in hundredths, and the plane function that gives a point's share of its length."""
        member = (subject.structure, subject.element)
        own = [c if (c.structure, c.element) == member else c.model_copy(update={"station": None}) for c in checks]
        found = self.bands[member].of(own) if member in self.bands else None
        if not found or not subject.axis:
            return None
        zero, chord, ratios = on_chord(found, subject.axis)
        plane = np.r_[1000 * chord, (self.origin - zero) @ chord] / (chord @ chord)
        hundredths = np.where(ratios > 1, 101, np.ceil(ratios * 100))
        return {"plane": plane.round(9).tolist(), "hundredths": np.nan_to_num(hundredths, nan=-1).astype(int).tolist()}

    def _check(self, check: Check) -> tuple[str, ...]:
        name = words.name_cell(check)
        if check.ratio is None:
            place = joined(check.element, check.location, why_not(check))
            return words.check_status(check).text, check.status, name.text, name.aside, place, name.link
        place = joined(check.element, words.place(check, self.results.units))
        ratio = words.ratio_cell(check).text + f" {remarks.status_of(check)}" * (check.status != "pass")
        return ratio, check.status, name.text, name.aside, place, name.link

    def _rating(self, rating: Rating) -> tuple[str, ...]:
        factor, station = words.factor_cell(rating), shown(rating.station, Dim.DISTANCE, self.results.units)
        name, place = f"{rating.vehicle}, {rating.level}", joined(rating.element, station)
        return f"RF {factor.text}", factor.tone, name, "", place, anchors.of_rating(rating)


def scene_of(results: Results) -> Scene | None:
    """None where the inputs hold no solid."""
    in_deck = deck_bars(results)
    chosen = [n for n in np.flatnonzero(pictured(results.elements)).tolist() if results.elements[n].ref not in in_deck]
    solids = [(part, solid) for part in chosen for solid in results.elements[part].solids]
    whole = shapes_of(solids)
    if not whole:
        return None
    origin = np.median([place for shape in whole for _, place in shape.copies], axis=0)
    catalogue = _Catalogue(results, origin)
    groups = _groups(results, chosen, catalogue)
    wanted = {part for part, group in groups.items() if catalogue.described[group]["rows"]}
    screens = {s for s in whole if s.is_massive or (wanted.isdisjoint(_parts([s])) and s.is_broad)}
    before = _parts(whole)
    shapes = within_budget(whole, wanted)
    drawn = {part: number for number, part in enumerate(sorted(_parts(shapes)))}
    document = {
        "cells": CELLS,
        "rows": list(catalogue.rows),
        "groups": catalogue.described,
        "parts": [(results.elements[part].name, results.elements[part].guid, groups[part]) for part in drawn],
        "shapes": [(len(s.vertices), len(s.faces), len(s.copies), s in screens) for s in shapes],
        "labels": [(text, ((point - origin).round() / 1000).tolist(), kind) for text, point, kind in labels(results)],
        "findings": list(_findings(results, drawn, origin)),
    }
    simplified, left_out = len(_parts([shape for shape in shapes if shape.simplified])), len(before) - len(drawn)
    bars = sum(bool(element.solids) for element in results.elements) - len(chosen)
    note = joined(
        f"{counted(bars, 'element')} of reinforcement left out" * bool(bars),
        f"{counted(simplified, 'part')} drawn simplified, small ones as boxes" * bool(simplified),
        f"{counted(left_out, 'part')} left out" * bool(left_out),
        by="; ",
    )
    return Scene(
        parts=packed(json.dumps(document, separators=(",", ":")).encode()),
        numbers=packed(_numbers(shapes, drawn, origin)),
        note=note and f"To keep this view light: {note}. The checks use the whole geometry.",
    )


def _findings(results: Results, drawn: dict[int, int], origin: Floats) -> Iterator[dict[str, Any]]:
    def metres(points: Floats) -> list[float]:
        return np.ravel((points - origin).round(1) / 1000).tolist()

    parts = {results.elements[part].ref: number for part, number in drawn.items()}
    for number, finding in differences.numbered(results):
        places = [(place, box_of(place)) for place in largest_first(finding)[:_MOST_PLACES]]
        yield {
            "number": number,
            "name": joined(finding.key, members(results, [finding])),
            "open": not finding.accepted,
            "text": remarks.contradiction(finding, results.units),
            "accept": remarks.accepting_line([finding], results.units),
            "parts": [parts[each.ref] for each in elements_of(finding, results) if each.ref in parts],
            "more": len(finding.places) - len(places),
            "places": [
                {
                    "text": remarks.extent_of(place, finding, results.units),
                    "point": metres(np.array(place.point)),
                    "corners": metres(box.vertices),
                    "faces": box.faces.ravel().tolist(),
                    "edges": metres(edges_of(box)),
                }
                for place, box in places
            ],
        }


def _parts(shapes: list[Shape]) -> set[int]:
    return {part for shape in shapes for part, _ in shape.copies}


def _groups(results: Results, parts: list[int], catalogue: _Catalogue) -> dict[int, int]:
    subjects = {own[0].ref: own for own in grouped(results.subjects, lambda subject: subject.ref)}
    reasons = {(row.file, row.step_id): row.reason for row in results.coverage}
    groups = {}
    for part in parts:
        element = results.elements[part]
        own = subjects.get(element.ref, [])
        role = own[0].role if own else element.ifc_class
        groups[part] = catalogue.group(own, role=role, status=joint_standing(own), reason=reasons.get(element.ref))
    return groups


def _numbers(shapes: list[Shape], drawn: dict[int, int], origin: Floats) -> bytes:
    """About a point among the parts, as float32 cannot hold a bridge that is miles from the origin."""
    arrays = []
    for shape in shapes:
        parts, places = zip(*shape.copies, strict=True)
        copies = np.column_stack([[drawn[part] for part in parts], (np.array(places) - origin).round(1) / 1000])
        arrays += [shape.vertices.round(1).ravel() / 1000, shape.faces.ravel(), copies.ravel()]
    return np.concatenate(arrays).astype("<f4").tobytes()


def packed(content: bytes) -> str:
    return base64.b64encode(zlib.compress(content, 4)).decode()
