"""All that a report is made from."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from outputfloor.edition.model import Edition
from outputfloor.refresh.changes import Changes
from outputfloor.report.figures import Figures
from outputfloor.study import Results
from outputfloor.warehouse.panel import Panel


@dataclass(frozen=True)
class Study:
    """The first of `results` is the main case. `changes` compares the edition with its predecessor."""

    edition: Edition
    panel: Panel
    results: Sequence[Results]
    changes: Changes | None = None
    warehouse: Path | None = None
    _figures: dict[int, Figures] = field(default_factory=dict, init=False, repr=False, compare=False)

    def figures(self, position: int = 0) -> Figures:
        """The results at that position, as cells."""
        if position not in self._figures:
            self._figures[position] = Figures(self.results[position], is_main=position == 0)
        return self._figures[position]
