"""Units, layers, limits and damage: a result or a clear error, and never a guess."""

import random
import re

import pytest

from bim_bridge.model.errors import InputError
from bim_bridge.model.results import Results
from bim_bridge_adapters.dxf import document
from bim_bridge_adapters.dxf.annotate import annotate
from bim_bridge_adapters.dxf.read import read_sheet
from bim_bridge_calc.recognition.shapes import describe
from tests.support.dxf_drawings import GIRDER_AREA, Draft, girder_points


@pytest.fixture
def draft(tmp_path):
    draft = Draft(tmp_path)
    draft.girder(layer="STEEL")
    return draft


def area(sheet):
    return sheet.regions[0].outline.polygon.area


@pytest.mark.parametrize(
    ("declared", "true", "size"),
    [(0, "mm", 1), (6, "mm", 1), (1, "mm", 1), (4, "m", 1000), (4, "in", 25.4), (3, "cm", 10)],
)
def test_an_absent_or_implausible_unit_is_asked_for(tmp_path, declared, true, size):
    draft = Draft(tmp_path, units=declared)
    draft.girder().scale_uniform(1 / size)
    with pytest.raises(InputError, match=r"Which unit.*--file-unit"):
        draft.read()
    assert area(draft.read(unit=true)) == pytest.approx(GIRDER_AREA)


def test_an_unknown_unit(draft):
    with pytest.raises(InputError, match='"yd" is not a unit'):
        draft.read(unit="yd")


def test_an_unknown_layer_lists_those_in_use(draft):
    draft.text("G1", 0, 0, 50)
    with pytest.raises(InputError, match=r'no layer "STEAL".*"0", "STEEL"'):
        draft.read(layers=["STEAL"])


def test_a_frozen_layer_is_read_only_by_name(draft):
    draft.document.layers.add("STEEL").freeze()
    with pytest.raises(InputError, match=r'No closed outline.*frozen: "STEEL"'):
        draft.read()
    assert area(draft.read(layers=["STEEL"])) == pytest.approx(GIRDER_AREA)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda data: b"AC1032\0\0\0" + data, "DWG file.*ODA File Converter"),
        (lambda data: b"", "empty"),
        (lambda data: b"ISO-10303-21;", "not a DXF"),
        (lambda data: data[: len(data) // 2], "truncated"),
        (lambda data: data.replace(b"\n1650.0", b"\n1650,5"), "number is damaged"),
        (lambda data: data.replace(b"\n1650.0", b"\nnan"), "not a number"),
        (lambda data: data.replace(b"\n1650.0", b"\n1e300"), "out of all range"),
    ],
)
def test_a_damaged_file(draft, change, words):
    draft.path.write_bytes(change(draft.save().read_bytes()))
    with pytest.raises(InputError, match=words):
        read_sheet(draft.path)


@pytest.mark.slow
@pytest.mark.parametrize(
    "change",
    [
        lambda text: b"\xef\xbb\xbf" + text.encode(),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "  \n").encode(),
        lambda text: text.replace("\n", "\r\n").encode() + b"\x1a",
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: ("\n" + text + "\n\n").encode(),
        lambda text: text.replace("  0\nENDSEC\n", "", 1).encode(),
        lambda text: (
            "0\nSECTION\n2\nENTITIES" + text.split("ENTITIES")[1].split("ENDSEC")[0] + "ENDSEC\n0\nEOF"
        ).encode(),
    ],
)
def test_a_file_that_an_editor_or_a_script_has_saved(draft, change):
    draft.path.write_bytes(change(draft.save().read_text(encoding="utf-8")))
    sheet = read_sheet(draft.path, unit="mm")
    assert area(sheet) == pytest.approx(GIRDER_AREA)
    draft.path.write_bytes(annotate(draft.path, sheet, Results(status="incomplete")))
    assert len(document.open_document(draft.path).document.modelspace().query("TEXT")) == 1
    assert len(read_sheet(draft.path, unit="mm").regions) == 1


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match="cannot be read"):
        read_sheet(tmp_path / "none.dxf")


@pytest.mark.parametrize("limit", ["MOST_BYTES", "MOST_RECORDS"])
def test_a_file_past_a_limit(draft, monkeypatch, limit):
    monkeypatch.setattr(document, limit, 20)
    with pytest.raises(InputError, match="past the limit"):
        draft.read()


@pytest.mark.parametrize(
    ("depth", "copies", "last", "words"),
    [(2, 1, "B0", "inserts itself"), (40, 1, None, "32 deep"), (12, 10, None, "100,000 entities")],
)
def test_blocks_past_a_limit(draft, depth, copies, last, words):
    for level in range(depth):
        block = draft.document.blocks.new(f"B{level}")
        block.add_line((0, 0), (1, 1))
        for name in filter(None, [f"B{level + 1}" if level + 1 < depth else last] * copies):
            block.add_blockref(name, (0, 0))
    draft.space.add_blockref("B0", (0, 0))
    with pytest.raises(InputError, match=words):
        draft.read()


def varied_sheet(folder):
    draft = Draft(folder)
    draft.lines(girder_points(), close=True)
    draft.space.add_lwpolyline([(-900, 1650, 0), (900, 1650, 0.4), (900, 1900, 0), (-900, 1900, 0)], "xyb", close=True)
    draft.space.add_ellipse((0, 1780), (150, 0), 0.4)
    draft.space.add_spline([(2000, 0), (2500, 300), (3000, 0)])
    draft.space.add_arc((2500, 0), 500, 180, 360)
    draft.space.add_hatch().paths.add_edge_path().add_arc((5000, 0), 400)
    draft.document.blocks.new("PILE").add_circle((0, 0), 100)
    draft.space.add_blockref("PILE", (7000, 0), {"xscale": 2, "yscale": 2})
    draft.space.add_linear_dim((0, -400), (-300, 0), (300, 0)).render()
    draft.text("G1", 0, -900, 100)
    return draft


def mutated(data, chance):
    lines = data.split(b"\n")
    start = lines.index(b"ENTITIES")
    for _ in range(chance.randint(1, 3)):
        within = (
            (start, lines.index(b"ENDSEC", start))
            if chance.random() < 0.8 and b"ENDSEC" in lines[start:]
            else (1, len(lines) - 1)
        )
        row = chance.randrange(*within) | 1
        words = [b"nan", b"inf", b"-1", b"0", b"1e12", b"1e-12", b"1e300", b"32767", b"text", b"", b"LINE", b"\xff\x81"]
        pair = lines[row - 1 : row + 1]
        lines[row - 1 : row + 1] = chance.choice([[], pair * 2, pair[:1], *([pair[0], word] for word in words)])
    return b"\n".join(lines)


def read_or_refused(path):
    try:
        sheet = read_sheet(path)
        assert all(describe(region.outline, torsion=False)["area"] > 0 for region in sheet.regions)
        assert b"BIMBRIDGE" in annotate(path, sheet, Results(status="incomplete"))
    except InputError as error:
        assert re.match(r"sheet\.dxf.*: \S.*\. \S", str(error), re.DOTALL)
        return "refused"
    return "read"


@pytest.mark.slow
@pytest.mark.parametrize("form", ["asc", "bin"])
def test_seeded_mutations_end_in_a_result_or_a_clear_error(tmp_path, form):
    path = varied_sheet(tmp_path).save(fmt=form)
    whole, chance, outcomes = path.read_bytes(), random.Random(1), set()
    for _ in range(30):
        at = chance.randrange(whole.index(b"ENTITIES"), whole.index(b"OBJECTS"))
        path.write_bytes(
            mutated(whole, chance) if form == "asc" else whole[:at] + chance.randbytes(1) + whole[at + 1 :]
        )
        outcomes.add(read_or_refused(path))
    assert outcomes == {"read", "refused"}


def test_too_many_sections(draft):
    draft.document.blocks.new("PAD").add_lwpolyline([(0, 0), (50, 0), (50, 50), (0, 50)], close=True)
    draft.space.add_blockref("PAD", (1000, 0)).grid((20, 20), (100, 100))
    with pytest.raises(InputError, match="limit of 300 sections"):
        draft.read()
