"""What the commands show: tables and a progress bar on a terminal, plain text in a pipe."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta
from time import monotonic
from typing import Any

from ..text import printable

STYLES = {"certified": "green", "refuted": "bold red", "undecided": "yellow"}
BAR_AFTER_SECONDS, LINE_EVERY_SECONDS = 1.0, 10.0


def complain(message: str) -> None:
    print(printable(message), file=sys.stderr)


class _Meter:
    """Silent on short work. Each piece of work has a bar, or in a pipe a line now and then."""

    def __init__(self) -> None:
        self.started = self.spoke = monotonic()
        self.first: dict[str, tuple[float, int]] = {}
        self.status: dict[str, str] = {}
        self.tasks: dict[str, Any] = {}
        self.bars: Any = None

    def __call__(self, work: str, done: int, total: int) -> None:
        now = monotonic()
        since, before = self.first.setdefault(work, (now, done))
        left = timedelta(seconds=round((now - since) / (done - before) * (total - done))) if done > before else "?"
        self.status[work] = f"{work}: {done / total:.0%}, {left} left"
        if done >= total:
            del self.first[work], self.status[work]
            if work in self.tasks:
                self.bars.remove_task(self.tasks.pop(work))
        elif sys.stderr.isatty() and now - self.started > BAR_AFTER_SECONDS and now - since > BAR_AFTER_SECONDS / 4:
            self._draw(work, done, total, f"{left} left")
        elif not sys.stderr.isatty() and now - self.spoke > LINE_EVERY_SECONDS:
            self.spoke = now
            complain("; ".join(self.status.values()))

    def _draw(self, work: str, done: int, total: int, left: str) -> None:
        if self.bars is None:
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TaskProgressColumn

            columns = "{task.description}", BarColumn(), TaskProgressColumn(), "{task.fields[left]}"
            self.bars = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
            self.bars.start()
        if work not in self.tasks:
            self.tasks[work] = self.bars.add_task(work, total=total, left=left)
        self.bars.update(self.tasks[work], completed=done, left=left)


@contextmanager
def progress() -> Iterator[Callable[[str, int, int], None]]:
    meter = _Meter()
    try:
        yield meter
    finally:
        if meter.bars:
            meter.bars.stop()


def grid(columns: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    cells = [[printable(cell) for cell in row] for row in rows]
    if not sys.stdout.isatty():
        widths = [max(map(len, column)) for column in zip(columns, *cells, strict=True)]
        return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in [columns, *cells])
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    console, table = Console(), Table(*(Column(name, overflow="fold") for name in columns), box=box.SIMPLE_HEAD)
    for row in cells:
        table.add_row(*(Text(cell, STYLES.get(cell, "")) for cell in row))
    with console.capture() as captured:
        console.print(table)
    return captured.get()
