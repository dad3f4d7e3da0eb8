"""What a report is made of. All text is plain; only ``Step`` and ``Figure`` hold markup, which is our own."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple


class Cell(NamedTuple):
    text: str
    tone: str = ""
    """A status, whose colour it takes."""
    link: str = ""
    """The anchor that it leads to. Where the report has no such target, it is plain text."""
    bar: float | None = None
    """A ratio, to be drawn beside the text."""
    mark: int | None = None
    """The number of a difference, which a click shows in the 3D view."""
    aside: str = ""
    """Small print beside the text, such as a check's id."""
    anchor: str = ""


class Column(NamedTuple):
    title: str
    style: Literal["word", "number", "prose", "code", "link"] = "word"
    """Prose takes the spare width. On paper a link is only its page."""


@dataclass(frozen=True)
class Table:
    title: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[Cell, ...], ...]
    note: str = ""
    long: bool = False
    """On a screen it starts folded."""
    printed: bool = True
    anchor: str = ""
    kind: str = "table"


@dataclass(frozen=True)
class Items:
    title: str
    items: tuple[str, ...]
    tone: str = ""
    more: Cell | None = None
    """Where the rest are."""
    kind: str = "items"


@dataclass(frozen=True)
class Prose:
    text: str
    kind: Literal["paragraph", "heading"] = "paragraph"


@dataclass(frozen=True)
class Figure:
    title: str
    svg: str
    anchor: str = ""


@dataclass(frozen=True)
class Figures:
    figures: tuple[Figure, ...]
    kind: Literal["plots", "sheets"]


class Remark(NamedTuple):
    """Words, a formula and more words, any of which may be empty."""

    before: str
    formula: str
    after: str = ""
    link: str = ""
    """The anchor that the words after it lead to."""


@dataclass(frozen=True)
class Step:
    """One line of a calculation. Formulas are in the notation of the writer."""

    title: str
    article: str
    pieces: tuple[str, ...]
    """The equation, cut where a line may break."""
    answer: str
    remarks: tuple[Remark, ...] = ()


@dataclass(frozen=True)
class Calculation:
    anchor: str
    name: Cell
    place: str
    result: Cell
    status: Cell
    facts: tuple[tuple[str, str], ...]
    steps: tuple[Step, ...]
    notes: tuple[tuple[str, str], ...]
    diagram: Cell
    kind: str = "calculation"


Block = Table | Items | Prose | Figures | Calculation


@dataclass(frozen=True)
class Section:
    anchor: str
    title: str
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Summary:
    """The first screen, or page."""

    status: str
    headline: str
    tally: str
    tables: tuple[Table, ...]
    lists: tuple[Items, ...]
    warnings: Items
    remarks: tuple[str, ...] = ()
    """Sentences that stand right under the verdict."""
    failing: tuple[Cell, ...] = ()
    """The members that fail."""
    remedies: Items | None = None


@dataclass(frozen=True)
class Report:
    title: str
    structures: str
    editions: str
    program: str
    summary: Summary
    sections: tuple[Section, ...]
    record: tuple[Table, ...]
    """What was checked, and by which code: the structures, and the files with their hashes."""
    job: dict[str, str]
    """The job's number, bridge and revision, by their captions."""
    people: dict[str, str]
    """Who signs, by caption. A name that is not given is empty."""
    authorship: str
    digest: tuple[Table | Items, ...]
    """What makes the first pages on paper stand alone."""


def cells(*row: Cell | str | None) -> tuple[Cell, ...]:
    return tuple(cell if isinstance(cell, Cell) else Cell(cell or "") for cell in row)


def columns(*titles: str, numbers: tuple[str, ...] = (), prose: tuple[str, ...] = ()) -> tuple[Column, ...]:
    return tuple(Column(name, "number" if name in numbers else "prose" if name in prose else "word") for name in titles)


def is_empty(block: Block) -> bool:
    if isinstance(block, Table):
        return not block.rows
    if isinstance(block, Items):
        return not block.items
    return isinstance(block, Figures) and not block.figures


def targets(report: Report) -> Iterator[str]:
    """Every anchor in a report."""
    for section in report.sections:
        yield section.anchor
        for block in section.blocks:
            if isinstance(block, Figures):
                yield from filter(None, (figure.anchor for figure in block.figures))
            elif isinstance(block, Table):
                yield from filter(None, (block.anchor, *(row[0].anchor for row in block.rows)))
            elif isinstance(block, Calculation):
                yield block.anchor
