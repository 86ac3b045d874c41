"""How far each assumption moves the headline results, and which conclusions survive them all."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from outputfloor.portfolios import SECURITISED_VIEWS
from outputfloor.report.chapter import Chapter
from outputfloor.report.exhibits.average_tables import NEGATIVE_RELIEF
from outputfloor.report.figures import FAILS, PASSES, Figures, metric_format, row_cell
from outputfloor.report.findings import name_deals
from outputfloor.report.findings.trials import QUESTIONS, Question, Run, Trial, trials_of
from outputfloor.report.names import CLASS_TITLES, DEAL_NOUNS, DEALS
from outputfloor.report.study import Study
from outputfloor.study.sensitivity import BASE, cases
from outputfloor.typesetting.charts import Chart, Swing, Tornado
from outputfloor.typesetting.formats import MULTIPLE, YEAR
from outputfloor.typesetting.tables import BLANK, MISSING_KEY, Cell, Column, Row, Table, heading

_SHOWN = {
    "multiplier_irb": "IRB multiplier",
    "securitisation_ratio": "Floored over IRB",
    "securitisation_switch_year": "Switch year",
    "srt_passes": "Pass SRT",
    "capital_relief": "Capital relief",
}


def chapters(study: Study) -> list[Chapter]:
    figures = study.figures()
    trials = trials_of(figures)
    if not trials:
        return []
    context = {
        "cases": len({_case(run) for trial in trials for run in trial.available}),
        "conclusions": len(trials) * len(QUESTIONS),
        "surviving": sum(not trial.overturning(question) for trial in trials for question in QUESTIONS),
        "questions": [_survival(question, trials) for question in QUESTIONS],
        "untested": list(dict.fromkeys(_case(run) for trial in trials for run in trial.runs if run["status"] != "ok")),
        "left_out": name_deals(deal for deal in figures.deals if not deal.has("securitisation_ratio")),
        "widest": _widest(trials),
        "survival": _survival_table(trials),
        "charts": [_tornadoes(view, trials) for view in SECURITISED_VIEWS],
        "table": _case_table(figures, trials),
    }
    return [Chapter("sensitivity", "Sensitivity to the assumptions", "report/chapters/sensitivity.html", context)]


def _case(run: Run) -> str:
    return f"{run['assumption']}: {run['case']}"


def _survival(question: Question, trials: Sequence[Trial]) -> dict[str, Any]:
    firm = [trial for trial in trials if not trial.overturning(question)]
    return {
        "clause": question.clause,
        "always": name_deals(trial.deal for trial in firm if question.answer(trial.base)),
        "never": name_deals(trial.deal for trial in firm if not question.answer(trial.base)),
        "depends": name_deals(trial.deal for trial in trials if trial.overturning(question)),
    }


def _swings(trial: Trial) -> list[Swing]:
    """The lowest and highest result of each assumption that moves it, the main case's own value included."""
    swings = []
    for assumption in dict.fromkeys(run["assumption"] for run in trial.runs):
        ratios = [run["securitisation_ratio"] for run in trial.available if run["assumption"] == assumption]
        reach = [*ratios, trial.base["securitisation_ratio"]]
        if not ratios:
            swings.append(Swing(assumption, None, None))
        elif MULTIPLE(min(reach)) != MULTIPLE(max(reach)):
            swings.append(Swing(assumption, min(reach), max(reach)))
    return swings


def _widest(trials: Sequence[Trial]) -> dict[str, Any] | None:
    swings: list[dict[str, Any]] = [
        {"deal": trial.deal, "assumption": swing.name, "low": swing.low, "high": swing.high}
        for trial in trials
        for swing in _swings(trial)
        if swing.low is not None
    ]
    return max(swings, key=lambda swing: swing["high"] - swing["low"], default=None)


def _survival_table(trials: Sequence[Trial]) -> Table:
    def verdict(trial: Trial, question: Question) -> Cell:
        answer = "Yes" if question.answer(trial.base) else "No"
        if causes := dict.fromkeys(run["assumption"] for run in trial.overturning(question)):
            return Cell(f"{answer}, but turns on: {', '.join(causes)}", tone="bad", symbol=FAILS)
        return Cell(answer, tone="good", symbol=PASSES)

    columns = [Column("Deal", width=2.5), *(Column(question.head) for question in QUESTIONS)]
    rows = [[trial.deal.title, *(verdict(trial, question) for question in QUESTIONS)] for trial in trials]
    notes = [
        f"The main case's answer. {PASSES} It holds in every case tested. {FAILS} The assumptions named reverse it."
    ]
    return Table("survival", "Which conclusions survive", columns, rows, notes)


def _tornadoes(view: str, trials: Sequence[Trial]) -> Chart | None:
    swings = [(trial, own) for trial in trials if trial.deal.view == view and (own := _swings(trial))]
    panels = [
        Tornado(
            title=f"{CLASS_TITLES[trial.deal.asset_class]}: {MULTIPLE(trial.base['securitisation_ratio'])}",
            format=MULTIPLE,
            base=trial.base["securitisation_ratio"],
            swings=own,
            # Panels stand two abreast, and a pair shares its height.
            rows=max(len(other) for _, other in swings[place - place % 2 :][:2]),
        )
        for place, (trial, own) in enumerate(swings)
    ]
    title = f"How far each assumption moves the floored weight over the IRB weight: {DEAL_NOUNS[view]} deals"
    notes = [
        "The line is the main case, and each bar runs from the lowest result to the highest. Above 1 the floor binds.",
        "Assumptions with no effect are left out.",
        MISSING_KEY * any(swing.low is None for _, own in swings for swing in own),
    ]
    return Chart(f"tornado-{view}", title, panels, notes) if panels else None


def _case_table(figures: Figures, trials: Sequence[Trial]) -> Table:
    columns = [
        Column(head, metric_format(metric) or YEAR, DEALS[view], width=1.25 if metric == "multiplier_irb" else 1)
        for view in SECURITISED_VIEWS
        for metric, head in _SHOWN.items()
    ]
    runs = {
        (run["asset_class"], run["view"], run["assumption"], run["case"]): run
        for trial in trials
        for run in (trial.base, *trial.runs)
    }
    rows: list[Row | list[object]] = []
    for asset_class in dict.fromkeys(trial.deal.asset_class for trial in trials):
        rows.append(heading(CLASS_TITLES[asset_class]))
        for names in [(BASE, ""), *((case.assumption, case.case) for case in cases())]:
            pair = [runs.get((asset_class, view, *names)) for view in SECURITISED_VIEWS]
            if any(pair):
                cells = (_cell(figures, run, metric) for run in pair for metric in _SHOWN)
                rows.append([": ".join(names) if names[1] else "Main case", *cells])
    notes = [
        "Averages of lenders at the final floor. The ratio and the switch year are the securitisation's; "
        "Pass SRT counts the lenders that pass under both approaches. A dash: the case does not bear on these deals. "
        "The principle-based test is not law, and its allocation of losses is unverified.",
        NEGATIVE_RELIEF * any(run["capital_relief"] < 0 for run in runs.values()),
    ]
    return Table("sensitivity-cases", "The results in each case", [Column("Case", width=12), *columns], rows, notes)


def _cell(figures: Figures, run: Run | None, metric: str) -> Cell:
    if run is None:
        return Cell(BLANK)
    cell = row_cell("sensitivity", run, metric)
    if not metric.endswith("_switch_year") or run["status"] != "ok":
        return cell
    if cell.missing:
        return replace(cell, label="never")
    return replace(cell, value=figures.scenario.calendar_year(int(cell.value)) or cell.value)
