"""Whose calculation this is, for the report and the title blocks."""

from pydantic import ConfigDict

from .fields import Frozen


class Job(Frozen):
    """The job, and the people who answer for it. It changes no result."""

    model_config = ConfigDict(coerce_numbers_to_str=True)

    number: str | None = None
    """The office's number for the job."""
    bridge: str | None = None
    """The bridge's name, or its number in the owner's inventory."""
    revision: str | None = None
    """The revision of the design that is checked, such as "B"."""
    prepared_by: str | None = None
    """Who made the calculation."""
    checked_by: str | None = None
    """Who checks it."""
    approved_by: str | None = None
    """Who approves it."""

    def captions(self) -> dict[str, str]:
        """What is given, under its caption in a title block, such as "Checked by"."""
        return {"Job" if key == "number" else key.replace("_", " ").capitalize(): text for key, text in self if text}
