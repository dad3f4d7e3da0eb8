"""Cross-frames whose connections are deleted, or whose members are notched, must be findings."""

import re

import numpy as np
import pytest

from bim_bridge_adapters.ifc.author import author
from tests.damage.editing import Manner, Model, box, parts_of, rod
from tests.damage.trial import findings

pytestmark = pytest.mark.slow

ONE = "Cross-frame G1-G2 3 "


def bare(sample, deleted="", manner=Manner()):  # noqa: B008
    """Without its studs and bolts, which are slow to read."""
    model = Model(sample, manner)
    parts = [x for x in parts_of(sample) if not re.fullmatch(f".*(stud|bolt).*|{deleted}", x.name, re.IGNORECASE)]
    model.text = author(parts, unit=manner.unit, turn=manner.turn).decode()
    return model


def of_frames(model, folder):
    return [each for each in findings(model, folder) if "frame" in each.what]


@pytest.mark.parametrize(
    ("deleted", "count"), [("Cross.*gusset.*", 33), (r"G\d stiffener.*", 24), (f"{ONE}gusset 3", 1)]
)
def test_a_frame_without_its_gussets_or_connection_plates_is_a_gap(tmp_path, deleted, count):
    (finding,) = of_frames(bare("girder", deleted), tmp_path)
    assert (finding.key, len(finding.places)) == ("model.contact", count)


def test_a_notch_in_a_brace_is_missing_material_and_a_bolt_hole_or_a_cope_is_not(tmp_path):
    model = bare("girder", manner=Manner(unit="ft", turn=-0.3))
    (top,), (bottom,), (diagonal,) = (model.pieces(ONE + x) for x in ("top chord", "bottom chord", "diagonal 1"))
    through, y = (top.low[0] - 10, top.high[0] + 10), top.middle[1] + 200
    model.cut([top], box(through, (y, y + 30), (top.low[2] - 10, top.low[2] + 60)))
    model.cut([bottom], box(through, (bottom.low[1] - 10, bottom.low[1] + 150), (bottom.high[2] - 40, 0)))
    model.cut([bottom], rod(bottom.middle[1:] + np.array([1000, 0]), 24, 0, through))
    model.cut([diagonal], rod(diagonal.middle[1:], 24, 0, through))
    (finding,) = of_frames(model, tmp_path)
    (place,) = finding.places
    assert (finding.key, finding.element, place.start) == ("model.missing", "G1-G2", pytest.approx(12e3, abs=100))
    assert finding.model == pytest.approx(30 * 60 * 9.5, rel=0.1)
