"""Which edition Dagster builds, and where to."""

import datetime
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import dagster as dg

from outputfloor.builds.progress import Progress
from outputfloor.builds.request import BuildRequest


class BuildSettings(dg.ConfigurableResource[BuildRequest]):
    """The options of `outputfloor build`. Dagster's launchpad can change them for one run."""

    edition: str
    out: str
    scenarios: list[str] = []  # noqa: RUF012 (pydantic copies it)
    approach: str | None = None
    date: str | None = None
    pdf: bool = True

    @classmethod
    def from_environment(cls) -> "BuildSettings":
        edition = os.environ.get("OUTPUTFLOOR_EDITION", "sample")
        return cls(edition=edition, out=os.environ.get("OUTPUTFLOOR_OUT", f"build/{Path(edition).name}"))

    def create_resource(self, context: dg.InitResourceContext) -> BuildRequest:
        date = datetime.date.fromisoformat(self.date) if self.date else None
        return BuildRequest(self.edition, Path(self.out), tuple(self.scenarios), self.approach, date, self.pdf)


class LoggedProgress(Progress):
    def say(self, message: str) -> None:
        dg.get_dagster_logger().info(message)


@dg.resource(required_resource_keys={"request", "progress"}, description="Holds the build folder for a whole run.")
@contextmanager
def folder_lock(context: dg.InitResourceContext) -> Iterator[None]:
    request, progress = context.resources.request, context.resources.progress
    with request.folder.locked(on_wait=lambda: progress.say(f"Waiting for another build of {request.out}.")):
        yield
