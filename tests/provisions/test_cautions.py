"""A result that rests on a cautioned provision says so."""

import numpy as np
import pytest

from bim_bridge.model.units import Dim
from bim_bridge_calc.codes.aashto.composite_section import EXTERIOR_WIDTH_1994
from bim_bridge_calc.codes.jra import materials
from bim_bridge_calc.core.check_log import CheckLog
from bim_bridge_calc.core.functions import where
from bim_bridge_calc.core.provenance import cautioned, resting_on
from bim_bridge_calc.systems.girder.steel_i.girder import steel_girder
from tests.provisions.cautions import losses
from tests.support.pier_frames import ALONE, project_text
from tests.support.project_folders import SAMPLES
from tests.support.typed_bridges import example2


def cautions_of(capacity, location=None):
    log = CheckLog("Main")
    log.check("a.b", demand=1.0, capacity=capacity, dim=Dim.FORCE, article="1", location=location)
    return [row.cautions for row in log.outcome().checks]


def added_to(value):
    total = np.ones(np.shape(value))
    total += value
    return total


STEPS = [
    lambda x: 0.9 * x,
    lambda x: np.float64(2) / x + 1,
    lambda x: abs(-x) ** 2,
    lambda x: np.array([1.0, 2.0]) * x,
    lambda x: sum([x, x]),
    lambda x: np.maximum(np.sqrt(x), 1),
    lambda x: np.where([True, False], x, 1.0),
    lambda x: np.stack([x, x]).max(),
    lambda x: np.ravel(x).copy()[0],
    lambda x: np.interp(0.5, [0, 1], np.broadcast_to(x, 2)),
    added_to,
]


@pytest.mark.parametrize("step", STEPS)
@pytest.mark.parametrize("value", [4.0, np.array([4.0, 9.0])])
def test_plain_arithmetic_keeps_a_caution_and_the_number(step, value):
    result = step(cautioned(value, "recalled"))
    assert cautions_of(result) == [("recalled",)]
    assert np.array_equal(result, step(value))


def test_arithmetic_and_indexing_keep_a_caution_to_its_own_stations():
    some = 2 * where(np.array([True, False]), cautioned(4.0, "recalled"), 9.0) + 1
    assert cautions_of(some, np.array(["span 1", "span 2"])) == [("recalled",), ()]
    assert cautions_of(some[::-1], np.array(["span 1", "span 2"])) == [(), ("recalled",)]


def test_a_long_loop_builds_no_long_chain():
    value = cautioned(4.0, "recalled")
    for _ in range(2000):
        value = value * 1.0001
    assert cautions_of(value) == [("recalled",)]


def test_a_caution_is_put_back_on_a_plain_number():
    modulus = materials.modulus(30)
    assert cautions_of(float(modulus)) == [()]
    assert cautions_of(resting_on(float(modulus), modulus, 3.0)) == [(materials.MODULUS.caution,)]


def test_a_deflection_shares_the_caution_on_the_width_that_stiffens_the_girder():
    exterior, interior = (steel_girder(example2(), name).live.deflections[0] for name in ("G1", "G2"))
    assert (cautions_of(exterior + 1), cautions_of(interior + 1)) == ([(EXTERIOR_WIDTH_1994,)], [()])


@pytest.mark.slow
def test_no_caution_is_lost_in_the_corner_sample():
    assert not losses(SAMPLES / "corner" / "project.toml")


@pytest.mark.slow
def test_no_caution_is_lost_in_a_pier_frame_and_a_loss_would_be_found(tmp_path, monkeypatch):
    text = ALONE.replace("type = 1, synthetic = 1", "type = 2, synthetic = 1").replace('"30 m"', '"12 m"')
    (tmp_path / "p.toml").write_text(project_text(text), encoding="utf-8")
    assert not losses(tmp_path / "p.toml")
    monkeypatch.setattr("bim_bridge_calc.systems.pier.check.responses.resting_on", lambda value, *_: value)
    assert "pier.shear" in set().union(*losses(tmp_path / "p.toml").values())
