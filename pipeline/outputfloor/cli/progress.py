"""A build's progress on stderr: a live bar in a terminal, plain lines in a log."""

from collections.abc import Iterator
from contextlib import contextmanager

from rich import progress as bars
from rich.console import Console

from outputfloor.builds.progress import Progress


class _Display(Progress):
    def __init__(self, bar: bars.Progress) -> None:
        self._bar = bar
        self._task = bar.add_task("Starting", total=None)

    def begin(self, activity: str, parts: int | None = None) -> None:
        self._bar.remove_task(self._task)
        self._task = self._bar.add_task(activity, total=parts)
        if self._bar.disable:
            self.say(f"{activity}...")

    def advance(self) -> None:
        self._bar.advance(self._task)

    def say(self, message: str) -> None:
        self._bar.console.out(message, highlight=False)


@contextmanager
def progress_display() -> Iterator[Progress]:
    console = Console(stderr=True)
    columns = (
        bars.TextColumn("{task.description}"),
        bars.BarColumn(),
        bars.TaskProgressColumn(),
        bars.TimeElapsedColumn(),
    )
    with bars.Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        yield _Display(bar)
