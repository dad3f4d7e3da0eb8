"""Deck bars from an IFC file to a verdict."""

import tomllib

import numpy as np
import pytest

import bim_bridge
from bim_bridge.model import INCH, Outline, Part, Prism, circle
from bim_bridge_adapters.ifc.author import author
from bim_bridge_calc.systems.girder.precast.solids import solids as precast_solids
from samples.make import halves
from tests.damage.trial import held
from tests.support.deck_bar_models import BRIDGE, TYPED
from tests.support.memory_models import parts
from tests.support.project_folders import SAMPLES, failing, modelled_project

pytestmark = pytest.mark.slow


def project(folder, given, keys="", kind="girder_bridge", head=""):
    (folder / "model.ifc").write_bytes(author(given))
    (folder / "project.toml").write_text(f'models = ["model.ifc"]\n{head}\n[[{kind}s]]\n{keys}\n', encoding="utf-8")
    return folder / "project.toml"


def test_the_girder_sample_types_none_and_fails_if_those_over_its_pier_are_cut_short(tmp_path):
    typed = tomllib.loads((SAMPLES / "girder" / "project.toml").read_text(encoding="utf-8"))
    assert typed["girder_bridges"][0]["deck"].keys() == {"structural_thickness", "method", "exposure_class", "barrier"}
    short = {'from = "15 m", to = "45 m"': 'from = "27 m", to = "33 m"'}
    results = bim_bridge.check(modelled_project(tmp_path, "girder", model=short), remedies=False)
    assert "deck.pier.steel" in failing(results)
    worst = max(row.ratio for row in results.checks if row.id == "deck.pier.steel")
    assert worst == pytest.approx(0.01 * 215 / (0.8 + 0.8), rel=1e-3)


def test_a_curved_deck_counts_its_radial_bars_where_they_are_furthest_apart(tmp_path):
    """They are drawn at the typed spacing 3.95 m outside a centre line of radius 100 m."""
    item = held(project(tmp_path, parts(BRIDGE, radius="100 m", deck=TYPED)))
    deck = item.structure.deck
    assert not item.findings
    assert deck.bottom_bars.spacing == pytest.approx(200 * (100 + 0.65 * 3) / 103.95, rel=2e-3)
    assert deck.overhang_bars.spacing == pytest.approx(150 * (100 + 4 - 0.45) / 103.95, rel=2e-3)
    assert (deck.bars[2].start, deck.bars[2].to) == pytest.approx((8e3, 16e3), abs=20)


def test_an_office_default_does_not_stand_in_for_a_layer_that_the_model_lacks(tmp_path):
    given = [part for part in parts(BRIDGE, deck=TYPED) if part.name != "Bottom bars across"]
    office = '[girder_bridges]\ndeck.bottom_bars = { size = "15M", spacing = "200 mm" }\n'
    (tmp_path / "office.toml").write_text(office, encoding="utf-8")
    head = 'defaults = ["office.toml"]'
    (finding,) = held(project(tmp_path, given, head=head)).findings
    assert (finding.key, finding.source, finding.accepted) == ("deck.bottom_bars", "office.toml, line 2", False)
    accept = f'accept = [{{ key = "deck.bottom_bars", model = "{finding.model}" }}]'
    assert held(project(tmp_path, given, accept, head=head)).findings[0].accepted


def test_the_deck_on_precast_girders(tmp_path):
    """Its slab is 8 1/2 in thick, and its haunches are part of the same solid."""
    given = precast_solids(halves("prestressed")[1])
    (slab,) = next(part for part in given if part.kind == "slab").prisms
    edge, top = slab.outline.outer[:, :2].max(axis=0) - (50, 0)
    start, end = slab.origin[0] + 50, slab.origin[0] + slab.sweep[0] - 50
    outline, up = Outline(circle(0, 0, 5 / 8 * INCH)), (0.0, 0.0, 1.0)

    def across(spacing, depth):
        origins = ((x, -edge, top - depth * INCH) for x in np.arange(start, end, spacing * INCH))
        return [Prism(outline, origin, up, (1.0, 0.0, 0.0), (0.0, 2 * edge, 0.0)) for origin in origins]

    def along(depth):
        origins = ((start, y, top - depth * INCH) for y in np.arange(-edge, edge, 10 * INCH))
        return [Prism(outline, origin, (0.0, 1.0, 0.0), up, (end - start, 0.0, 0.0)) for origin in origins]

    bars = (*across(6, 2.8125), *across(7, 7.1875), *along(3.5), *along(6.5))
    given.append(Part("All the bars", "bar", bars, nominal=(5 / 8 * INCH, 0.31 * INCH**2)))
    keys = 'continuous_for = "composite loads"\ndeck.structural_thickness = "8 in"'
    item = held(project(tmp_path, given, keys, "prestressed_bridge"))
    deck = item.structure.deck
    assert not item.findings
    assert (deck.top_bars.size, deck.bottom_bars.size) == ("#5", "#5")
    read = deck.top_bars.spacing, deck.bottom_bars.spacing, deck.top_cover, deck.bottom_cover
    assert np.array([*read, *(layer.depth for layer in deck.bars)]) / INCH == pytest.approx([6, 7, 2, 1, 3, 6])
    assert [layer.area for layer in deck.bars] == pytest.approx([0.031 * INCH] * 2, rel=1e-3)
