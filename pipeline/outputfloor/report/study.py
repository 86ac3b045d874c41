"""All that a report is made from."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from outputfloor.edition.model import Edition
from outputfloor.warehouse.panel import Panel


@dataclass(frozen=True)
class Study:
    """The first of `results` is the main case. `changes` compares the edition with its predecessor."""

    edition: Edition
    panel: Panel
    results: Sequence[Any]
    changes: Any = None
    warehouse: Path | None = None
