"""Why a brief cannot be met."""

from bim_bridge.model import Check, format_ratio

HELD_DOWN = (
    "The girders' depth is held down by the greatest stiffness Kg that the code's distribution factors cover. "
    "More girders, or factors of your own in distribution, would help."
)


class CannotDesignError(Exception):
    def __init__(self, cause: str, remedy: str = "") -> None:
        super().__init__(cause)
        self.cause, self.remedy = cause, remedy


class TooShallowError(CannotDesignError):
    """No plates carry the load. More girders might."""


def account(check: Check) -> str:
    """A row that does not pass, in a few words."""
    place = ", ".join(filter(None, (check.element, check.location)))
    state = "is not checked" if check.ratio is None else f"stays at {format_ratio(check.ratio)}"
    return f"{check.id} ({place}) {state}" + (f": {check.reason}" if check.reason else "")
