"""Cross-frames that are built as solids must read back as typed, and a fault in one of them must be noticed."""

import functools
import json
from dataclasses import replace

import numpy as np
import pytest

import bim_bridge
from bim_bridge.model import Outline, rectangle, ring
from bim_bridge.model.superstructure import Brace, Bracing
from bim_bridge.model.verdict import own_checks
from bim_bridge_adapters.ifc.author import author
from bim_bridge_calc.recognition import Body, Form
from bim_bridge_calc.recognition.superstructure.notes import Notes
from bim_bridge_calc.systems.girder.steel_i.draw.frame_sheets import frame_sheets
from bim_bridge_calc.systems.girder.steel_i.recognise.frame_members import read_frame
from tests.support.cross_frames import BOLTED, L102, L127, checked, row, span
from tests.support.memory_models import elements, moved, one_mesh, only, parts, turned
from tests.support.typed_bridges import typed

SMALL = span(girders=3)
ONE = "Cross-frame G1-G2 3 "
BEAM = {"top_flange": "200 x 16 mm", "web": "700 x 10 mm", "bottom_flange": "180 x 14 mm"}
THIN = ring([(0, 0), (220, 0), (220, 7.5), (7.5, 7.5), (7.5, 220), (0, 220)])
KEYS = ("type", "depth", "top", "chords", "top_chord", "diagonals", "diaphragm", "frames")


def keys(bracing):
    return {key: getattr(bracing, key) for key in KEYS}


@functools.cache
def x_frames():
    return parts(SMALL, bracing={"type": "x", "diagonals": L127})


def with_one_changed(name, change):
    return [new for each in x_frames() if (new := change(each) if each.name == ONE + name else each)]


def resized(part, along=1.0, across=1.0):
    (prism,) = part.prisms
    outline = replace(prism.outline, outer=prism.outline.outer * across)
    return replace(part, prisms=(replace(prism, outline=outline, sweep=tuple(along * np.array(prism.sweep))),))


def of_section(part, points):
    return replace(part, prisms=(replace(part.prisms[0], outline=Outline(points)),))


def sawn(part):
    (half,) = resized(part, along=0.49).prisms
    other = replace(half, origin=tuple(half.origin + 0.51 * np.array(part.prisms[0].sweep)))
    return replace(part, prisms=(half, other))


def as_meshes(items):
    """Each frame as one element."""
    frames = {}
    for item in items:
        frames.setdefault(" ".join(item.name.split()[:3]) if item.name.startswith("Cross") else id(item), []).append(
            item
        )
    return [one_mesh(each) if len(each) > 1 else each[0] for each in frames.values()]


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"bracing": {"type": "x", "chords": {"angle": "150 x 100 x 12 mm"}}, "skew": "15 deg"},
        {"bracing": {"type": "inverted_k", "top": "80 mm", "depth": "900 mm", "top_chord": L102}, "stiffeners": []},
        {"bracing": {"type": "z"}},
        {"bracing": {"type": "x", "top_chord": {"area": "0 mm2"}}},
        {"bracing": dict.fromkeys(KEYS) | {"type": "diaphragm", "diaphragm": BEAM}},
        pytest.param({"radius": "-150 m"}, marks=pytest.mark.slow),
    ],
)
def test_frames_read_back_as_typed(changes):
    found, given = only(turned(elements(parts(SMALL, **changes)), 0.7)), typed(span(girders=3, **changes))
    assert keys(found.structure.bracing) == keys(given.bracing)
    assert found.structure.line("G2").cross_frames == pytest.approx(given.cross_frames, abs=1)
    assert not found.conflicts
    assert not found.structure.bracing.is_typed


def test_frames_that_are_square_on_a_skew_are_read_where_they_stand():
    changes = {"skew": "30 deg", "stiffeners": [], "bracing": {"layout": "square"}}
    bridge = only(elements(parts(SMALL, **changes))).structure
    assert bridge.line("G1").cross_frames[1] == pytest.approx(6000 - 2800 * np.tan(np.radians(30)), abs=1)
    assert bridge.bracing.diagonals == Brace.model_validate(L102)


def test_a_frame_that_is_one_mesh_is_read():
    assert keys(only(as_meshes(elements(x_frames()))).structure.bracing) == keys(
        only(elements(x_frames())).structure.bracing
    )


@pytest.mark.parametrize("kind", ["x", "k"])
def test_members_that_are_united_with_their_gussets_are_read(kind):
    mesh = one_mesh(elements([each for each in parts(SMALL, bracing={"type": kind}) if each.name.startswith(ONE)]))
    body = Body(0, mesh, Form(mesh.solids[0].vertices, mesh.solids[0].faces), np.zeros(3))
    found = read_frame([body], np.array([(12e3, 2800, -60), (12e3, 0, -60)]), 1400, Notes()).keys
    assert (found.type, found.depth, found.top) == (kind, 1150, 125)
    assert (found.chords, found.diagonals) == (Brace.model_validate(L127), Brace.model_validate(L102))


def test_a_rounded_mesh_takes_its_angles_from_its_properties_or_is_in_doubt():
    rounded = moved(turned(as_meshes(elements(x_frames())), 0.3), lambda *xyz: [np.round(each, -1) for each in xyz])
    unnamed = only(rounded, rounding=10.0)
    assert "bracing.chords" in unnamed.uncertain_keys
    assert not [each for each in unnamed.warnings if "unlike the rest" in each]
    stated = {"Frame.Top Chord": "AISCL5X5X1/2", "Frame.Cleat": "L3-1/2X3-1/2X3/8"}
    found = only([replace(each, properties=stated) for each in rounded], rounding=10.0)
    assert found.structure.bracing.chords == found.structure.bracing.diagonals == Brace.model_validate(L127)
    assert not [key for key in found.uncertain_keys if key.startswith("bracing")]
    assert any("a notch" in each for each in found.warnings)


@pytest.mark.parametrize(
    ("name", "change", "said"),
    [
        ("diagonal 1", lambda _: None, "type z"),
        ("diagonal 1", sawn, "two pieces"),
        ("top chord", lambda _: None, "no top chord"),
        ("bottom chord", functools.partial(resized, along=0.5), "no bottom chord"),
        ("diagonal 2", functools.partial(resized, along=0.87), "mm short"),
        ("diagonal 2", functools.partial(resized, along=0.5), "not understood"),
    ],
)
def test_a_missing_or_shortened_member_is_a_finding(name, change, said):
    (conflict,) = only(elements(with_one_changed(name, change))).conflicts
    assert (conflict.key, conflict.element) == ("bracing.frames", "G1-G2")
    assert "12.00 m" in conflict.model
    assert said in conflict.model


def test_each_of_two_unlike_diagonals_is_checked():
    found = only(elements(with_one_changed("diagonal 2", lambda part: of_section(part, THIN))))
    bracing = found.structure.bracing
    assert "12.00 m (diagonals: 127 x 127 x 12.7 mm and 220 x 220 x 7.5 mm)" in " ".join(found.warnings)
    check = row(checked(typed(SMALL).model_copy(update={"bracing": bracing})), "thickness", "diagonal")
    assert (check.status, check.capacity, check.station) == ("fail", 7.5, 12_000)


@pytest.mark.parametrize(("kind", "width"), [("k", 100), ("x", 184.8)])
def test_a_flat_bar_is_taken_neither_for_a_gusset_nor_for_an_angle_of_its_area(kind, width):
    bar, model = rectangle(0, 0, width, 10), parts(SMALL, bracing={"type": kind})
    found = only(elements([of_section(x, bar) if x.name.startswith(f"{ONE}diagonal") else x for x in model]))
    (own,) = filter(None, (each.diagonals for each in found.structure.bracing.frames))
    assert own.area == pytest.approx(10 * width, rel=0.01)
    assert not found.conflicts


def test_the_nominal_frames_of_a_bridge_without_a_table_leave_nothing_open():
    bridge = typed(span(girders=3, bracing=None))
    shown = only(elements(parts(SMALL, bracing=None))).structure.bracing
    outcome = checked(bridge.model_copy(update={"bracing": shown}))
    assert not outcome.checks
    assert any("only single angles" in each.limit_state for each in outcome.unchecked)


def _toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {_toml(each)}" for key, each in value.items()) + "}"
    return f"[{', '.join(map(_toml, value))}]" if isinstance(value, list) else json.dumps(value)


def run(tmp_path, model, skew="0 deg", **frames):
    (path := tmp_path / "model.ifc").write_bytes(author(model))
    table = span(girders=3, bracing=None, skew=skew) | {"bracing": {"connection": BOLTED, **frames}}
    lines = (f"{key} = {_toml(value)}" for key, value in table.items())
    (project := tmp_path / "project.toml").write_text("\n".join(["format = 1", "[[girder_bridges]]", *lines]))
    return bim_bridge.check(project, path, remedies=False)


@pytest.mark.slow
def test_one_thinner_member_fails_and_the_other_frames_keep_their_own_results(tmp_path):
    results = run(tmp_path, with_one_changed("top chord", functools.partial(resized, across=0.25)))
    members = {each.source.name: each for each in results.subjects if each.role == "cross-frame" and each.checks}
    assert len(members) == 2 * 6 * 4
    assert {name for name, each in members.items() if each.status == "fail"} == {ONE + "top chord"}
    worst = next(each for each in results.checks if each.id == "bracing.slenderness" and each.status == "fail")
    assert worst.guids[0] == members[ONE + "top chord"].source.guid
    assert {each.station for each in own_checks(members["Cross-frame G1-G2 2 diagonal 1"])} == {6000}
    assert any("unlike the rest" in each for each in results.warnings)
    assert not [each for each in results.findings if "frame" in (each.what or each.key)]


@pytest.mark.slow
def test_a_typed_member_that_contradicts_the_model_is_a_finding(tmp_path):
    results = run(tmp_path, x_frames(), type="x", depth="1120 mm", chords=L127, diagonals=L102)
    assert [(each.key, each.model) for each in results.findings if "brac" in each.key] == [
        ("bracing.diagonals", L127["angle"])
    ]


@pytest.mark.slow
def test_frames_along_a_skew_touch_what_holds_them(tmp_path):
    results = run(tmp_path, parts(SMALL, skew="20 deg"), "20 deg")
    assert not [each for each in results.findings if "frame" in (each.what or each.key)]


def test_each_type_of_frame_has_a_sheet_with_its_own_checks():
    frames = [{"bay": bay, "at": [f"{x} m"] * 2} for bay in (1, 2) for x in range(0, 31, 6)]
    frames[0] |= {"type": "diaphragm", "diaphragm": BEAM}
    frames[2] |= {"chords": {"angle": "30 x 30 x 3 mm"}}
    bridge = typed(span(girders=3, bracing={"frames": frames}))
    sheets = list(frame_sheets(bridge, checked(bridge).checks))
    assert [(each.title, each.warning) for each in sheets] == [
        ("Diaphragm CF1", ""),
        ("Cross-frame CF2", ""),
        ("Cross-frame CF3", "FAILS"),
    ]
    assert not list(frame_sheets(bridge.model_copy(update={"bracing": Bracing()}), ()))
