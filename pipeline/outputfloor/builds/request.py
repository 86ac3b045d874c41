"""What a build is asked to do, and how it tells of its progress."""

import datetime
from dataclasses import dataclass
from pathlib import Path

from outputfloor.builds.folder import BuildFolder


@dataclass(frozen=True)
class BuildRequest:
    edition: str | Path
    out: Path
    scenarios: tuple[str, ...] = ()
    approach: str | None = None
    date: datetime.date | None = None
    pdf: bool = True

    @property
    def folder(self) -> BuildFolder:
        return BuildFolder(self.out)


class Progress:
    """Says nothing. The command line has a subclass that draws."""

    def begin(self, activity: str, parts: int | None = None) -> None:
        pass

    def advance(self) -> None:
        pass

    def say(self, message: str) -> None:
        pass
