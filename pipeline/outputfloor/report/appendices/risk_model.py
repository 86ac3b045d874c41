"""The appendix that holds the regulatory formulas against a model of tranche risk."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from outputfloor.capital.arrays import Floats
from outputfloor.capital.risk_model import StressedPool, best_fitting_p, scaling_factor
from outputfloor.capital.ssfa import capital_rate
from outputfloor.portfolios import ASSET_CLASS_NOUNS, RETAIL_ASSET_CLASSES
from outputfloor.report.chapter import Chapter
from outputfloor.report.names import CLASS_TITLES
from outputfloor.report.study import Study
from outputfloor.rules import calibration
from outputfloor.rules.calibration import ModelPool
from outputfloor.rules.provisions import rule_file
from outputfloor.scenarios import Scenario, tranche_weights
from outputfloor.study import Results
from outputfloor.typesetting.charts import Chart, Lines, Series
from outputfloor.typesetting.formats import DECIMAL, FINE_PERCENT, PERCENT, WHOLE_PERCENT, Format, short_percent
from outputfloor.typesetting.tables import Column, Table, heading, total

_INPUTS = ["pd", "lgd", "k_irb", "k_sa", "n", "maturity"]
_CHARTED_MULTIPLES = 4
_CHARTED_POINTS = 121
_FACTOR = Format(3)


@dataclass(frozen=True)
class _AveragePool:
    """One asset class's performing pool, with the mean of each input over its lenders."""

    asset_class: str
    pd: float
    lgd: float
    k_irb: float
    k_sa: float
    n: float
    maturity: float

    @property
    def parameters(self) -> ModelPool:
        return calibration.model_pool(self.asset_class, self.pd, self.lgd)

    @cached_property
    def model(self) -> StressedPool:
        return calibration.capital_curve(self.parameters, self.k_irb)


def chapters(study: Study) -> list[Chapter]:
    rules, main = rule_file("risk_model"), study.results[0]
    surcharges = rules["curve"]["surcharges"]
    chosen = surcharges[0] if study.edition.surcharge is None else study.edition.surcharge
    pools = _average_pools(main)
    fitted_p = [best_fitting_p(pool.model, chosen) for pool in pools]
    shares = {ASSET_CLASS_NOUNS[pool.asset_class]: _floor_shares(pool.parameters, main.scenario) for pool in pools}
    published = calibration.published_curves(main.scenario)
    middle = len(calibration.floor_multiples()) // 2
    context = {
        "rules": rules,
        "surcharge": chosen,
        "p_range": _span(fitted_p, DECIMAL),
        "factor_range": _span([float(scaling_factor(p, chosen)) for p in fitted_p], DECIMAL),
        "paper_p_range": _span([best_fitting_p(c, surcharges[0]) for c in published], DECIMAL),
        "fit": _fit_table(pools, list(dict.fromkeys([chosen, *surcharges]))) if pools else None,
        "charts": [chart for place, results in enumerate(study.results) if (chart := _chart(results, chosen, place))],
        "multiple": f"{calibration.floor_multiples()[middle]:g}",
        "floor_range": _span([found[middle] for found in shares.values()], PERCENT),
        "above_proposal": [name for name, found in shares.items() if found[middle] > rules["floor"]["proposed_share"]],
        "floors": _floor_table(pools, main.scenario),
    }
    return [Chapter("risk-model", "The formulas against a risk model", "report/appendices/risk_model.html", context)]


def _average_pools(results: Results) -> list[_AveragePool]:
    """The model needs a pool that can lose something, and whose capital is less than all that it can lose."""
    rows = results.portfolios[results.portfolios["view"] == "performing"].dropna(subset=["pd", "lgd", "k_irb"])
    means = rows.groupby("asset_class", sort=False)[_INPUTS].mean()
    pools = (_AveragePool(str(asset_class), *values) for asset_class, *values in means.itertuples())
    return [pool for pool in pools if pool.pd > 0 and 0 < pool.k_irb < pool.lgd]


def _span(values: Sequence[float], shown: Format) -> str:
    known = [value for value in values if not np.isnan(value)]
    ends = dict.fromkeys(shown(end(known)) for end in (min, max)) if known else {}
    return " to ".join(ends)


def _fit_table(pools: list[_AveragePool], surcharges: list[float]) -> Table:
    def rows() -> Iterator[Any]:
        for surcharge in surcharges:
            yield heading(f"A surcharge of {short_percent(surcharge)}")
            for pool in pools:
                p = best_fitting_p(pool.model, surcharge)
                factor = float(scaling_factor(p, surcharge))
                inputs = (pool.k_irb, pool.k_sa, pool.lgd, pool.parameters.rho, pool.parameters.rho_star)
                yield [CLASS_TITLES[pool.asset_class], *inputs, p, factor, factor * pool.k_irb / pool.k_sa]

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
    return Table(
        "risk-model-fit", "The p and the scaling factor that fit the model best", columns, list(rows()), [note]
    )


def _chart(results: Results, surcharge: float, place: int) -> Chart | None:
    scenario = results.scenario
    panels = [_panel(pool, scenario, surcharge) for pool in _average_pools(results)]
    labels = f" ({', '.join(scenario.labels)})" if scenario.labels else ""
    note = (
        "Non-senior, non-STC tranches before floors. SEC-SA is as it enters the output floor in the first year at its "
        f"final percentage. The fitted formula has a surcharge of {short_percent(surcharge)}."
    )
    title = f"Capital on a thin tranche, by the model and by the rules: {scenario.title}{labels}"
    return Chart(f"risk-model-curves-{place + 1}", title, panels, [note]) if panels else None


def _panel(pool: _AveragePool, scenario: Scenario, surcharge: float) -> Lines:
    reach = min(_CHARTED_MULTIPLES * float(np.fmax(pool.k_irb, 0.75 * pool.k_sa)), 1)
    points = np.linspace(0, reach, _CHARTED_POINTS)
    p = best_fitting_p(pool.model, surcharge)
    factor = float(scaling_factor(p, surcharge))
    irba, sa = _regulatory_curves(pool, scenario, points)
    fitted = capital_rate(points, points, factor * pool.k_irb, p * factor * pool.k_irb)
    series = [
        Series("SEC-IRBA", irba.tolist(), 0),
        Series("SEC-SA", sa.tolist(), 1),
        Series("Model", pool.model.thin_capital(points).tolist(), 2),
        Series("Fitted", fitted.tolist(), 3, dashed=True),
    ]
    fit = "no p fits" if np.isnan(p) else f"fitted factor {DECIMAL(factor)}, p {DECIMAL(p)}"
    title = f"{CLASS_TITLES[pool.asset_class]}: {fit}"
    return Lines(points.tolist(), series, PERCENT, "Attachment point", title=title, height=140)


def _regulatory_curves(pool: _AveragePool, scenario: Scenario, points: Floats) -> tuple[Floats, Floats]:
    terms: dict[str, Any] = {"retail": pool.asset_class in RETAIL_ASSET_CLASSES, "n": pool.n, "maturity": pool.maturity}
    prescribed_lgd, year = scenario[f"{pool.asset_class}.prescribed_lgd"], scenario.headline_year
    irba = tranche_weights(scenario, "sec_irba", points, points, pool.k_irb, lgd=pool.lgd, **terms)
    sa = tranche_weights(scenario, "sec_sa", points, points, pool.k_sa, lgd=prescribed_lgd, floor_year=year, **terms)
    return scenario["capital.ratio"] * irba.formula_weight, scenario["capital.ratio"] * sa.formula_weight


def _floor_shares(pool: ModelPool, scenario: Scenario) -> list[float]:
    found = calibration.calibrate_floor(pool, scenario)
    return (found.floors / found.k).tolist()


def _floor_table(pools: list[_AveragePool], scenario: Scenario) -> Table:
    groups = {f"The paper: {title}": calibration.published_pools(panel) for panel, title in calibration.PANELS.items()}
    if pools:
        groups["This report's average pools"] = {CLASS_TITLES[pool.asset_class]: pool.parameters for pool in pools}
    rows: list[Any] = []
    for title, members in groups.items():
        rows.append(heading(title))
        results = []
        for name, pool in members.items():
            found = calibration.calibrate_floor(pool, scenario)
            results.append([*found.floors.tolist(), *_floor_shares(pool, scenario)])
            rows.append([name, *pool, found.basel_rho, found.k, *results[-1]])
        rows.append(total("Average", *[""] * 6, *np.mean(results, axis=0).tolist()))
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
