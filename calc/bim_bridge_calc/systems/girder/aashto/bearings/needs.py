"""The keys that the checks of bearings lack."""

from collections.abc import Iterator

from bim_bridge.model import Missing, listed
from bim_bridge.model.superstructure import Bearing
from bim_bridge_calc.superstructure.analysis.base import Analysis
from bim_bridge_calc.superstructure.bearings import bearings_of
from bim_bridge_calc.systems import absent
from . import is_required

_FIXITIES = (
    '[{{ {kind}fixity = "free" }}, {{ girders = ["{girder}"], fixity = "guided" }}, '
    '{{ supports = [{support}], girders = ["{girder}"], fixity = "fixed" }}]'
)
_PAD = {
    "fixity": '"free"',
    "length": '"300 mm"',
    "width": '"450 mm"',
    "layers": "5",
    "layer": '"12 mm"',
    "cover": '"6.5 mm"',
    "shim": '"3 mm"',
    "shim_strength": '"250 MPa"',
    "shear_modulus": '"1.0 MPa"',
}


def _moves_as_analysed(keys: Bearing) -> bool:
    return keys.demands is None or keys.demands.movement is None


def _lacking(keys: Bearing) -> Iterator[str]:
    if keys.fixity is None and _moves_as_analysed(keys):
        yield "fixity"
    if keys.is_pad or not keys.kind:
        otherwise = {"length": keys.diameter, "width": keys.diameter, "shear_modulus": keys.hardness}
        yield from (key for key in list(_PAD)[1:] if getattr(keys, key) is None and not otherwise.get(key))


def for_refinement(analysis: Analysis) -> Iterator[Missing]:
    """What the analysis itself needs, and so a rating too."""
    framing = analysis.framing
    if not (analysis.is_refined and all(line.keys.spans for line in framing.lines)):
        return
    found = [keys for line in framing.lines for keys in bearings_of(line)]
    if any(keys.fixity is None for keys in found):
        kind = "" if any(keys.kind or keys.is_pad for keys in found) else 'kind = "other", '
        held, guide = (len(framing.lines[0].supports) + 1) // 2, framing.names[(len(framing.names) - 1) // 2]
        purpose = "How each bearing holds its girder, for the refined analysis. A pad takes its sizes too."
        yield Missing("bearings", _FIXITIES.format(kind=kind, support=held, girder=guide), purpose)


def needs(analysis: Analysis) -> Iterator[Missing]:
    """The sizes of a pad are never assumed."""
    framing, bridge = analysis.framing, analysis.framing.bridge
    if not (is_required(bridge, is_refined=analysis.is_refined) and all(line.keys.spans for line in framing.lines)):
        return
    found = [keys for line in framing.lines for keys in bearings_of(line)]
    if any(map(_moves_as_analysed, found)):
        yield from absent(bridge, {"temperature_range": '"80 degC"'}, purpose="the movements of the bearings")
        yield from absent(bridge, {"traffic.design_speed": '"60 km/h"'} if bridge.is_curved else {})
    lacking = list(dict.fromkeys(key for keys in found for key in _lacking(keys)))
    if lacking and not any(for_refinement(analysis)):
        example = ", ".join(f"{key} = {_PAD[key]}" for key in lacking)
        purpose = f"Add {listed(lacking)} to the bearings' entries, or give the kind of any that is no elastomeric pad."
        yield Missing("bearings", f"[{{ {example} }}]", purpose, typical=False)
