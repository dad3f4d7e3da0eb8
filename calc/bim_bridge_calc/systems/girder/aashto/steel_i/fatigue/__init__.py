"""Load-induced fatigue of a girder's details and of the deck's bars."""

from collections.abc import Iterator
from itertools import pairwise

from bim_bridge.model.girder.bridge import GirderBridge
from bim_bridge.model.structure import Missing
from bim_bridge_calc.core.check_log import CheckLog
from bim_bridge_calc.superstructure.framing import SAME_STATION, girder_names
from bim_bridge_calc.systems.girder.aashto.steel_i.fatigue import bars
from bim_bridge_calc.systems.girder.aashto.steel_i.fatigue.details import Details
from bim_bridge_calc.systems.girder.aashto.steel_i.fatigue.ranges import Fibre
from bim_bridge_calc.systems.girder.aashto.steel_i.fatigue.resistance import Resistance, resistance
from bim_bridge_calc.systems.girder.steel_i.girder import Girder

__all__ = ["Fibre", "Resistance", "check", "needs", "resistance"]


def check(girder: Girder, log: CheckLog) -> None:
    Details(girder, log).check()
    bars.check(girder, log)
    if any(each.loss for each in girder.line.section_loss or ()):
        log.leave_out("fatigue at the edges of holes and in pitted steel")


def needs(bridge: GirderBridge) -> Iterator[Missing]:
    if bridge.traffic is None or bridge.traffic.adtt is None:
        yield Missing("traffic.adtt", "2000", "fatigue")
    for line in map(bridge.line, girder_names(bridge)):
        bolted = [splice.at for splice in line.splices or ()]
        changes = [before.to for before, _ in pairwise(line.segments or ())]
        welded = any(all(abs(x - at) > SAME_STATION for at in bolted) for x in changes)
        if welded and not (line.welds and line.welds.butt_splices):
            yield Missing("welds.butt_splices", '"ground"', "fatigue at plate changes")
            return
