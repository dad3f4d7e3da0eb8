import random

import pytest

from bim_bridge.model.errors import InputError
from bim_bridge.model.project import Project
from bim_bridge_adapters.project.read import read_project
from tests.support.corpus import ROOT

BRIEF = (ROOT / "samples" / "briefs" / "girder-1994.toml").read_text(encoding="utf-8")
SMALL = '[[girder_bridges]]\nname = "{name}"\ngirders = 4\nspacing = "3 m"\nsteel.yield_strength = "345 N/mm²"\n'


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "project.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_project(path, Project)

    return read


def problems(read, content):
    with pytest.raises(InputError) as error:
        read(content)
    return [str(problem) for problem in error.value.problems]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_any_way_of_saving_gives_the_same_project(read, encoding, newline):
    text = SMALL.format(name="Brücke")
    assert read(text.replace("\n", newline).encode(encoding)).content == read(text).content


def test_shift_jis(read):
    text = SMALL.format(name="主桁橋").replace("²", "2")
    assert read(text.encode("cp932")).content == read(text).content


@pytest.mark.parametrize(
    ("clean", "typed"),
    [('"3 m"', "“3 m”"), ("= 4", "＝　４"), ("girders = ", "girders\N{NO-BREAK SPACE}= "), ('"3 m"', '"3000,0mm"')],
)
def test_a_word_processors_signs_give_the_same_project(read, clean, typed):
    text = SMALL.format(name="Ａ橋")
    assert read(text.replace(clean, typed)).content == read(text).content


def test_a_block_copied_with_its_fences_is_read(read):
    text = SMALL.format(name="Main")
    assert read(f"```toml\n{text}```\n").content == read(text).content


def test_a_choice_is_known_in_any_case_or_width_and_a_name_is_kept(read):
    text = 'units = "US"\n[[girder_bridges]]\nname = "US"\nbolts.grade = "ａ325"\ndeck.exposure_class = "2"\n'
    project = read(f'{text}[[pier_frames]]\nabutments = ["Pinned", "sliding"]\nsite.spectra = 2012').content
    (bridge,), (frame,) = project.girder_bridges, project.pier_frames
    assert (project.units, bridge.name, bridge.bolts.grade, bridge.deck.exposure_class) == ("us", "US", "A325", 2)
    assert (frame.abutments, frame.site.spectra) == (("pinned", "sliding"), "2012")


def test_an_inch_mark_needs_no_backslash(read):
    text = '[girder_bridges]\nspacing = "10\'-6""\nsegments = [{ to = "90\'", web = "54" x 1/2"" }]\n'
    (bridge,) = read(text).content.girder_bridges
    assert (*bridge.spacing, bridge.segments[0].web.thickness) == pytest.approx((3200.4, 12.7))


def line_of(words):
    return BRIEF[: BRIEF.index(words)].count("\n") + 1


def test_all_faults_come_at_once_each_with_its_line(read):
    text = (
        BRIEF.replace("\nspacing =", "\nspaceing =").replace('"28 MPa"', "28").replace('"925 x 14 mm"', '"925 x 14 kN"')
    )
    misspelt, unitless, dimension = problems(read, text)
    assert misspelt.startswith(f"project.toml, line {line_of('girders = 4') + 1}, ")
    assert 'Did you mean "spacing"?' in misspelt
    assert f"line {line_of('925 x 14')}, girder_bridges[1].segments[2].web" in dimension
    assert "wrong dimension" in dimension
    assert f"line {line_of('28 MPa')}," in unitless
    assert "no unit" in unitless


def test_a_key_under_the_wrong_heading_is_sent_to_the_right_one(read):
    (problem,) = problems(read, '[[girder_bridges]]\n[girder_bridges.deck]\nroadway = "9 m"\n')
    assert "line 3" in problem
    assert "move it above" in problem


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("[[girder_bridges]]\nspacing = 3 m", "double quotes"),
        ('models = ["C:\\bridge\\x.ifc"]', "/ between folders"),
        ("format = 2", "Upgrade"),
        ('[[girder_bridges]]\nspans = ["27 mm"]', "too small"),
        ('[[girder_bridges]]\nspans = ["-27 m"]', "more than zero"),
        ("[[girder_bridges]]\nload_modifier = nan", "finite"),
        ("[[girder_bridges]]\ngirders = 4000", "less than or equal"),
        ('[[girder_bridges]]\nsteel = "mild"', "not known"),
        ('exclude = [{ check = "girder.wind", reason = " " }]', "blank"),
        ("# nothing yet\n", "holds no keys"),
        ("x = " + "[" * 5000, "nested"),
        (b"PK\x03\x04\0\0\0", "not a text file"),
        (b"#" * 2_000_001, "limit"),
    ],
    ids=range(13),
)
def test_refusals_name_the_cause(read, content, words):
    assert words in problems(read, content)[0]


@pytest.mark.slow
def test_a_damaged_file_gives_a_project_or_a_clear_error(read):
    dice, refused = random.Random(1), 0
    for _ in range(400):
        at = dice.randrange(len(BRIEF))
        damage = dice.choice(
            ["", "nan", "inf", '"', "[", "{", "}", "-", "true", "\n", "1e999", "2020-01-01", "[]", "\0"]
        )
        try:
            read(BRIEF[:at] + damage + BRIEF[at + dice.choice([0, 1, 7, len(BRIEF)]) :])
        except InputError as error:
            refused += 1
            assert all(problem.file == "project.toml" and problem.cause for problem in error.problems)
    assert refused > 200
