"""With several scenarios, how each changes the results of each asset class."""

from collections.abc import Sequence
from dataclasses import dataclass

from outputfloor.portfolios import ASSET_CLASS_NOUNS, SECURITISED_VIEWS
from outputfloor.report import findings
from outputfloor.report.chapter import Chapter
from outputfloor.report.exhibits.average_tables import NEGATIVE_RELIEF
from outputfloor.report.figures import FLOOR_BINDS, MOST_YEAR_COLUMNS, Figures, Portfolio, metric_format
from outputfloor.report.names import CLASS_TITLES, DEALS
from outputfloor.report.study import Study
from outputfloor.scenarios import Scenario
from outputfloor.typesetting.charts import Bars, Chart, Series
from outputfloor.typesetting.formats import COUNT, FINE_PERCENT, MULTIPLE, PERCENT, YEAR
from outputfloor.typesetting.tables import BLANK, Column, Row, Table, heading
from outputfloor.wording import listing

_COLUMNS = (
    ("Multiplier", "IRB", "multiplier_irb"),
    ("Multiplier", "SA", "multiplier_sa"),
    ("Switch year", "Pool", "pool_switch_year"),
    ("Switch year", "Deal", "securitisation_switch_year"),
    ("Senior attaches at", "IRB", "irb_attachment"),
    ("Senior attaches at", "SA", "sa_attachment"),
    ("Lenders passing SRT", "IRB", "srt_irb_passes"),
    ("Lenders passing SRT", "Both", "srt_passes"),
    ("Lenders passing SRT", "Out of", "securitised_lenders"),
    ("", "Capital relief", "capital_relief"),
)


@dataclass(frozen=True)
class Verdict:
    """A scenario against the main case, on the deals that both can work out. `last_passes` is in its last year."""

    scenario: Scenario
    year: str
    tested: int
    passes: int
    passes_in_main: int
    last_passes: int
    outlook: findings.Outlook


@dataclass(frozen=True)
class Leaders:
    """The scenarios that share the best value of a figure. There are none if the main case is as good."""

    main: Portfolio
    best: Portfolio
    names: list[str]


def chapters(study: Study) -> list[Chapter]:
    if len(study.results) < 2:
        return []
    main, *others = cases = [study.figures(position) for position in range(len(study.results))]
    verdicts = [_verdict(case, main) for case in others]
    most_gained = max(verdict.passes - verdict.passes_in_main for verdict in verdicts)
    gainers = [each for each in verdicts if each.passes - each.passes_in_main == most_gained]
    context = {
        "main": _verdict(main, main),
        "verdicts": verdicts,
        "most_gained": most_gained,
        "gainers": [_name(each.scenario) for each in gainers],
        "passing_gains": [each for each in gainers if each.last_passes < each.passes],
        "labelled": {
            label: [case.scenario.name for case in cases if label in case.scenario.labels]
            for label in ("proposed", "unverified")
        },
        "classes": [_asset_class(asset_class, cases) for asset_class in main.asset_classes],
        "calendar": _calendar_table(cases),
    }
    return [Chapter("scenarios", "Other rules compared", "report/chapters/scenario_comparison.html", context)]


def _name(scenario: Scenario) -> str:
    return scenario.name + scenario.caveat


def _verdict(case: Figures, main: Figures) -> Verdict:
    pairs = [
        (own, in_main)
        for own, in_main in zip(case.deals, main.deals, strict=True)
        if own.has("srt_passes") and own.number("securitised_lenders") == in_main.number("securitised_lenders")
        if in_main.has("srt_passes")
    ]
    last_passes = (own.in_year("srt_passes", case.scenario.years[-1]) for own, _ in pairs)
    return Verdict(
        case.scenario,
        year=case.year_name(case.scenario.headline_year),
        tested=sum(int(own.number("securitised_lenders")) for own, _ in pairs),
        passes=sum(int(own.number("srt_passes")) for own, _ in pairs),
        passes_in_main=sum(int(in_main.number("srt_passes")) for _, in_main in pairs),
        last_passes=sum(int(cell.value) for cell in last_passes if not cell.missing),
        outlook=findings.outlook(case.deals),
    )


def _asset_class(asset_class: str, cases: Sequence[Figures]) -> dict[str, object]:
    deals = {view: [case.average(asset_class, view) for case in cases] for view in SECURITISED_VIEWS}
    return {
        "title": CLASS_TITLES[asset_class],
        "leaders": [
            {
                "deal": averages[0].deal,
                "multiplier": _leaders(averages, "multiplier_sa", -1),
                "relief": _leaders(averages, "capital_relief", 1),
            }
            for averages in deals.values()
        ],
        "table": _table(asset_class, deals),
        "charts": _charts(asset_class, deals),
    }


def _leaders(averages: Sequence[Portfolio], metric: str, sign: int) -> Leaders | None:
    """Values that print alike are tied."""
    main = averages[0]
    if not main.has(metric):
        return None
    best = max((each for each in averages if each.has(metric)), key=lambda each: sign * each.number(metric))
    tied = [each for each in averages if each[metric].plain == best[metric].plain]
    return Leaders(main, best, [] if tied[0] is main else [_name(each.figures.scenario) for each in tied])


def _table(asset_class: str, deals: dict[str, list[Portfolio]]) -> Table:
    columns = [Column(head, metric_format(metric) or YEAR, group) for group, head, metric in _COLUMNS]
    rows: list[Row | list[object]] = []
    for view, averages in deals.items():
        rows.append(heading(DEALS[view]))
        rows += [[_name(each.figures.scenario), *(each[metric] for *_, metric in _COLUMNS)] for each in averages]
    notes = [
        "Averages of lenders, in each scenario's first year at the final floor, with any transitional relief then in "
        "force. A switch year is a calendar year where the scenario has a calendar, and otherwise counts from 1. "
        "Capital relief is a share of the pool.",
        NEGATIVE_RELIEF * any(each.number("capital_relief") < 0 for own in deals.values() for each in own),
        *_gaps(asset_class, deals["performing"]),
    ]
    title = f"{CLASS_TITLES[asset_class]}: the results under each scenario"
    return Table(f"scenarios-{asset_class}", title, [Column("Scenario", width=3.3), *columns], rows, notes)


def _gaps(asset_class: str, averages: Sequence[Portfolio]) -> list[str]:
    """Each reason for a missing figure, with the scenarios in which it arises."""
    scenarios: dict[str, list[str]] = {}
    for each in averages:
        notes = each.figures.results.notes
        for message in notes.loc[notes["asset_class"] == asset_class, "message"].unique():
            scenarios.setdefault(message, []).append(each.figures.scenario.name)
    return [
        f"{message.removesuffix('.')} ({listing(names)})."
        for message, names in scenarios.items()
        if len(names) < len(averages)
    ]


def _charts(asset_class: str, deals: dict[str, list[Portfolio]]) -> list[Chart]:
    names = [each.figures.scenario.name for each in deals["performing"]]
    labelled = [_name(scenario) for each in deals["performing"] if (scenario := each.figures.scenario).labels]
    notes = [f"Not law, or not verified: {'; '.join(labelled)}."] if labelled else []

    def series(name: str, view: str, metric: str, colour: int | None = None) -> Series:
        return Series(name, [each.number(metric) for each in deals[view]], colour)

    drawn = (each[metric] for own in deals.values() for each in own for metric in ("multiplier_irb", "multiplier_sa"))
    reach = max((cell.value for cell in drawn if not cell.missing), default=0)
    multipliers = [
        Bars(
            title=DEALS[view],
            format=MULTIPLE,
            categories=names,
            series=[series("SEC-IRBA", view, "multiplier_irb"), series("SEC-SA", view, "multiplier_sa")],
            sideways=True,
            reach=reach,
        )
        for view in deals
    ]
    transfer = [
        Bars(
            title=title,
            format=shown,
            categories=names,
            series=[series(DEALS[view], view, metric, colour) for colour, view in enumerate(deals, start=2)],
            sideways=True,
        )
        for title, metric, shown in (
            ("Lenders passing SRT", "srt_passes", COUNT),
            ("Capital relief, as a share of the pool", "capital_relief", FINE_PERCENT),
        )
    ]
    loans = ASSET_CLASS_NOUNS[asset_class]
    charts = [
        Chart(f"multipliers-{asset_class}", f"Capital multipliers of {loans} by scenario", multipliers, notes),
        Chart(f"transfer-{asset_class}", f"Risk transfer and capital relief on {loans} by scenario", transfer, notes),
    ]
    some_pass = any(each.number("srt_passes") > 0 for averages in deals.values() for each in averages)
    return charts if some_pass else charts[:1]


def _calendar_table(cases: Sequence[Figures]) -> Table | None:
    dated = [case for case in cases if case.scenario.calendar_year(1)]
    if not dated:
        return None
    by_calendar = [{case.scenario.calendar_year(year) or 0: year for year in case.scenario.years} for case in dated]
    calendar = sorted(set().union(*by_calendar))[:MOST_YEAR_COLUMNS]
    rows: list[Row | list[object]] = []
    for case, years in zip(dated, by_calendar, strict=True):
        shown = [years.get(year) for year in calendar]
        rows.append(heading(_name(case.scenario)))
        rows.append(["The floor", *(PERCENT(case.floor(year)) if year else BLANK for year in shown)])
        rows += [
            [deal.title, *(deal.grid_cell("securitisation", y) if y else BLANK for y in shown)] for deal in case.deals
        ]
    columns = [Column("", width=2.8), *(Column(str(year), MULTIPLE) for year in calendar)]
    title = "The floored SEC-SA weight over the SEC-IRBA weight, by calendar year"
    notes = [
        f"Averages of lenders. Above 1, marked {FLOOR_BINDS}, the floor binds.",
        "A dash is a year before the floor begins, or after the last that the scenario models."
        * any(year not in years for years in by_calendar for year in calendar),
    ]
    return Table("scenario-calendar", title, columns, rows, notes)
