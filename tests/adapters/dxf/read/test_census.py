"""A drawing that is past a limit is refused before it is loaded, and no other is."""

import pytest

from bim_bridge.model import InputError
from bim_bridge_adapters.dxf import document
from bim_bridge_adapters.dxf.read import census, content, faces, loops
from tests.support.dxf_drawings import Draft, corners


@pytest.fixture
def draft(tmp_path, monkeypatch):
    """One girder, under limits of 40 entities, 1,000 points, 10 outlines and 2 areas between lines."""
    monkeypatch.setattr(census, "LEAST_BYTES", 0)
    monkeypatch.setattr(content, "MOST_ENTITIES", 40)
    for module, name, most in ((content, "MOST_POINTS", 1000), (loops, "MOST_LOOPS", 10), (faces, "MOST_FACES", 2)):
        monkeypatch.setattr(module, name, most)
        monkeypatch.setattr(census, name, most)
    draft = Draft(tmp_path)
    draft.document.layers.add("STEEL")
    draft.girder(layer="STEEL")
    return draft


def squares(layout, count=11, step=500, size=200, **attributes):
    for number in range(count):
        left = 2000 + step * number
        layout.add_lwpolyline(corners(left, 0, left + size, size), close=True, dxfattribs=attributes)


def triangles(draft, count=13, size=200, **attributes):
    for left in range(2000, 2000 + 500 * count, 500):
        draft.lines([(left, 0), (left + size, 0), (left, size)], close=True, **attributes)


def truss(draft):
    nodes = [(2000 + 500 * number, 400 * (number % 2)) for number in range(15)]
    for line in (nodes, nodes[::2], nodes[1::2]):
        draft.lines(line)


def nested(draft):
    squares(draft.document.blocks.new("INNER"), 7)
    outer = draft.document.blocks.new("OUTER")
    for _ in range(3):
        outer.add_blockref("INNER", (0, 0))
    for _ in range(2):
        draft.space.add_blockref("OUTER", (0, 0))


PAST = {
    "lines": ("40 entities", lambda draft: draft.lines([(x, x % 2) for x in range(41)])),
    "blocks": ("40 entities", nested),
    "corners": ("1,000 points", lambda draft: draft.space.add_lwpolyline([(x, x % 2) for x in range(1001)])),
    "circles": ("1,000 points", lambda draft: [draft.space.add_circle((0, 0), 50) for _ in range(15)]),
    "squares": ("10 closed outlines", lambda draft: squares(draft.space)),
    "exploded": ("10 closed outlines", triangles),
    "truss": ("2 areas between loose lines", truss),
}


@pytest.mark.parametrize("case", PAST)
def test_the_refusal_is_that_of_the_loaded_file(draft, monkeypatch, case):
    words, draw = PAST[case]
    draw(draft)
    with monkeypatch.context() as patch, pytest.raises(InputError, match=f"past the limit of {words}") as early:
        patch.setattr(document, "recover", None)
        draft.read()
    monkeypatch.setattr(census, "LEAST_BYTES", 10**9)
    with pytest.raises(InputError) as late:
        draft.read()
    assert str(early.value) == str(late.value)


def on_a_layer_that_is_off(draft):
    draft.document.layers.add("補助").off()
    squares(draft.space, layer="補助")


WITHIN = {
    "off": on_a_layer_that_is_off,
    "invisible": lambda draft: squares(draft.space, invisible=1),
    "dashed": lambda draft: squares(draft.space, linetype="CENTER"),
    "drawn over each other": lambda draft: squares(draft.space, step=0),
    "dots": lambda draft: squares(draft.space, size=0.01),
    "exploded dots": lambda draft: triangles(draft, size=0.01),
    "exploded, dashed": lambda draft: triangles(draft, linetype="CENTER"),
    "exploded, drawn over each other": lambda draft: [triangles(draft, 1) for _ in range(13)],
    "exploded, drawn again a hair off": lambda draft: [
        draft.lines([(2000 + off, off), (2200 + off, off), (2000 + off, 200 + off)], close=True)
        for off in (number * 1e-7 for number in range(13))
    ],
    "paper space": lambda draft: squares(draft.document.paperspace(), 50),
    "unused block": lambda draft: squares(draft.document.blocks.new("UNUSED"), 50),
}


@pytest.mark.parametrize("case", WITHIN)
def test_what_is_not_read_is_not_counted(draft, case):
    WITHIN[case](draft)
    assert ("STEEL",) in [region.layers for region in draft.read().regions]


def test_choosing_layers_brings_a_drawing_within_the_limit(draft):
    squares(draft.space)
    assert len(draft.read(layers=["steel"]).regions) == 1
