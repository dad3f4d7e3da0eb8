"""Where each record of a STEP text lies, as arrays. A file may hold millions, so there is no object for any."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from itertools import islice, repeat

import numpy as np

from bim_bridge.model import Flags, Ints

# A line that begins "#12=" always begins a record, so one stray quote or lost semicolon spoils one record only.
_SAME_RECORD = r"\n(?!\#\d+\s*=)"
COMMENT = r"/\*.*?(?:\*/|\Z)"
_STATEMENT = re.compile(
    rf"""(?:\s++|{COMMENT})*+ (?:\#[\r\n]*+(\d{{1,18}}+(?:[\r\n]++\d{{1,18}})?)\s*=\s*(\w*+(?:[\r\n]++\w++)*+))?
    ((?:[^';/\n]++ | '(?:[^'\n]++|{_SAME_RECORD})*+' | {COMMENT} | {_SAME_RECORD} | ['/])*+) (?:;|\n|\Z)""".encode(),
    re.DOTALL | re.VERBOSE,
)
_FEWEST, _MOST = 64, 50_000  # Records in a run: fewer are not worth arrays, and more would need much memory.
_RUN = re.compile(rb"(?:\s*+#\d{1,18}+ ?= ?\w++ ?\([^';/=]*+(?:'[^';=\n]*+'[^';/=]*+)*+;){%d,%d}+" % (_FEWEST, _MOST))
"""Records with one equals sign, one semicolon and no comment each, so that those two signs alone divide them."""
_KEYWORD = re.compile(rb"= ?\w++")
_LARGEST_ID = 2**63 - 1


class _Numbering(dict[bytes, int]):
    """Gives each keyword a number, however it is cased and wrapped."""

    def __init__(self) -> None:
        self.names: dict[str, int] = {}

    def __missing__(self, written: bytes) -> int:
        name = written.translate(None, b"= \r\n").decode().upper()
        self[written] = self.names.setdefault(name, len(self.names))
        return self[written]


class Records:
    """The numbered records, in the order of the file. A record's place in that order is its row."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.loose: list[tuple[int, bytes, bool]] = []
        """The statements with no number: where each starts, its text, and whether a record comes before it."""
        self._numbering = _Numbering()
        table = np.concatenate([np.empty((4, 0), np.int64), *self._scan()], axis=1)
        self.ids, self.codes, self.starts, self.ends = table
        self.kinds = list(self._numbering.names)
        """The keyword that each of ``codes`` stands for."""
        self._order = np.argsort(self.ids, kind="stable")
        self._sorted = self.ids[self._order]
        self._views = [each.data for each in (self._sorted, self._order, *table)]
        again = np.flatnonzero(self._sorted[1:] == self._sorted[:-1]) + 1
        self.repeats: list[int] = np.sort(self._order[again]).tolist()
        """The rows whose number an earlier record has."""

    def __len__(self) -> int:
        return len(self.ids)

    def _scan(self) -> Iterator[Ints]:
        at, begun = 0, False
        while at < len(self.data):
            if run := _RUN.match(self.data, at):
                yield self._divide(at, run.end())
                at, begun = run.end(), True
                continue
            rows = []
            for match in islice(_STATEMENT.finditer(self.data, at), 2 * _FEWEST):
                at = match.end()
                if match[1] and (number := int(match[1].translate(None, b"\r\n"))) <= _LARGEST_ID:
                    rows.append((number, self._numbering[match[2]], *match.span(3)))
                    begun = True
                elif match[3].strip():
                    self.loose.append((match.start(3), match[3], begun))
            yield np.array(rows, dtype=np.int64).reshape(-1, 4).T

    def _divide(self, start: int, end: int) -> Ints:
        text = np.frombuffer(self.data, np.uint8, end - start, start)
        equals, ends = np.flatnonzero(text == ord("=")), np.flatnonzero(text == ord(";"))
        keywords = _KEYWORD.findall(self.data, start, end)
        codes = np.fromiter(map(self._numbering.__getitem__, keywords), np.int64, len(keywords))
        lengths = np.fromiter(map(len, keywords), np.int64, len(keywords))
        at, ids, place = equals - 1 - (text[equals - 1] == ord(" ")), np.zeros(len(equals), np.int64), 1
        while (is_digit := text[at] != ord("#")).any():
            ids += (text[at].astype(np.int64) - ord("0")) * is_digit * place
            at, place = at - is_digit, 10 * place
        return np.array([ids, codes, start + equals + lengths, start + ends])

    def row(self, number: int) -> int:
        """The row of the first record with a number; -1 if there is none."""
        numbers, rows = self._views[:2]
        at = bisect_left(numbers, number)
        return rows[at] if at < len(numbers) and numbers[at] == number else -1

    def kind(self, row: int) -> str:
        return self.kinds[self._views[3][row]]

    def text(self, row: int) -> str:
        """What follows the keyword."""
        return self.data[self._views[4][row] : self._views[5][row]].decode("latin-1")

    def code(self, kind: str) -> int:
        return self._numbering.names.get(kind, -1)

    def opens_with_text(self) -> Flags:
        """Whether a quote is among its first characters and before any reference, as with a GlobalId."""
        text, found, last = np.frombuffer(self.data, np.uint8), np.zeros(len(self), bool), self.ends - 1
        for step in reversed(range(6)):
            character = text[np.minimum(self.starts + step, last)]
            found = (character == ord("'")) | (found & (character != ord("#")))
        return found

    def rows(self, numbers: Ints) -> Ints:
        """The row of each number; -1 where no record has it, or more than one."""
        last = len(self) - 1
        at = np.minimum(np.searchsorted(self._sorted, numbers), last)
        is_alone = (at == last) | (self._sorted[np.minimum(at + 1, last)] != numbers)
        return np.where((self._sorted[at] == numbers) & is_alone, self._order[at], -1)

    def columns(
        self, numbers: Ints, kinds: tuple[str, ...], pattern: re.Pattern[bytes]
    ) -> tuple[Ints, list[list[bytes]]]:
        """The positions in ``numbers`` of the records of some kinds that match a pattern, and a list for each group."""
        rows = self.rows(numbers)
        chosen = np.flatnonzero((rows >= 0) & np.isin(self.codes[rows], [self.code(kind) for kind in kinds]))
        starts, ends = self.starts[rows[chosen]].tolist(), self.ends[rows[chosen]].tolist()
        found = list(map(pattern.fullmatch, repeat(self.data), starts, ends))
        fits, matches = list(map(bool, found)), list(filter(None, found))
        columns = [list(map(re.Match.group, matches, repeat(group + 1))) for group in range(pattern.groups)]
        return chosen[np.array(fits, dtype=bool)], columns
