"""The keys that flexure needs beyond those of the analysis."""

from collections.abc import Iterator

from bim_bridge.model.girder.bridge import GirderBridge
from bim_bridge.model.structure import Missing
from bim_bridge.model.superstructure.construction import Construction, Wind
from bim_bridge_calc.codes.aashto.editions import EDITIONS
from bim_bridge_calc.codes.aashto.flexure import lrfd_1994
from bim_bridge_calc.codes.aashto.flexure.lateral import MILD_SKEW

_CURRENT = {
    "construction.load": ('"1.5 kN/m"', "removable forms, workers and equipment on each girder during casting"),
    "construction.bracket_load": ('"4 kN/m"', "forms, screed rail, railing and walkway on the overhang brackets"),
    "construction.finishing_machine": ('"13 kN"', "the finishing machine's weight on one screed rail"),
    "wind.speed": ('"185 km/h"', "the site's 3-second gust, for Strength III"),
    "wind.exposure": ('"C"', "the site's wind exposure category"),
    "wind.height": ('"10 m"', "the height of the superstructure above the ground or water"),
    "wind.construction_speed": ('"32 km/h"', "the gust while the deck is cast"),
}


def _of_current_editions(bridge: GirderBridge) -> dict[str, tuple[str, str]]:
    wanted = dict(_CURRENT)
    if bridge.wind and bridge.wind.pressure is not None:
        del wanted["wind.speed"]
    lines = (bridge, *bridge.lines)
    depths = [segment.web.width for line in lines for segment in line.segments or () if segment.web]
    if depths:
        wanted["construction.bracket_depth"] = (f'"{min(depths):.0f} mm"', "how far down the overhang brackets bear")
    skew = max(map(abs, bridge.skew or (0.0,)))
    if skew > MILD_SKEW + 1e-9 or (skew and (bridge.analysis.redistribution or bridge.appendix_a6)):
        example = '"staggered"' if skew > MILD_SKEW + 1e-9 else '"contiguous"'
        wanted["construction.framing"] = (example, "whether the cross-frames run in unbroken lines")
    return wanted


def needs(bridge: GirderBridge) -> Iterator[Missing]:
    if bridge.code is None:
        return
    wind = bridge.wind or Wind()
    wanted = {"wind.lateral_bracing": ("false", "whether a truss in plan carries the wind during casting")}
    if EDITIONS[bridge.code].overturning.on_side is None:
        wanted |= _of_current_editions(bridge)
    elif (wind.height or 0) > lrfd_1994.WIND_HEIGHT:
        wanted["wind.pressure"] = ('"3.6 kPa"', "the wind pressure at the bridge's height")
    tables = {"construction": bridge.construction or Construction(), "wind": wind}
    for key, (example, purpose) in wanted.items():
        table, name = key.split(".")
        if getattr(tables[table], name) is None:
            yield Missing(key, example, purpose)
