"""The averages that an edition's source published, each held against this report's."""

from dataclasses import dataclass
from pathlib import Path

from outputfloor.errors import did_you_mean
from outputfloor.files.records import read_records
from outputfloor.portfolios import ASSET_CLASSES, VIEWS
from outputfloor.report.figures import Figures, Portfolio, metric_format
from outputfloor.study import METRICS
from outputfloor.typesetting.formats import is_missing


@dataclass(frozen=True)
class Comparison:
    average: Portfolio
    metric: str
    published: float
    tolerance: float

    @property
    def gap(self) -> float:
        """Infinite where this report has no such figure."""
        gap = abs(self.average.number(self.metric) - self.published)
        return float("inf") if is_missing(gap) else gap

    @property
    def agrees(self) -> bool:
        return self.gap <= self.tolerance


def read_comparisons(path: Path, figures: Figures) -> list[Comparison]:
    known = {"asset_class": ASSET_CLASSES, "view": VIEWS, "metric": [name for name in METRICS if metric_format(name)]}
    records = read_records(path, [*known, "value", "tolerance"], numeric=["value", "tolerance"])
    comparisons = []
    for index, (value, tolerance) in enumerate(
        zip(records.numbers("value"), records.numbers("tolerance"), strict=True)
    ):
        names = {column: records.text(index, column) for column in known}
        for column, name in names.items():
            if name not in known[column]:
                raise records.error(index, column, f"'{name}' is not known. {did_you_mean(name, known[column])}")
        if value is None or tolerance is None:
            raise records.error(index, "value" if value is None else "tolerance", "is empty.")
        average = figures.average(names["asset_class"], names["view"])
        comparisons.append(Comparison(average, names["metric"], value, tolerance))
    return comparisons
