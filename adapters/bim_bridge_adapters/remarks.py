"""Results as the sentences of a reviewer's comments."""

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import chain, zip_longest

from bim_bridge.model import Check, Dim, Finding, Place, Rating, Results, UnitSystem, as_toml, severity, unit
from bim_bridge.model.formatting import format_factor, format_label, format_ratio
from bim_bridge.model.phrases import grouped, joined, listed, members, shown

ONE_LIST = "A structure has one accept list: put all its entries in it, with commas between them."
_SIZE_DIMS = {dim.internal: dim for dim in (Dim.VOLUME, Dim.FORCE, Dim.LENGTH)}
_SIZE_FIGURES, _STATION_PLACES = 3, 2  # How finely an entry of accept gives a size, and a station in metres or feet.


def place_of(check: Check, units: UnitSystem) -> str:
    return joined(check.location, None if check.station is None else f"at {shown(check.station, Dim.DISTANCE, units)}")


def name_of(check: Check) -> str:
    """As in "Web shear (girder.shear)"."""
    return check.id if check.title == check.id else f"{check.title} ({check.id})"


def failing_of(check: Check, units: UnitSystem) -> str:
    """Where it fails, as in "2 m to 8.5 m, 31 m"; empty if it has no stations."""
    return ", ".join(joined(*(shown(x, Dim.DISTANCE, units) for x in ends), by=" to ") for ends in check.failing)


def numbers_of(check: Check, units: UnitSystem) -> str:
    if check.ratio is None:
        return check.reason or ""
    if check.demand is None or check.capacity is None:
        return f"ratio {format_ratio(check.ratio)}{if_assumed(check)}"
    demand, capacity = (shown(value, check.dim, units) for value in (check.demand, check.capacity))
    return f"ratio {format_ratio(check.ratio)}, {demand} against {capacity}{if_assumed(check)}"


def if_assumed(row: Check | Rating) -> str:
    return ", on assumed values" * bool(row.rests_on)


def assumptions_of(rows: Iterable[Check | Rating], most: int = 100) -> str:
    """The assumed keys behind some rows, the most direct first; empty if there are none."""
    ranked = chain.from_iterable(zip_longest(*(row.rests_on for row in rows)))
    return listed(filter(None, ranked), most)


def status_of(check: Check) -> str:
    """A failure on assumed values is never shown as a plain failure."""
    return check.status.replace("_", " ") + " (assumed)" * (check.status == "fail" and bool(check.rests_on))


def basis_of(check: Check) -> str:
    return joined(check.article and f"article {check.article}", check.combination)


def remedy_of(check: Check, units: UnitSystem) -> str | None:
    return format_label(check.remedy_label, units) if check.remedy_label else check.remedy


def remedies(results: Results) -> list[str]:
    """One line for each change, with the ratio that it gives the worst of the checks that it cures."""
    mended = sorted((check for check in results.checks if check.remedy), key=severity)
    lines = []
    for group in grouped(mended, lambda check: (check.structure, check.remedy_change or check.remedy)):
        elements = members(results, sorted(group, key=lambda check: in_order(check.element)))
        said = remedy_of(max(group, key=lambda check: check.remedy_ratio), results.units)
        lines.append(f"{listed((check.id for check in group), 3)} ({elements}): {said}")
    return lines


def alike(checks: Iterable[Check]) -> list[list[Check]]:
    """Rows that differ in their element alone, worst first."""
    groups = grouped(
        sorted(checks, key=severity),
        lambda row: (
            row.structure,
            row.id,
            row.location,
            round(row.station or 0),
            format_ratio(row.ratio or 0.0),
            row.failing,
        ),
    )
    return [sorted(group, key=lambda check: in_order(check.element)) for group in groups]


def in_order(element: str | None) -> tuple[int, str]:
    """Sorts G2 before G10."""
    return len(element or ""), element or ""


def dim_of(finding: Finding) -> Dim:
    """The dimension of a difference is known by its unit too, which is all that results.json keeps."""
    by_unit = finding.is_difference and finding.dim is Dim.NONE
    return _SIZE_DIMS.get(finding.unit, Dim.NONE) if by_unit else finding.dim


def extent_of(place: Place, finding: Finding, units: UnitSystem) -> str:
    """The extent, as in "G2, 13 m to 13.4 m: 0.0035 m³"."""
    stations = joined(*(shown(x, Dim.DISTANCE, units) for x in (place.start, place.end)), by=" to ")
    return f"{joined(place.element, stations)}: {shown(place.size, dim_of(finding), units)}"


def contradiction(finding: Finding, units: UnitSystem) -> str:
    """What a finding says, without a full stop."""
    if finding.is_difference:
        said = format_label(finding.label, units) if finding.label else finding.description
        size = shown(finding.model, dim_of(finding), units)
        return (said or f"the model differs from the calculation by {size}").removesuffix(".")
    model, other = (shown(value, finding.dim, units) or "nothing" for value in (finding.model, finding.project))
    return f"{model} in the model, {other} in {finding.source or 'the project file'}"


def acceptance(finding: Finding, units: UnitSystem) -> str:
    """The entry of ``accept`` that would close a finding. A difference lies within it, however it was rounded."""
    size, dim = finding.model, dim_of(finding)
    entry = {"key": as_toml(finding.key)}
    if finding.is_difference and finding.element:
        entry["element"] = as_toml(finding.element)
    entry["model"] = as_toml(size, dim, units)
    if finding.is_difference and isinstance(size, int | float) and size and dim is not Dim.NONE:
        places = _SIZE_FIGURES - 1 - math.floor(math.log10(abs(size) / unit(dim.shown(units)).size))
        entry["model"] = _rounded(size, 1, places, dim.shown(units))
    if finding.stretch:
        for key, way, station in zip(("from", "to"), (-1, 1), finding.stretch, strict=True):
            entry[key] = _rounded(station, way, _STATION_PLACES, Dim.DISTANCE.shown(units))
    if finding.what and finding.worst is not None:
        entry |= {"what": as_toml(finding.what), "worst": f"{finding.worst:.0f}"}
    return f"{{ {', '.join(f'{key} = {text}' for key, text in entry.items())} }}"


def _rounded(value: float, way: int, places: int, name: str) -> str:
    """A measure in TOML that is no less than ``value`` when it is read back or, where ``way`` is -1, no more."""
    size, step = unit(name).size, Decimal(1).scaleb(-places)
    number = round(value / size * 10**places) * step
    if way * (float(number) * size - value) < 0:
        number += way * step
    return f'"{number.normalize():f} {name}"'


def accepting_line(findings: Sequence[Finding], units: UnitSystem) -> str:
    """The line of a structure in the project file that would close these findings."""
    return f"accept = [{', '.join(dict.fromkeys(acceptance(finding, units) for finding in findings))}]"


def how_to_close(finding: Finding, units: UnitSystem) -> str:
    if finding.is_difference:
        return f"If that is meant, accept it with: {accepting_line([finding], units)}"
    return f"If that is meant, add to accept: {acceptance(finding, units)}"


def rating_of(rating: Rating, units: UnitSystem) -> str:
    place = f"{rating.element} at {shown(rating.station, Dim.DISTANCE, units)}"
    basis = joined(rating.check, rating.limit_state, rating.article and f"article {rating.article}")
    return (
        f"{rating.vehicle} ({rating.level}): factor {format_factor(rating.factor)} on {place} ({basis})"
        + if_assumed(rating)
    )
