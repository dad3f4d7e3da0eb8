"""The bridge of precast, pretensioned girders as a system."""

from functools import partial

from bim_bridge.model.prestressed import PrestressedBridge
from bim_bridge_calc.systems import System, Task
from .aashto import precast
from .aashto.precast import needs, rating
from .aashto.precast.girder import precast_analysis
from .aashto.precast.pads import with_pad_remedies
from .description import describe
from .precast import draw
from .precast.assemble import assemble
from .precast.consistency import problems
from .precast.layout import with_spans
from .precast.recognise import recognise
from .precast.reliance import amend, reliance
from .precast.remedy import remedy
from .precast.solids import outlines, solids

PRESTRESSED_BRIDGE = System(
    model=PrestressedBridge,
    prefix="prestressed",
    recognise=recognise,
    assemble=assemble,
    problems=problems,
    questions=lambda bridge, found: (),
    describe=lambda bridge: describe(with_spans(bridge)),
    sketch=lambda bridge, inputs: draw.understood(bridge, inputs, needs.needs(bridge)),
    solids=solids,
    outlines=outlines,
    check=Task(precast.check, needs.needs),
    rate=Task(rating.rate, needs.for_rating),
    remedy=lambda bridge, context, outcome: remedy(bridge, with_pad_remedies(bridge, outcome), precast.girder_rows),
    confirmations=needs.confirmations,
    reliance=partial(reliance, analyse=precast_analysis),
    yields_to="girder_bridge",
    amend=amend,
)
