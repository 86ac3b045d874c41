"""Results by name, as commentary quotes them."""

from collections.abc import Sequence

from outputfloor.errors import InputError, did_you_mean
from outputfloor.portfolios import AVERAGE, VIEWS
from outputfloor.report.figures import Figures
from outputfloor.report.study import Study
from outputfloor.study import METRICS
from outputfloor.typesetting.tables import Cell


def quote(study: Study, name: str) -> Cell:
    """`name` is asset_class/lender/view/metric, followed by " @scenario" unless it is of the main case."""
    figure, _, scenario = name.partition(" @")
    scenarios = [results.scenario.name for results in study.results]
    _require(scenario.strip() or scenarios[0], scenarios, "a scenario of this report")
    figures = study.figures(scenarios.index(scenario.strip()) if scenario else 0)
    if figure.count("/") < 3:
        raise InputError(f"'{name}' should read asset_class/lender/view/metric, as in sme/{AVERAGE}/top/pool_rw_irb.")
    asset_class, rest = figure.split("/", 1)
    asset_class, lender, view, metric = (part.strip() for part in (asset_class, *rest.rsplit("/", 2)))
    _require(asset_class, figures.asset_classes, "an asset class of this edition")
    _require(view, VIEWS, "a view")
    _require(
        lender, [AVERAGE, *(one.lender for one in figures.lenders(asset_class, view))], f"a lender of {asset_class}"
    )
    _require(metric, _metrics(figures, asset_class, lender, view), "a figure of that portfolio")
    cell = figures.cell(asset_class, lender, view, metric)
    if cell.missing:
        raise InputError(f"'{name}' is not available in this edition, so the sentence that quotes it must change.")
    return cell


def _metrics(figures: Figures, asset_class: str, lender: str, view: str) -> list[str]:
    portfolio = figures.portfolio(asset_class, lender, view)
    yearly = [f"{column}_{year}" for year, record in portfolio.years.items() for column in record if column in METRICS]
    return [metric for metric in portfolio.record if metric in METRICS] + yearly


def _require(name: str, known: Sequence[str], what: str) -> None:
    if name not in known:
        raise InputError(f"'{name}' is not {what}. {did_you_mean(name, known)}")
