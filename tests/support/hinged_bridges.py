"""A suspended span between two anchor spans, and one span with two cantilevers."""

from tests.support.typed_bridges import brief, changed

PLATES = {"top_flange": "450 x 32 mm", "web": "1200 x 14 mm", "bottom_flange": "500 x 40 mm"}
MEDIAN = {"offset": "500 mm", "width": "600 mm", "height": "800 mm", "weight": "8.4816 kN/m"}


def metres(*stations):
    return [f"{at} m" for at in stations]


def _bridge(start, end, braces, **keys):
    bars = [{"area": "1600 mm2/m", "depth": "75 mm"}, {"area": "800 mm2/m", "depth": "165 mm"}]
    own = {
        "segments": [{"to": f"{end} m", **PLATES}],
        "cross_frames": metres(*braces),
        "stiffeners": [],
        "splices": [],
        "pours": [],
        "bearings": None,
        "bracing": None,
        "temperature_range": None,
        "deck": {"bars": bars},
        "studs": {"first": f"{start} m", "zones": [{"to": f"{end} m", "pitch": "150 mm"}]},
    }
    return brief("girder", **own, **keys)


def gerber(**changes):
    """Anchor spans of 24 m, arms of 5 m and a suspended span of 20 m."""
    braces = (0, 6, 12, 18, 24, 28.5, 34, 39, 44, 49.5, 54, 60, 66, 72, 78)
    return changed(_bridge(0, 78, braces, spans=metres(24, 30, 24), hinges=metres(29, 49)), changes)


def overhanging(**changes):
    """A span of 24 m that runs on for 4 m and 6 m."""
    braces = (-3.8, 0, 6, 12, 18, 24, 29.8)
    return changed(_bridge(-4, 30, braces, spans=metres(24), cantilevers=metres(4, 6)), changes)
