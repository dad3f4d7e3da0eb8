import numpy as np
import pytest

from bim_bridge.model.errors import InputError
from bim_bridge.model.pier import MotionEntry
from bim_bridge_adapters.motions.read import read_motion
from bim_bridge_calc.mechanics.spectra import response_spectrum
from bim_bridge_calc.systems.pier.records import record_of
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.motion_files import KNET, PEER, VALUES, lines


@pytest.fixture
def read(tmp_path):
    def reading(text, encoding="utf-8"):
        (tmp_path / "wave.txt").write_bytes(text.encode(encoding))
        return read_motion(tmp_path / "wave.txt")

    return reading


@pytest.mark.parametrize(
    ("text", "unit", "step"),
    [
        (lines("{t:.2f}  {a}"), None, 0.01),
        (lines("{t:.2f},{a}").replace("\n", "\r\n"), None, 0.01),
        (lines("{t:.2f} {a}", comma=True), None, 0.01),
        ("Kobe 1995, NS\nZeit;a (cm/s²)\n" + lines("{t:.2f};{a};", comma=True) + ";;\n", "gal", 0.01),
        ('"time","acc [m/s^2]"\n' + lines('"{t:.2f}"|"{a}"', comma=True).replace("|", ","), "m/s2", 0.01),
        ("time (ms)\tacc (g)\n" + lines("{ms}\t{a:,}"), "g", 0.01),
        ("no,time,gal\n" + lines("{n},{t:.2f},{a:.6E}"), "gal", 0.01),
        (lines("{n},{a}"), None, None),
        (lines("{a}"), None, None),
        (lines("{a}", comma=True), None, None),
        (lines("{a}\n"), None, None),
        ("Kobe\n\n" + lines("{a}") + "\n\n# end\n", None, None),
        ("# in g, dt = 0.02\n" + lines("{a}").replace("-", "−") + "# end\n", "g", 0.02),
    ],
)
def test_columns_are_read_however_they_were_saved(read, text, unit, step):
    motion = read(text)
    assert (motion.unit, motion.step) == (unit, step)
    assert motion.columns == pytest.approx(VALUES[None])


@pytest.mark.parametrize(
    ("heading", "said"),
    [("about 0.25", True), ("~3", True), ("0 approx 1", True), ("acc (m/s^2)", False), ("dt = 0.02", False)],
)
def test_a_heading_that_may_end_on_the_first_sample_is_said(read, heading, said):
    assert any(f'line 1, "{heading}"' in note for note in read(f"{heading}\n" + lines("{a}")).notes) == said


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_a_japanese_heading_is_read_in_any_encoding(read, encoding):
    assert read("時間（秒）,加速度（ｇａｌ）\n" + lines("{t:.2f},{a}"), encoding).unit == "gal"


@pytest.mark.parametrize(
    "counts", ["NPTS=   30, DT=   .0100 SEC,", "NPTS =   30 , DT =   .010 SEC", "30 0.01 NPTS, DT"]
)
def test_peer_records_are_read_in_each_spelling(read, counts):
    motion = read(PEER.format(counts))
    assert (motion.unit, motion.step, motion.columns[0, :2].tolist()) == ("g", 0.01, [0.01, -0.02])


def test_knet_counts_are_scaled_and_lose_their_mean(read):
    motion = read(KNET)
    assert (motion.unit, motion.step, motion.columns[0, :2].tolist()) == ("gal", 0.01, [5, -5])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "no lines of numbers"),
        ("\0\1\2\3", "not a text file"),
        ("0 1\n0.01 2\n", "only 2 samples"),
        (lines("{t:.2f} {a}").replace("0.10 ", "0.10 x"), 'line 11: "x'),
        (lines("{t:.2f} {a}").replace("0.10 ", "0.11 "), "line 11: the time goes from 0.09 to 0.11"),
        (lines("{t:.2f},{a}") + "0.40,\n", "line 41: this line has 1 numbers"),
        (lines("{t:.2f} {a}") + "0.40 nan\n", '"nan" is not a number'),
        ("t,a\n0.00,n/a\n" + lines("{t:.2f},{a}"), 'line 2: "n/a" is not a number'),
        (lines("{a}") + "#N/A\n" + lines("{a}"), 'line 41: "#N/A" is not a number'),
        (lines("{a}") + "\n" + lines("{a}"), "line 41: this line is empty"),
        (lines("{a}") + '""\n' + lines("{a}"), "line 41: this line is empty"),
        (lines("{t:.2f}"), "as times do"),
        (lines("{a}") + "1e999\n", "too large"),
        (lines("{a} {a} {a}"), "not a rising time"),
        (lines("{ms} {a}"), "10 s apart"),
        ("dt = 0.02\n" + lines("{t:.2f} {a}"), "a step of 0.02 s"),
        ("time, velocity\n" + lines("{t:.2f}, {a}"), "record of acceleration"),
        (PEER.format("NPTS= 31, DT= .01"), "promises 31 samples"),
        (PEER.format("NPTS= 30, DT= .01").replace("ACCELERATION", "VELOCITY"), "record of acceleration"),
        (KNET[:-19], "promises 100 samples"),
        (KNET.replace("5.000", "50.00"), "the heading says 50"),
        (KNET.replace("N-S", "U-D"), "vertical"),
        (KNET.replace("/4000", ""), "Scale Factor"),
    ],
)
def test_a_damaged_or_ambiguous_file_is_refused(read, text, said):
    with pytest.raises(InputError, match="wave") as refusal:
        read(text)
    assert said in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "keys", "said"),
    [
        (lines("{t:.2f} {a}"), {}, "does not state its unit"),
        (lines("{a}"), {"unit": "gal"}, "gives no times"),
        (lines("{t:.2f} {a}"), {"unit": "g"}, "its peak is"),
        (lines("{t:.2f} {a}"), {"unit": "gal", "step": 0.02}, "its step is 0.01 s"),
        (PEER.format("NPTS= 30, DT= .01"), {"unit": "gal"}, "the file is in g"),
        (lines("{t:.2f} {a} {a}"), {"unit": "gal"}, "Choose one with column"),
        ("t NS UD\n" + lines("{t:.2f} {a} {a}"), {"unit": "gal", "column": 2}, "column 2 is the vertical"),
        (lines("{t:.2f} 0"), {"unit": "gal"}, "does not move"),
    ],
)
def test_what_is_missing_or_contradicted_is_never_guessed(read, text, keys, said):
    with pytest.raises(InputError, match=said):
        record_of(MotionEntry(type=2, file="wave.txt", **keys), read(text))


def test_an_entry_supplies_what_the_file_lacks(read):
    entry = MotionEntry(type=2, file="wave.txt", unit="cm/s²", step=0.02, column=2, duration=0.4)
    values, step = record_of(entry, read(lines("{n} 0 {a}")))
    assert (values.tolist(), step) == (pytest.approx(10 * VALUES[:21]), 0.02)


@needs_corpus
@pytest.mark.parametrize(
    ("file", "unit", "step", "count", "peak", "spectrum"),
    [
        ("RSN1106_KOBE_KJM000.AT2", None, 0.02, 7500, 818.1, (2079, 1497, 375)),
        ("takatori_1995_NS.txt", "gal", 0.01, 4096, 605.5, (1778, 1127, 1136)),
        ("RSN6_IMPVALL.I_I-ELC180.AT2", None, 0.01, 5372, 275.4, (723, 461, 194)),
        ("hachinohe_1968_NS.txt", "gal", 0.01, 3600, 225.0, (365, 333, 181)),
        ("tsukidate_2011_NS.txt", "gal", 0.01, 30000, 2699.9, (1330, 482, 271)),
        ("AOM0170806140843.NS", None, 0.01, 11500, 20.56, (36.9, 17.8, 10.4)),
    ],
)
def test_real_records_give_their_known_peaks_and_spectra(file, unit, step, count, peak, spectrum):
    values, own = record_of(MotionEntry(type=2, file=file, unit=unit), read_motion(CORPUS / "motions" / file))
    assert (own, len(values), np.abs(values).max() / 10) == pytest.approx((step, count, peak), rel=3e-4)
    assert response_spectrum(values, own, np.array([0.5, 1, 2])) / 10 == pytest.approx(spectrum, rel=5e-3)
