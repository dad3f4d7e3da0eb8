"""A comparison that is not yet in the ledger, so that a design can try it too."""

from collections.abc import Mapping
from dataclasses import dataclass

from bim_bridge.model.units import Dim
from bim_bridge_calc.core.check_log import CannotCheckError, CheckLog
from bim_bridge_calc.core.provision import Real


@dataclass(frozen=True)
class Row:
    demand: Real
    capacity: Real
    dim: Dim
    article: str
    combination: str | None = None
    part: str | None = None
    """What it speaks of, where a check covers several things: "inner plates"."""
    cautions: tuple[str, ...] = ()

    @property
    def ratio(self) -> float:
        return abs(float(self.demand)) / float(self.capacity) if self.capacity > 0 else float("inf")

    def enter(self, log: CheckLog, id: str, *, location: str, station: float, proposed: bool) -> None:
        log.check(
            id,
            demand=self.demand,
            capacity=self.capacity,
            dim=self.dim,
            article=self.article,
            combination=self.combination,
            stations=station,
            location=location,
            cautions=self.cautions,
            proposed=proposed,
            reason=self.part,
        )


def need_all(prefix: str, values: Mapping[str, object]) -> None:
    """Name every one of these keys that is unknown."""
    if missing := [f"{prefix}.{key}" for key, value in values.items() if value is None]:
        raise CannotCheckError(f"needs {', '.join(missing)}")
