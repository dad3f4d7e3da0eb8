"""The edition of a site's spectra, and its zone factor for each type of motion."""

from bim_bridge.model.pier import Site
from bim_bridge_calc.codes.jra.seismic.spectra import ZONE_FACTORS_2012
from bim_bridge_calc.core import need


def edition_of(site: Site) -> str:
    """Only the edition of 2012 has these zones, and a factor for each type."""
    return site.spectra or ("2012" if site.zone or site.zone_factor_type1 else "1996")


def zone_factors(site: Site, kind: int) -> list[float]:
    """The factors that the site may have, the least first. A factor of Type II leaves two open for Type I."""
    own = ZONE_FACTORS_2012[site.zone][2] if site.zone else need(site.zone_factor, "site.zone_factor")
    if kind == 1 and site.zone_factor_type1:
        return [site.zone_factor_type1]
    if kind == 2 or edition_of(site) == "1996":
        return [own]
    if site.zone:
        return [ZONE_FACTORS_2012[site.zone][1]]
    # A factor off the map goes with the zones next above it, and raises those of zone A in proportion.
    listed = min((zone[2] for zone in ZONE_FACTORS_2012.values() if zone[2] >= own), default=1.0)
    return sorted(zone[1] * max(own, 1.0) for zone in ZONE_FACTORS_2012.values() if zone[2] == listed)


def zone_factor(site: Site | None, kind: int) -> float:
    """The greatest that the site may have."""
    return zone_factors(site or Site(), kind)[-1]


def open_factors(site: Site | None) -> list[float]:
    """The zone factors that Type I may have, where the project file leaves more than one."""
    factors = zone_factors(site, 1) if site and site.zone_factor else []
    return factors if len(factors) > 1 else []
