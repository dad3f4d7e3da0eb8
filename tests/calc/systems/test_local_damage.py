"""Slabs, tube bases and corners are read as they are for most of their length, whatever is cut out of them."""

from dataclasses import replace

import ifcopenshell
import pytest

import bim_bridge
from bim_bridge.model.geometry import Material, Part, Prism
from bim_bridge.model.outline import Outline, circle
from bim_bridge.workflow.assembly import assemble_structures
from bim_bridge.workflow.options import Options
from bim_bridge.workflow.reading import read_inputs
from bim_bridge_adapters.ifc.author import author
from bim_bridge_calc.systems.cft_base.solids import solids as base_solids
from bim_bridge_calc.systems.corner.solids import solids as corner_solids
from bim_bridge_calc.systems.slab.solids import solids as slab_solids
from tests.support.corners_and_tube_bases import CONCRETE, block, project, row, shifted, shown
from tests.support.slab_bridges import SOLID, SQUARE, slab

pytestmark = pytest.mark.slow

SLAB = slab_solids(slab(tendons=[{"count": 2, "heights": ["450 mm", "200 mm", "450 mm"], "webs": [4]}]))
TUBE, FILL, FOOTING = base_solids(shown("cft-base"), pocket=False)
GIRDER, WALL, *STUDS = corner_solids(shown("corner"), pocket=False)
FAR = (-9000, 9000)


def placing_for(host):
    """The steel is cut as a turned mesh, and the concrete as swept profiles."""
    return {"meshes": True, "turn": 0.7} if host in (TUBE.name, GIRDER.name) else {}


def read(folder, parts, host=None, cut=None, **placing):
    """The one structure that is found, with a box cut out of the part that is named."""
    text = author([*parts, *[block(*cut, "Cut", "bar") for cut in [cut] if cut]], **placing)
    if cut:
        file = ifcopenshell.file.from_string(text.decode())
        (bar,) = file.by_type("IfcReinforcingBar")
        shape = {"ObjectPlacement": bar.ObjectPlacement, "Representation": bar.Representation}
        opening = file.createIfcOpeningElement(bar.GlobalId, **shape)
        element = next(each for each in file.by_type("IfcElement") if each.Name == host)
        file.createIfcRelVoidsElement(ifcopenshell.guid.new(), None, None, None, element, opening)
        file.remove(bar)
        text = file.to_string().encode()
    (folder / "m.ifc").write_bytes(text)
    (item,) = assemble_structures(read_inputs([folder / "m.ifc"], Options()), Options())
    assert not item.found.not_covered
    return item.found


@pytest.mark.parametrize(
    ("cut", "placing"),
    [
        (((5000, 5600), (150, 900), (-100, 1000)), {}),  # a manhole through W4, where its tendons are read
        (((7000, 10_500), FAR, (800, 1000)), {"meshes": True, "turn": 0.6}),  # a recess across the top
        (((3000, 7000), (3700, 4300), (-100, 1000)), {"unit": "ft"}),  # a notch in the edge
        (((-600, 600), (-200, 200), (300, 600)), {}),  # through the end beam, on the line of the middle void
    ],
)
def test_a_slab_with_a_piece_cut_out(tmp_path, cut, placing):
    found = read(tmp_path, SLAB, "Slab", cut, **placing).structure
    sizes = (found.width, found.depth, found.webs, found.void_diameter, found.end_beam, *found.spans)
    assert sizes == pytest.approx((8400, 900, 8, 600, 600, 18_000), abs=1)
    assert [(each.count, each.heights) for each in found.tendons] == [(2, pytest.approx((450, 200, 450), abs=1))]


def test_a_tendon_or_bearing_that_is_drawn_twice_counts_once(tmp_path):
    *others, tendon = SLAB
    twice = replace(tendon, copies=((0, 70, 0), (0, 75, 3)))
    found = read(tmp_path, [*others, twice, *shifted([others[1]], (0, 200, 0))])
    assert [each.count for each in found.structure.tendons] == [1]
    assert found.structure.bearings.webs == (1, 3, 6, 8)
    assert sorted(text.split()[1] for text in found.warnings if "drawn twice" in text) == ["bearing", "tendon"]


def test_a_box_that_hangs_under_a_slab_is_no_bearing(tmp_path):
    lamp = block((8800, 9200), (-200, 200), (-200, 0), "Lamp", "beam", None)
    assert read(tmp_path, [*SLAB, lamp]).structure.spans == (18_000,)


PADS = slab_solids(slab(**SOLID | SQUARE, tendons=[]))[1:]


def layer(z, x=(-300, 18_300), y=(-4200, 4200), material=CONCRETE):
    return block(x, y, z, "Slab", "slab", material)


@pytest.mark.parametrize(
    ("layers", "depth", "strength"),
    [
        ([layer((0, 450)), layer((450, 865)), layer((865, 900))], 900, 30),
        ([layer((0, 600)), layer((600, 900), material=Material("Weak concrete", compressive_strength=24.0))], 900, 24),
        ([layer((0, 900)), layer((900, 980), y=(-3600, 3600))], 900, 30),  # an overlay between the kerbs
        ([layer((0, 900)), layer((900, 980), material=Material("Lean concrete"))], 900, 30),
        ([layer((0, 900), x=(-300, 12e3)), layer((0, 885), x=(12e3, 18_300))], 885, 30),
    ],
)
def test_a_slab_in_several_elements(tmp_path, layers, depth, strength):
    found = read(tmp_path, [*layers, *PADS]).structure
    assert (found.depth, found.concrete.strength) == (depth, strength)


def test_a_voided_slab_in_three_layers(tmp_path):
    webs = [layer((200, 700), y=(y - 300, y + 300)).prisms[0] for y in range(-3900, 4000, 1300)]
    middle = Part("Webs", "slab", tuple(webs), CONCRETE)
    found = read(tmp_path, [layer((0, 200)), middle, layer((700, 900)), *PADS]).structure
    assert (found.depth, found.webs, found.voids[0].width, found.voids[0].height) == (900, 7, 700, 500)


@pytest.mark.parametrize(
    ("host", "cut"),
    [
        ("Tube", ((-100, 300), (-300, 300), (-250, 900))),
        ("Tube", ((-300, 300), (-300, 300), (100, 140))),  # severed
        ("Fill", ((-100, 100), (-100, 100), (-100, 400))),
        ("Footing", ((200, 700), (-150, 150), (-600, 100))),
        ("Footing", ((-60, 60), (-60, 60), (-2000, -400))),
    ],
)
def test_a_tube_base_with_a_piece_cut_out(tmp_path, host, cut):
    found = read(tmp_path, [TUBE, FILL, FOOTING], host, cut, **placing_for(host)).structure
    sizes = (found.tube.diameter, found.tube.thickness, found.embedment, found.height, found.footing.beside)
    assert sizes == pytest.approx((500, 6, 500, 2000, 750), abs=0.1)
    assert (found.fill.strength, found.hinge) == (pytest.approx(36, abs=0.1), None)
    assert found.footing.below > 0


def can(bottom, top, wall):
    ring = Outline(circle(0, 0, 500), (circle(0, 0, 500 - 2 * wall),))
    return replace(TUBE, prisms=(Prism(ring, (0, 0, bottom), (1, 0, 0), (0, 1, 0), (0, 0, top - bottom)),))


def test_each_check_of_a_stepped_tube_takes_the_wall_that_is_worst_for_it(tmp_path):
    def ratios(*cans):
        results = bim_bridge.check(project(tmp_path, "cft-base", [*cans, FILL, FOOTING]))
        return [row(results, f"cft_base.{id}").ratio for id in ("column.axial", "stronger_than_column")]

    thin, thick = ratios(can(-500, 2000, 2)), ratios(can(-500, 2000, 6))
    assert thin[0] > thick[0]
    assert thin[1] < thick[1]
    assert ratios(can(-500, 100, 6), can(100, 2000, 2)) == pytest.approx([thin[0], thick[1]])


def test_a_tube_that_is_drawn_twice_is_one_base(tmp_path):
    assert "drawn twice" in " ".join(read(tmp_path, [TUBE, TUBE, FILL, FOOTING]).warnings)


@pytest.mark.parametrize(
    ("host", "cut"),
    [
        (GIRDER.name, ((1200, 1650), (-100, 100), (-650, 650))),
        (GIRDER.name, ((1119, 1229), FAR, (-910, -240))),  # through the bottom flange and a third of the web
        (GIRDER.name, ((1550, 1750), (120, 300), (700, 800))),  # in the top flange, at the face
        (WALL.name, ((900, 1700), (-1500, 1500), (-2000, -800))),
        (WALL.name, ((500, 620), FAR, (-50, 70))),  # a duct
        (WALL.name, ((-400, 600), (210, 900), (-900, 100))),
    ],
)
def test_a_corner_with_a_piece_cut_out(tmp_path, host, cut):
    found = read(tmp_path, [GIRDER, WALL], host, cut, **placing_for(host)).structure
    plates = (found.girder.top_flange, found.girder.web, found.girder.bottom_flange)
    sizes = [size for plate in plates for size in (plate.width, plate.thickness)]
    assert sizes == pytest.approx([400, 32, 1463, 19, 400, 32], abs=0.1)
    assert (found.embedment, found.tributary_width, found.abutment.thickness) == pytest.approx(
        (1660, 4055, 2000), abs=1
    )


def plates(x, webs, f_y=355.0):
    steel = Material(f"Steel {f_y:g}", yield_strength=f_y)
    sizes = [((-200, 200), (731.5, 763.5)), *((y, (-731.5, 731.5)) for y in webs), ((-200, 200), (-763.5, -731.5))]
    return [block(x, y, z, kind="beam", material=steel) for y, z in sizes]


def test_a_corner_girder_in_pieces_takes_the_least_of_each(tmp_path):
    girder = read(tmp_path, [*plates((0, 900), [(-6, 6)]), *plates((900, 4500), [(-9.5, 9.5)], 315.0), WALL])
    assert (girder.structure.girder.web.thickness, girder.structure.girder.yield_strength) == (12, 315)
    halves = read(tmp_path, [*plates((0, 4500), [(-9.5, 0), (0, 9.5)]), WALL])
    assert halves.structure.girder.web.thickness == 19


def test_a_stud_that_is_drawn_twice_counts_once(tmp_path):
    found = read(tmp_path, [GIRDER, WALL, *STUDS, *shifted(STUDS[:1], (4, 0, 0))])
    assert found.structure.studs.count == 85
    assert "drawn twice" in " ".join(found.warnings)
