"""The appendix that holds the regulatory formulas against a model of tranche risk."""

import statistics
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from outputfloor.portfolios import ASSET_CLASS_NOUNS
from outputfloor.report.chapter import Chapter
from outputfloor.report.figures import Figures, row_cell
from outputfloor.report.names import CLASS_TITLES
from outputfloor.report.study import Study
from outputfloor.rules import calibration
from outputfloor.rules.provisions import rule_file
from outputfloor.study import Results
from outputfloor.study.risk_model import VIEW, AveragePool, Fit, published_fits, senior_floors, surcharges
from outputfloor.typesetting.charts import Chart, Lines, Series
from outputfloor.typesetting.formats import DECIMAL, FINE_PERCENT, PERCENT, WHOLE_PERCENT, Format, short_percent
from outputfloor.typesetting.tables import Cell, Column, Row, Table, heading, total

_CHARTED_MULTIPLES = 4
_CHARTED_POINTS = 121
_FACTOR = Format(3)
_BY_MULTIPLE = ("capital_floor", "floor_share")


def chapters(study: Study) -> list[Chapter]:
    rules, figures = rule_file("risk_model"), study.figures()
    surcharge = surcharges(figures.results.options.surcharge)[0]
    multiple = statistics.median_low(calibration.floor_multiples())
    fits = figures.results.risk_model_fit.query("surcharge == @surcharge")
    floors = figures.results.risk_model_floor.query("multiple == @multiple")
    above = floors[floors["floor_share"] > rules["floor"]["proposed_share"]]
    context = {
        "rules": rules,
        "surcharge": surcharge,
        "p_range": _span(fits["fitted_p"], DECIMAL),
        "factor_range": _span(fits["irb_scaling_factor"], DECIMAL),
        "paper_p_range": _span(published_fits(figures.scenario), DECIMAL),
        "fit": _fit_table(figures) if len(fits) else None,
        "charts": [
            chart for place, results in enumerate(study.results) if (chart := _chart(results, surcharge, place))
        ],
        "multiple": f"{multiple:g}",
        "floor_range": _span(floors["floor_share"], PERCENT),
        "above_proposal": [ASSET_CLASS_NOUNS[asset_class] for asset_class in above["asset_class"]],
        "floors": _floor_table(figures),
    }
    return [Chapter("risk-model", "The formulas against a risk model", "report/appendices/risk_model.html", context)]


def _span(values: Sequence[float], shown: Format) -> str:
    known = [value for value in values if not np.isnan(value)]
    ends = dict.fromkeys(shown(end(known)) for end in (min, max)) if known else {}
    return " to ".join(ends)


def _fit_table(figures: Figures) -> Table:
    rows: list[Any] = []
    for surcharge, fits in figures.results.risk_model_fit.groupby("surcharge", sort=False):
        rows.append(heading(f"A surcharge of {short_percent(surcharge)}"))
        for fit in fits.to_dict("records"):
            average = figures.average(fit["asset_class"], VIEW)
            inputs = (average[name] for name in ("k_irb", "k_sa", "lgd"))
            fitted = (row_cell("risk_model_fit", fit, name) for name in Fit._fields)
            rows.append([CLASS_TITLES[average.asset_class], *inputs, *fitted])
    columns = [
        Column("Pool", width=2),
        *(Column(head, FINE_PERCENT, "Average pool") for head in ("IRB capital", "SA capital")),
        Column("LGD", PERCENT, "Average pool"),
        *(Column(head, WHOLE_PERCENT, "Correlations") for head in ("ρ", "ρ*")),
        Column("Fitted p", DECIMAL),
        *(Column(head, _FACTOR, "Scaling factor") for head in ("On IRB", "On SA")),
    ]
    note = (
        "IRB capital includes expected loss, and the factor on it compares like with like, as the paper does. The "
        "factor on SA capital is what SEC-SA would need to give the same curve, so it also undoes the gap between the "
        "standardised and IRB weights of the pool."
    )
    return Table("risk-model-fit", "The p and the scaling factor that fit the model best", columns, rows, [note])


def _chart(results: Results, surcharge: float, place: int) -> Chart | None:
    scenario = results.scenario
    panels = [_panel(pool, surcharge) for pool in results.average_pools]
    note = (
        "Non-senior, non-STC tranches before floors. SEC-SA is as it enters the output floor in the first year at its "
        f"final percentage. The fitted formula has a surcharge of {short_percent(surcharge)}."
    )
    title = f"Capital on a thin tranche, by the model and by the rules: {scenario.title}{scenario.caveat}"
    return Chart(f"risk-model-curves-{place + 1}", title, panels, [note]) if panels else None


def _panel(pool: AveragePool, surcharge: float) -> Lines:
    reach = min(_CHARTED_MULTIPLES * float(np.fmax(pool.k_irb, 0.75 * pool.k_sa)), 1)
    points = np.linspace(0, reach, _CHARTED_POINTS)
    curves, fit = pool.curves(surcharge, points), pool.fit(surcharge)
    series = [
        Series("SEC-IRBA", curves.sec_irba.tolist()),
        Series("SEC-SA", curves.sec_sa.tolist()),
        Series("Model", curves.model.tolist()),
        Series("Fitted", curves.fitted.tolist(), dashed=True),
    ]
    found = f"fitted factor {DECIMAL(fit.irb_scaling_factor)}, p {DECIMAL(fit.fitted_p)}"
    title = f"{CLASS_TITLES[pool.asset_class]}: {'no p fits' if np.isnan(fit.fitted_p) else found}"
    return Lines(points.tolist(), series, PERCENT, "Attachment point", title=title, height=140)


def _published_floors(panel: str, figures: Figures) -> list[list[Any]]:
    rows = []
    for name, pool in calibration.published_pools(panel).items():
        floors = list(senior_floors(pool, figures.scenario).values())
        by_multiple = (Cell(getattr(floor, column)) for column in _BY_MULTIPLE for floor in floors)
        rows.append([name, *pool, floors[0].basel_rho, floors[0].unexpected_loss, *by_multiple])
    return rows


def _own_floors(figures: Figures) -> list[list[Any]]:
    fits = figures.results.risk_model_fit.drop_duplicates("asset_class").to_dict("records")
    floors = figures.results.risk_model_floor.to_dict("records")
    rows = []
    for fit in fits:
        average = figures.average(fit["asset_class"], VIEW)
        own = [floor for floor in floors if floor["asset_class"] == average.asset_class]
        rows.append(
            [
                CLASS_TITLES[average.asset_class],
                average["pd"],
                replace(average["lgd"], format=WHOLE_PERCENT),
                *(row_cell("risk_model_fit", fit, name) for name in ("rho", "rho_star")),
                *(row_cell("risk_model_floor", own[0], name) for name in ("basel_rho", "unexpected_loss")),
                *(row_cell("risk_model_floor", floor, name) for name in _BY_MULTIPLE for floor in own),
            ]
        )
    return rows


def _floor_table(figures: Figures) -> Table:
    groups = {f"The paper: {title}": _published_floors(panel, figures) for panel, title in calibration.PANELS.items()}
    groups["This report's average pools"] = _own_floors(figures)
    averaged = len(_BY_MULTIPLE) * len(calibration.floor_multiples())
    rows: list[Row | list[Any]] = []
    for title, own in groups.items():
        if own:
            means = np.mean([[cell.value for cell in row[-averaged:]] for row in own], axis=0).tolist()
            rows += [heading(title), *own, total("Average", *[""] * (len(own[0]) - averaged - 1), *means)]
    multiples = [f"{multiple:g} K" for multiple in calibration.floor_multiples()]
    columns = [
        Column("Pool", width=1.7), Column("PD", FINE_PERCENT),
        *(Column(head, WHOLE_PERCENT, width=0.8) for head in ("LGD", "ρ", "ρ*")),
        Column("Basel ρ", FINE_PERCENT, width=1.1), Column("K", FINE_PERCENT),
        *(Column(head, FINE_PERCENT, "Capital floor") for head in multiples),
        *(Column(head, PERCENT, "As a share of K") for head in multiples),
    ]  # fmt: skip
    note = (
        "K is one year's unexpected loss at Basel's corporate correlation, whatever the pool, with no maturity "
        "adjustment: it is not what SEC-IRBA takes. The paper's rows are recomputed from its rounded inputs."
    )
    return Table(
        "risk-model-floor", "The floor that the model implies, by senior attachment point", columns, rows, [note]
    )
