"""The output folder. Steps work under .cache/, and only a finished build replaces what users see."""

import pickle
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from outputfloor.build_files import ANNEX, MANIFEST, REPORT_HTML, REPORT_PDF, RESULTS, REVIEW, WAREHOUSE, WORK
from outputfloor.edition.readings import readings_cache
from outputfloor.errors import InputError
from outputfloor.files.atomic import write_atomically
from outputfloor.manifest import listed_outputs

STEPS = ("documents", "tables", "pools", "results", "report")


@dataclass(frozen=True)
class BuildFolder:
    path: Path

    @property
    def cache(self) -> Path:
        return readings_cache(self.path)

    @contextmanager
    def locked(self, on_wait: Callable[[], None] = lambda: None) -> Iterator[None]:
        """One build at a time. The system frees the lock of one that is killed."""
        self._refuse_foreign_files()
        lock = FileLock(self.path / WORK / "lock")
        try:
            lock.acquire(timeout=0)
        except Timeout:
            on_wait()
            lock.acquire()
        try:
            self._move_into_place()
            yield
        finally:
            lock.release()

    def work(self, step: str) -> Path:
        return self.path / WORK / "steps" / step

    def begin(self, step: str) -> Path:
        """An empty folder for the step. Later steps lose their work, so that old and new are never mixed."""
        for outdated in reversed(STEPS[STEPS.index(step) :]):
            self._outcome_file(outdated).unlink(missing_ok=True)
            shutil.rmtree(self.work(outdated), ignore_errors=True)
        self.work(step).mkdir(parents=True)
        return self.work(step)

    def finish(self, step: str, outcome: object) -> None:
        write_atomically(self._outcome_file(step), pickle.dumps(outcome))

    def outcome(self, step: str) -> Any:
        if not self._outcome_file(step).exists():
            raise InputError(f"the step '{step}' is not up to date. Materialise it first.", self.path)
        return pickle.loads(self._outcome_file(step).read_bytes())

    def publish(self, finished: Path) -> None:
        """The rename commits the build: if this process is killed after it, the next one completes the move."""
        finished.rename(self._ready)
        try:
            self._move_into_place()
        except KeyboardInterrupt:
            self._move_into_place()
            raise

    @property
    def _ready(self) -> Path:
        return self.path / WORK / "ready"

    def _outcome_file(self, step: str) -> Path:
        return self.work(step).with_suffix(".pickle")

    def _move_into_place(self) -> None:
        if (self._ready / MANIFEST).exists():
            outputs = listed_outputs(self._ready)
            for name in [name for name in outputs if (self._ready / name).exists()]:
                (self.path / name).parent.mkdir(exist_ok=True)
                (self._ready / name).replace(self.path / name)
            # Last year's PDF must not sit beside this year's HTML.
            for name in set(listed_outputs(self.path)) - set(outputs):
                (self.path / name).unlink(missing_ok=True)
            (self._ready / MANIFEST).replace(self.path / MANIFEST)
        shutil.rmtree(self._ready, ignore_errors=True)

    def _refuse_foreign_files(self) -> None:
        if self.path.is_file():
            raise InputError("is a file. --out names a folder.", self.path)
        if (self.path / WORK / "steps").exists() or listed_outputs(self.path):
            return
        for name in (REPORT_HTML, REPORT_PDF, ANNEX, REVIEW, MANIFEST, WAREHOUSE, f"{RESULTS}/portfolios.csv"):
            if (self.path / name).exists():
                raise InputError(f"holds a {name} that no build wrote. Choose another folder for --out.", self.path)
