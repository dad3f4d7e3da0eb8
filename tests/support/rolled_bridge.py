"""Four W33x130 stringers of 65 ft, each with a cover plate under its middle."""

from bim_bridge.model import as_toml
from tests.support.typed_bridges import changed

PLATE = {"flange": "bottom", "size": "10.5 x 5/8 in", "from": "13.5 ft", "to": "51.5 ft"}
STRINGERS = {
    "name": "Main",
    "code": "aashto-lrfd-10",
    "spans": ["65 ft"],
    "girders": 4,
    "spacing": "88 in",
    "overhang": "30 in",
    "skew": "0 deg",
    "roadway": "22 ft",
    "steel": "A36",
    "composite": True,
    "segments": [{"to": "65 ft", "shape": "W33x130"}],
    "cover_plates": [PLATE],
    "cross_frames": ["0 ft", "16.25 ft", "32.5 ft", "48.75 ft", "65 ft"],
    "stiffeners": [],
    "barriers": [{"width": "18 in", "weight": "0.49 kip/ft"}],
    "loads": {"dc1": "0.7 kip/ft", "dc2": "0.245 kip/ft", "dw": "0 kip/ft"},
    "deck": {"thickness": "7.25 in", "haunch": "0.855 in", "strength": "3 ksi", "modular_ratio": 9},
    "traffic": {"adtt": 1000, "single_lane_fraction": 0.85},
    "rating": {"condition": "good"},
}
OVER_A_PIER = {
    "spans": ["65 ft", "65 ft"],
    "segments": [{"to": "130 ft", "shape": "W33x130"}],
    "cover_plates": [PLATE | {"flange": flange, "from": "58 ft", "to": "72 ft"} for flange in ("bottom", "top")],
    "cross_frames": [f"{16.25 * n} ft" for n in range(9)],
    "deck": {"haunch": "2 in", "bars": [], "bar_strength": "40 ksi"},
}


def project(folder, table):
    path = folder / "project.toml"
    path.write_text(
        "\n".join(["[[girder_bridges]]", *(f"{key} = {as_toml(value)}" for key, value in tupled(table).items())])
    )
    return path


def tupled(value):
    if isinstance(value, dict):
        return {key: tupled(item) for key, item in value.items()}
    return tuple(map(tupled, value)) if isinstance(value, list) else value


def stringers(**changes):
    return changed(STRINGERS, changes)
