"""This report's averages beside those that the edition's source published."""

from dataclasses import dataclass, replace
from pathlib import Path

from outputfloor.errors import did_you_mean
from outputfloor.files.records import read_records
from outputfloor.portfolios import ASSET_CLASSES, VIEWS
from outputfloor.report.chapter import Chapter
from outputfloor.report.figures import Figures, Portfolio, metric_format
from outputfloor.report.inputs.published_study import published_study
from outputfloor.report.study import Study
from outputfloor.scenarios import BASELINE
from outputfloor.study import METRICS
from outputfloor.typesetting.formats import COUNT, Format, is_missing
from outputfloor.typesetting.tables import Cell, Column, Table
from outputfloor.wording import sentence_case


@dataclass(frozen=True)
class _Comparison:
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


def chapters(study: Study) -> list[Chapter]:
    if study.edition.published_file is None:
        return []
    names = [results.scenario.name for results in study.results]
    figures = study.figures(names.index(BASELINE) if BASELINE in names else 0)
    comparisons = _read(study.edition.published_file, figures)
    published = published_study()
    slips = [[slip["place"], slip["printed"], slip["here"]] for slip in published["slips"]]
    columns = [Column("Place", width=1.3), Column("As printed", width=5), Column("In this report", width=4.5)]
    context = {
        "compared_under": figures.scenario,
        "is_baseline": figures.scenario.name == BASELINE,
        "compared": len(comparisons),
        "agreeing": sum(comparison.agrees for comparison in comparisons),
        "citation": published["citation"],
        "table": _table(comparisons),
        "slips": Table("slips", f"Slips in {published['citation']}", columns, slips),
        "backed_out": study.panel.pools["source"].fillna("").str.contains("backed out").any(),
    }
    return [
        Chapter(
            "reconciliation",
            "Reconciliation to the published figures",
            "report/appendices/reconciliation.html",
            context,
        )
    ]


def _read(path: Path, figures: Figures) -> list[_Comparison]:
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
        comparisons.append(_Comparison(average, names["metric"], value, tolerance))
    return comparisons


def _finer(shown: Format | None) -> Format | None:
    return shown and replace(shown, decimals=shown.decimals + 1)


def _table(comparisons: list[_Comparison]) -> Table:
    rows = []
    for metric in dict.fromkeys(comparison.metric for comparison in comparisons):
        own = [comparison for comparison in comparisons if comparison.metric == metric]
        worst = max(own, key=lambda comparison: comparison.gap)
        agreeing = Cell(sum(one.agrees for one in own), tone=None if all(one.agrees for one in own) else "bad")
        figures = [
            Cell(worst.published, metric_format(metric)),
            worst.average[metric],
            Cell(worst.tolerance, _finer(metric_format(metric))),
        ]
        rows.append(
            [
                sentence_case(METRICS[metric].meaning.replace("K_IRB", "K")),
                len(own),
                agreeing,
                worst.average.title,
                *figures,
            ]
        )
    group = "The largest difference"
    columns = [
        Column("Figure", width=7),
        Column("Values", COUNT, width=0.7),
        Column("Agree", COUNT, width=0.7),
        Column("Deal", group=group, width=2.4),
        *(Column(head, Format(), group, width=1.15) for head in ("Published", "Here", "Tolerance")),
    ]
    return Table("published-averages", "Published and recomputed averages", columns, rows)
