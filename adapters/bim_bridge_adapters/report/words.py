"""Rows of results in the reader's words and units."""

from bim_bridge.model import Check, Dim, Quantity, Rating, UnitSystem, is_overload, joined, shown
from bim_bridge.model.formatting import format_factor, format_quantity, format_ratio
from bim_bridge_adapters.layout.lettering import wording
from bim_bridge_adapters.remarks import status_of
from .blocks import Cell


def place(check: Check, units: UnitSystem) -> str:
    return joined(check.location, shown(check.station, Dim.DISTANCE, units).replace(" ", "\u00a0"))


def name_cell(check: Check) -> Cell:
    """Its title, with the id beside it, as a link to its own calculation."""
    title = check.title + " *" * bool(check.cautions)
    return Cell(title, link=check.anchor, aside=check.id * (check.id != check.title))


def remedy(check: Check, units: UnitSystem) -> str:
    return wording(check.remedy_label, units) if check.remedy_label else check.remedy or ""


def status_cell(status: str) -> Cell:
    return Cell(status.replace("_", " "), status)


def check_status(check: Check) -> Cell:
    return Cell("excluded", "not_checked") if check.excluded else Cell(status_of(check), check.status)


def ratio_cell(check: Check) -> Cell:
    if check.ratio is None:
        return Cell("–")
    return Cell(format_ratio(check.ratio), check.status, bar=round(min(check.ratio, 1.0), 2))


def factor_cell(rating: Rating) -> Cell:
    """Only a legal load fails a bridge, but any factor below 1 stands out."""
    tone = "fail" if is_overload(rating) else "pass" if rating.factor >= 1 else "incomplete"
    return Cell(format_factor(rating.factor) + " (assumed)" * bool(rating.rests_on), tone)


def sides(check: Check, units: UnitSystem) -> str:
    """Demand and capacity, as in ``1458 / 2410 kN``."""
    if check.demand is None or check.capacity is None:
        return ""
    demand = format_quantity(
        Quantity(check.demand, check.dim, bare=units == "si" or check.dim is not Dim.LENGTH), units
    )
    return f"{demand} / {shown(check.capacity, check.dim, units)}"
