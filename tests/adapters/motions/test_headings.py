"""What a heading says of a record's unit, its direction and its columns."""

import numpy as np
import pytest

from bim_bridge.model.errors import InputError
from bim_bridge_adapters.motions.read import read_motion
from tests.support.motion_files import KNET, PEER, VALUES, lines

TIMED = lines("{t:.2f} {a}")
JMA = "SITE CODE= 9,35.0,135.0\n SAMPLING RATE= 50Hz\n UNIT  = gal(cm/s/s)\nINITIAL TIME = 2000 01 01 00 00 00\n"


@pytest.fixture
def read(tmp_path):
    def reading(text, name="wave.txt"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return read_motion(tmp_path / name)

    return reading


@pytest.mark.parametrize(
    ("heading", "unit", "factor"),
    [
        ("Time(s) Acc(0.1gal)", "gal", 0.1),
        ("ACCELERATION IN UNITS OF G/10", "g", 0.1),
        ("acc [×10⁻³ m/s²]", "m/s2", 1e-3),
        ("acc x10^-2 cm/s2", "gal", 0.01),
        ("unit: 1/100 gal", "gal", 0.01),
        ("単位 0.5ガル", "gal", 0.5),
        ("acc (%g)", "g", 0.01),
        ("acc (1E-3 g)", "g", 1e-3),
        ("Kobe (818 gal)\nt acc", "gal", 1),
        ("PGA = 0.1 g\nt acc(gal)", "gal", 1),
        ("Kobe (0.1 g)\nt acc (g)", "g", 1),
        ("Kobe, 0.3g/294gal\nt acc", "gal", 1),
        ("max 100 gal\nt acc", "gal", 1),
    ],
)
def test_a_unit_with_a_factor_scales_the_record_and_is_said(read, heading, unit, factor):
    motion = read(f"{heading}\n{TIMED}")
    assert (motion.unit, len(motion.notes)) == (unit, factor != 1)
    assert motion.columns == pytest.approx(VALUES[None] * factor)


@pytest.mark.parametrize("heading", ["acc (gal x 10)", "acc (gal)*100", "acc (x100 gal)", "Kobe (0.1 g)", "g/0"])
def test_a_factor_that_may_be_meant_either_way_is_refused(read, heading):
    with pytest.raises(InputError, match="size of its unit"):
        read(f"{heading}\n{TIMED}")


def test_a_peer_record_in_tenths_of_g(read):
    motion = read(PEER.format("NPTS= 30, DT= .01").replace("OF G", "OF G/10"))
    assert (motion.unit, motion.columns[0, 0]) == ("g", pytest.approx(0.001))


@pytest.mark.parametrize("component", ["UP", "DWN", "V", "HNZ", "UP (CDMG STATION 942)"])
def test_a_vertical_peer_record_is_refused(read, component):
    with pytest.raises(InputError, match="vertical"):
        read(PEER.format("NPTS= 30, DT= .01").replace("/2000", f"/2000, Station, {component}"))


def test_a_horizontal_peer_record_from_a_station_with_a_like_name_is_taken(read):
    assert not read(PEER.format("NPTS= 30, DT= .01").replace("/2000", "/2000, Up Dam V, 090")).notes


def test_a_column_titled_as_vertical_is_refused(read):
    with pytest.raises(InputError, match="vertical"):
        read(f"time UD(gal)\n{TIMED}")


@pytest.mark.parametrize(
    ("text", "name", "said"),
    [
        (KNET.replace("N-S", "1"), "a.txt", "borehole"),
        (KNET, "a.EW1", "borehole"),
        (TIMED, "kobe-UP.txt", "vertical"),
        (f"Kobe, vertical component\ntime acc\n{TIMED}", "a.txt", "vertical"),
        (f"scale factor = 0.25\ntime acc\n{TIMED}", "a.txt", "is not applied"),
        (lines("{a}") + "#0.42\n" + lines("{a}"), "a.txt", "line 41"),
    ],
    ids=range(6),
)
def test_what_may_be_the_wrong_record_is_said(read, text, name, said):
    (note,) = read(text, name).notes
    assert said in note


def test_the_surface_sensor_of_kik_net_is_not_warned_of(read):
    assert not read(KNET.replace("N-S", "4"), "a.NS2").notes


@pytest.mark.parametrize(("titles", "row"), [(" NS,EW,UD", "{a},1,2"), ("t,N-S (gal),E-W,U-D,,", "{t},{a},1,2")])
def test_components_side_by_side(read, titles, row):
    motion = read(f"{JMA.replace('50Hz', '100Hz')}{titles}\n{lines(row)}")
    assert (motion.unit, motion.step, motion.vertical, motion.notes) == ("gal", 0.01, (3,), ())
    assert motion.columns == pytest.approx(np.array([VALUES, [1] * 40, [2] * 40]))


def test_a_sampling_rate_that_the_times_contradict_is_refused(read):
    with pytest.raises(InputError, match=r"a step of 0\.02 s"):
        read(f"{JMA}t,NS\n{lines('{t},{a}')}")


@pytest.mark.parametrize(
    "text",
    [
        "time,acc,flag\n" + lines("{t:.2f},{a},ok"),
        "time,acc,remarks\n" + lines("{t:.2f},{a},").replace(",\n", ',"start, P wave"\n', 1),
        "time;acc;note\n" + lines("{t:.2f};{a};", comma=True).replace(";\n", ";1\n", 3),
        lines("{t:.2f}\tok\t{a}"),
    ],
    ids=range(4),
)
def test_a_column_of_remarks_is_left_out_and_said(read, text):
    motion = read(text)
    assert motion.step == 0.01 and motion.columns == pytest.approx(VALUES[None])
    assert "taken as remarks" in motion.notes[0]
