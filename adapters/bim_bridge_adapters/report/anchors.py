"""Names for the targets of links. They are made of what is meant, not of its order, so they hold between revisions."""

from urllib.parse import quote

from bim_bridge.model import Rating
from bim_bridge.model.results import Profile


def _anchor(*parts: str | None) -> str:
    return ":".join(quote(part or "", safe="", errors="replace") for part in parts)


def of_input(structure: str, key: str) -> str:
    return _anchor("input", structure, key)


def of_schedule(structure: str, name: str) -> str:
    return _anchor("table", structure, name)


def of_rating(rating: Rating) -> str:
    return _anchor("rating", rating.structure, rating.element, rating.vehicle, rating.level)


def of_diagram(profile: Profile) -> str:
    """A check may compare stresses in one stretch and moments in another, and has a diagram for each."""
    return _anchor("diagram", profile.structure, profile.element, profile.id, profile.dim.name.lower())
