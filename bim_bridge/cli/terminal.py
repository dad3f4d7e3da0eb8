"""Printing. Whatever a file said is shown as plain text, never as markup or control codes."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

STYLES = {"pass": "green", "fail": "bold red", "incomplete": "yellow", "not_checked": "yellow", "proposed": "cyan"}
STYLES["fail (assumed)"] = "red"
_PLAIN = str.maketrans({"·": "*", "²": "2", "³": "3", "⁴": "4", "×": "x", "−": "-", "…": "...", "≤": "<=", "≥": ">="})
_PLAIN |= {ord("→"): "->"}


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """A reader that stops early, as ``head`` does, must not change the exit status."""
        self.quiet = True
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class Terminal:
    def __init__(self) -> None:
        self.console = _Console(highlight=False, width=None if sys.stdout.isatty() else 200)

    def text(self, words: str, style: str = "") -> Text:
        clean = "".join(letter if letter.isprintable() else " " for letter in words)
        return Text(clean if self.console.encoding.startswith("utf") else clean.translate(_PLAIN), style)

    def line(self, words: str = "", style: str = "") -> None:
        self.console.print(self.text(words, style), soft_wrap=True)

    def document(self, text: str) -> None:
        """Text for another program, exactly as it is."""
        try:
            print(text, end="", flush=True)
        except BrokenPipeError:
            self.console.on_broken_pipe()

    def heading(self, words: str) -> None:
        self.line()
        self.line(words, "bold")

    def items(self, heading: str, items: Sequence[str], most: int = 12, rest: str = "results.json") -> None:
        if items and heading:
            self.heading(heading)
        shown = [*items[:most], *[f"and {len(items) - most} more, in {rest}"] * (len(items) > most)]
        for item in shown:
            if self.console.is_terminal:
                self.console.print(Padding(self.text(item), (0, 0, 0, 2), expand=False))
            else:
                self.line(f"  {item}")

    def table(self, heading: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
        """A cell that is a status takes its colour."""
        table = Table(box=box.SIMPLE_HEAD if self.console.is_terminal else None, show_edge=False)
        for title in header:
            table.add_column(title, overflow="fold")
        for row in rows:
            table.add_row(*(self.text(cell, STYLES.get(cell, "")) for cell in row))
        if table.rows:
            self.heading(heading)
            self.console.print(table)


@contextmanager
def progress_bars() -> Iterator[Callable[[str, int, int], None]]:
    """Shows a bar for each long piece of work, on a terminal alone."""
    if not sys.stderr.isatty():
        yield lambda name, done, total: None
        return
    from rich.markup import escape
    from rich.progress import Progress, TaskID

    tasks: dict[str, TaskID] = {}
    with Progress(console=Console(stderr=True), transient=True) as bars:

        def show(name: str, done: int, total: int) -> None:
            if name not in tasks:
                tasks[name] = bars.add_task(escape(name))
            bars.update(tasks[name], completed=done, total=total)

        yield show
