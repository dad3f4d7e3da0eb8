"""The search for the smallest change that cures a failure. Each change is proved by running the checks again."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Generic, NamedTuple, TypeVar

from bim_bridge.model import Check, Dim, Outcome, Quantity, Structure, format_label, format_ratio, phrases, severity
from bim_bridge_calc.systems.editing import edited, value_at

S = TypeVar("S", bound=Structure)
Words = tuple[str | Quantity, ...]
Place = tuple[str | None, str, str | None]
"""What tells rows apart: element, id and location."""


class Remedy(NamedTuple):
    change: Words
    effect: Words = ()
    ratio: float = 0.0


NO_CURE = Remedy(("no single change of a usual size was found that cures it",))
NOT_SOUGHT = Remedy(("the remedy search reached its limit; fix the higher ratios first",))
_MOST_NAMED = 3
_MOST_SEQUELS = 3
_MOST_CURES = 2


@dataclass(frozen=True, eq=False)
class Change(Generic[S]):
    words: Words
    structure: S
    cost: float
    """Ranks it against the other changes of its round; steel counts by its weight."""
    trimmed: "Callable[[], Change[S] | None] | None" = None
    """The same change over a shorter length, which is taken if it cures as well and harms nothing."""


Candidates = Sequence[Change[S]]
"""One kind of change, in rising sizes."""
Rounds = Iterable[Sequence[Candidates[S]]]
"""The kinds of change to try, the most usual first. A later round is tried only if these fail or do harm."""


def place_of(check: Check) -> Place:
    return check.element, check.id, check.location


def becomes(name: str, old: float, new: float, dim: Dim = Dim.LENGTH) -> Words:
    return f"{name} ", Quantity(old, dim, bare=True), " → ", Quantity(new, dim)


def key_ladder(structure: S, key: str, name: str, values: Iterable[float], dim: Dim = Dim.LENGTH) -> Candidates[S]:
    """Each of ``values`` for one key, costed by how far it moves; empty where the key is unknown."""
    old = value_at(structure, key)
    return [
        Change(becomes(name, old, new, dim), edited(structure, {key: new}), abs(math.log(new / old)))
        for new in (values if old else ())
    ]


class _Proof(NamedTuple):
    words: Words
    sequels: tuple[Words, ...]
    after: Sequence[Check]
    harmed: Sequence[Check]


@dataclass(eq=False)
class Search(Generic[S]):
    before: Sequence[Check]
    recheck: Callable[[S, Sequence[Check]], Sequence[Check]]
    """Runs enough checks to give these rows again."""
    recheck_all: Callable[[S], Sequence[Check]]
    """Runs every check that a change could have touched."""
    follow_up_change: Callable[[S, Sequence[Check]], Change[S] | None] = lambda changed, harmed: None
    """A further change that mends some of the rows which a change has harmed."""
    runs_left: int = 150
    """A count and not a time, so that the same input gives the same remedies."""
    _seen: dict[Hashable, Sequence[Check]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._statuses = {place_of(row): row.status for row in self.before}

    def cure(self, rows: Sequence[Check], rounds: Callable[[Sequence[Check]], Rounds[S]]) -> dict[Place, Remedy]:
        """For rows that fail for one cause: one change for them all or, failing that, one for each check."""
        if self.runs_left <= 0:
            return dict.fromkeys(map(place_of, rows), NOT_SOUGHT)
        cures = islice(self.cures(rows, rounds), _MOST_CURES)
        if best := _least_harmful(proof for change in cures for proof in self._proofs(change, rows)):
            return self._said(best, rows)
        ids = list(dict.fromkeys(row.id for row in rows))
        if len(ids) == 1:
            return dict.fromkeys(map(place_of, rows), NO_CURE)
        return {at: remedy for id in ids for at, remedy in self.cure([r for r in rows if r.id == id], rounds).items()}

    def cures(self, rows: Sequence[Check], rounds: Callable[[Sequence[Check]], Rounds[S]]) -> Iterator[Change[S]]:
        """The cheapest of each round that has one."""
        for candidate_lists in rounds(rows):
            best: Change[S] | None = None
            for candidates in candidate_lists:
                best = self._least([each for each in candidates if best is None or each.cost < best.cost], rows) or best
            if best:
                yield best

    def _least(self, candidates: Candidates[S], rows: Sequence[Check]) -> Change[S] | None:
        """The first rung that cures, if the last does. Resistance is taken to grow in step with the cost."""
        while candidates and math.isinf(self._worst(candidates[-1], rows)):  # too large for the check to be made
            candidates = candidates[: len(candidates) // 2]
        if not candidates or (high_ratio := self._worst(candidates[-1], rows)) > 1:
            return None
        low, high, low_ratio, tries = -1, len(candidates) - 1, max(row.ratio or 0.0 for row in rows), 0
        while high - low > 1:
            rung = (low + high) // 2
            if tries < 3 and high_ratio > 0 and math.isfinite(low_ratio):
                start = candidates[low].cost if low >= 0 else 0.0
                cost = start + (candidates[high].cost - start) * (1 - 1 / low_ratio) / (1 / high_ratio - 1 / low_ratio)
                rung = min(range(low + 1, high), key=lambda each: abs(candidates[each].cost - cost))
            ratio, tries = self._worst(candidates[rung], rows), tries + 1
            low, low_ratio, high, high_ratio = (
                (rung, ratio, high, high_ratio) if ratio > 1 else (low, low_ratio, rung, ratio)
            )
        return candidates[high]

    def _worst(self, change: Change[S], rows: Sequence[Check]) -> float:
        key = (change.words, rows[0].element, frozenset(row.id for row in rows))
        after = self._run(key, partial(self.recheck, change.structure, rows))
        return max(self._ratio(row, after) for row in rows)

    def _run(self, key: Hashable, checks: Callable[[], Sequence[Check]], weight: int = 1) -> Sequence[Check]:
        if key not in self._seen:
            # A row's working and stations hold the whole analysis of its trial, so they are let go.
            self._seen[key] = [row.varied(explain=tuple, between=None) for row in checks()]
            self.runs_left -= weight
        return self._seen[key]

    def _ratio(self, row: Check, after: Sequence[Check]) -> float:
        """Zero if the check no longer applies, and infinite if it can no longer be made."""
        ours = [each for each in after if each.element == row.element and f"{row.id}.".startswith(f"{each.id}.")]
        if any(each.ratio is None and self._statuses.get(place_of(each)) != "not_checked" for each in ours):
            return math.inf
        here = [each.ratio for each in ours if place_of(each) == place_of(row) and each.ratio is not None]
        return max(here, default=math.inf if any(each.ratio is None for each in ours) else 0.0)

    def _said(self, best: _Proof, rows: Sequence[Check]) -> dict[Place, Remedy]:
        ratios = {place_of(row): self._ratio(row, best.after) for row in rows}
        rest = (*_with(best.sequels), *_but_then(best.harmed))
        return {
            at: Remedy(best.words, (f" gives {format_ratio(ratio)}" if ratio else " cures it", *rest), ratio)
            if ratio <= 1
            else NO_CURE
            for at, ratio in ratios.items()
        }

    def _proofs(self, change: Change[S], rows: Sequence[Check]) -> Iterator[_Proof]:
        """The shorter change before the whole one, and each alone before it is tried with what must follow it."""
        shorter = change.trimmed and change.trimmed()
        ways = (shorter, change) if shorter and self._worst(shorter, rows) <= 1 else (change,)

        def proof(words: Words, sequels: tuple[Words, ...], changed: S) -> _Proof:
            key = (words, sequels, rows[0].element)
            after = self._run(key, partial(self.recheck_all, changed), weight=1 if sequels else 3)
            return _Proof(words, sequels, after, self._harmed(after))

        yield from (proof(way.words, (), way.structure) for way in ways)
        for way in ways:
            changed, last = way.structure, proof(way.words, (), way.structure)
            while len(last.sequels) < _MOST_SEQUELS and (
                follow_up_change := self.follow_up_change(changed, last.harmed)
            ):
                changed = follow_up_change.structure
                last = proof(way.words, (*last.sequels, follow_up_change.words), changed)
                if self._worst(Change(sum(last.sequels, way.words), changed, 0.0), rows) > 1:
                    break  # the sequel has undone the cure
                yield last

    def _harmed(self, after: Sequence[Check]) -> list[Check]:
        """The checks that were sound and no longer are."""
        harmed = [row for row in after if row.status in ("fail", "not_checked")]
        harmed = [row for row in harmed if self._statuses.get(place_of(row)) != row.status]
        return [row for row in harmed if row.ratio is not None or self._statuses.get(place_of(row)) != "fail"]


def _least_harmful(proofs: Iterable[_Proof]) -> _Proof | None:
    """No proof is made past the first that harms nothing."""
    harmful = []
    for proof in proofs:
        if not proof.harmed:
            return proof
        harmful.append(proof)
    return min(harmful, key=lambda proof: len(proof.harmed), default=None)


def _with(sequels: Sequence[Words]) -> Words:
    words = [word for follow_up_change in sequels for word in (", and ", *follow_up_change)]
    return ("; it needs ", *words[1:]) if words else ()


def _but_then(harmed: Sequence[Check]) -> Words:
    worst = {row.id: row for row in sorted(harmed, key=lambda row: row.ratio or 0.0)}
    said = [_state(row) for row in sorted(worst.values(), key=severity)]
    return (f"; but then {phrases.listed(said, _MOST_NAMED)}",) if said else ()


def _state(row: Check) -> str:
    place = ", ".join(filter(None, (row.element, row.location, format_ratio(row.ratio) if row.ratio else "")))
    return f"{row.id} {'is not checked' if row.ratio is None else 'fails'}" + f" ({place})" * bool(place)


def grouped(checks: Iterable[Check], cause: Callable[[Check], Hashable]) -> list[list[Check]]:
    """The failing rows by their cause, the worst first."""
    return phrases.grouped(sorted((each for each in checks if each.status == "fail"), key=severity), cause)


def with_remedies(outcome: Outcome, found: Mapping[Place, Remedy]) -> Outcome:
    def with_remedy(check: Check) -> Check:
        if check.status != "fail" or (remedy := found.get(place_of(check))) is None:
            return check
        label = (*remedy.change, *remedy.effect)
        said = {"remedy": format_label(label, "si"), "remedy_label": label}
        return check.model_copy(update={**said, "remedy_change": remedy.change, "remedy_ratio": remedy.ratio})

    return outcome.model_copy(update={"checks": tuple(map(with_remedy, outcome.checks))})


def remedy_each(
    outcome: Outcome, check: Callable[[S], Outcome], rounds: Callable[[Sequence[Check]], Rounds[S]]
) -> Outcome:
    """For a structure that is quick to check whole: one search for each check, over all its elements."""
    search: Search[S] = Search(
        outcome.checks, lambda changed, rows: check(changed).checks, lambda changed: check(changed).checks
    )
    groups = grouped(outcome.checks, lambda row: row.id)
    return with_remedies(outcome, {at: remedy for rows in groups for at, remedy in search.cure(rows, rounds).items()})
