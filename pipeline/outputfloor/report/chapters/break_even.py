"""The SEC-SA calibrations at which the floor would leave securitisation alone."""

from dataclasses import dataclass, replace
from math import floor
from typing import Any

from outputfloor.portfolios import SECURITISED_VIEWS
from outputfloor.report.chapter import Chapter
from outputfloor.report.figures import Portfolio, row_cell
from outputfloor.report.findings import name_deals
from outputfloor.report.study import Study
from outputfloor.scenarios.keys import keys
from outputfloor.study.break_even import TARGETS
from outputfloor.typesetting.charts import Bars, Chart, Series
from outputfloor.typesetting.formats import COUNT, DECIMAL
from outputfloor.typesetting.tables import Cell, Column, Table

_PARAMETERS = {"sec_sa_p": "SEC-SA's p", "scaling_factor": "Scaling factor"}
_HEADS = {"neutral": "Floor is neutral", "half_pass": "Half pass under SA", "all_pass": "All pass under SA"}
_LABELS = {"never": "none", "always": "any"}


@dataclass(frozen=True)
class Calibration:
    """One parameter's break-even values for one deal; `rows` are those of break_even.csv, by target."""

    deal: Portfolio
    parameter: str
    rows: dict[str, dict[str, Any]]

    def __getitem__(self, target: str) -> Cell:
        """Rounded down, so that the printed value still meets the target."""
        row = self.rows[target]
        value = floor(round(100 * row["value"], 6)) / 100 if row["status"] == "found" else None
        return replace(
            row_cell("break_even", row, "value"), value=value, format=DECIMAL, label=_LABELS.get(row["status"])
        )

    def status(self, target: str) -> str:
        return self.rows[target]["status"]

    def cell(self, column: str) -> Cell:
        return row_cell("break_even", self.rows["neutral"], column)

    @property
    def standing(self) -> str:
        """Whether the scenario's own calibration is "above" the neutral one, "within" it, or "unknown"."""
        row = self.rows["neutral"]
        if row["status"] == "not_available":
            return "unknown"
        return "within" if row["status"] == "always" or row["current"] <= row["value"] + 1e-6 else "above"


def chapters(study: Study) -> list[Chapter]:
    figures = study.figures()
    rows = figures.results.break_even.set_index(["asset_class", "view", "parameter", "target"], drop=False).to_dict(
        "index"
    )
    deals = [deal for deal in figures.deals if (deal.asset_class, deal.view, "sec_sa_p", "neutral") in rows]
    p, factor = (
        [
            Calibration(deal, name, {target: rows[deal.asset_class, deal.view, name, target] for target in TARGETS})
            for deal in deals
        ]
        for name in _PARAMETERS
    )
    if all(each.standing == "unknown" for each in factor):
        return []
    # The scaling factor decides, since it exists under every formula and leaves each tranche its own p.
    above = [position for position, each in enumerate(factor) if each.standing == "above"]
    context = {
        "standing": {
            standing: name_deals(each.deal for each in factor if each.standing == standing)
            for standing in ("above", "within", "unknown")
        },
        "neutral_p": _neutral_p([p[position] for position in above]),
        "neutral_factor": _range([factor[position] for position in above], "neutral"),
        "targets": [
            {"who": who, "p": _reach(p, target), "factor": _reach(factor, target)}
            for target, who in (("half_pass", "Half"), ("all_pass", "All"))
        ],
        "explains_p": any(each.status("all_pass") == "never" for each in p)
        and figures.scenario["srt.under_sa"]
        and figures.scenario["srt.test"] == "simplified",
        "hopeless": name_deals(deal for deal in deals if deal.number("srt_irb_passes") == 0),
        "table": _table(p, factor),
        "chart": _chart(p, factor),
    }
    return [Chapter("break-even", "Break-even calibrations", "report/chapters/break_even.html", context)]


def _neutral_p(calibrations: list[Calibration]) -> list[dict[str, Any]]:
    """For each kind of deal, since each has a p of its own. Empty unless every deal has one."""
    if not _range(calibrations, "neutral"):
        return []
    kinds = ([each for each in calibrations if each.deal.view == view] for view in SECURITISED_VIEWS)
    return [
        {
            "deal": own[0].deal.deal,
            "range": _range(own, "neutral"),
            "now": _ends([each.cell("current") for each in own]),
        }
        for own in kinds
        if own
    ]


def _reach(calibrations: list[Calibration], target: str) -> dict[str, object]:
    """The deals by status, and the range of the values that were found."""
    statuses = ("found", "never", "always")
    groups = {status: [each for each in calibrations if each.status(target) == status] for status in statuses}
    names = {status: name_deals(each.deal for each in group) for status, group in groups.items()}
    return {**names, "range": _range(groups["found"], target)}


def _range(calibrations: list[Calibration], target: str) -> list[Cell]:
    """Empty unless every deal has a value."""
    if any(each.status(target) != "found" for each in calibrations):
        return []
    return _ends([each[target] for each in calibrations])


def _ends(cells: list[Cell]) -> list[Cell]:
    """The lowest and the highest, or one if they print alike."""
    ranked = sorted((replace(cell, format=DECIMAL) for cell in cells), key=lambda cell: cell.value)
    return ranked[:1] if not ranked or ranked[0].plain == ranked[-1].plain else [ranked[0], ranked[-1]]


def _table(p: list[Calibration], factor: list[Calibration]) -> Table:
    columns = [Column(head, DECIMAL, group) for group in _PARAMETERS.values() for head in ("Now", *_HEADS.values())]
    lenders = [Column("Tested", COUNT, "Lenders"), Column("Failing under IRB", COUNT, "Lenders")]
    rows = [
        [
            pair[0].deal.title,
            *(cell for each in pair for cell in (each.cell("current"), *(each[target] for target in TARGETS))),
            pair[0].cell("lenders"),
            pair[0].cell("failing_irb"),
        ]
        for pair in zip(p, factor, strict=True)
    ]
    (lowest_p, highest), (lowest_factor, _) = (keys()[key].between for key in ("sec_sa.p", "sec_sa.scaling_factor"))
    notes = [
        "Each value is the highest that meets its target, rounded down, with the other parameter as it is now. "
        f"None: not even a p of {lowest_p:g}, or a factor of {lowest_factor:g}. Any: every value up to {highest:g}. "
        "A lender that fails under IRB transfers no risk whatever SEC-SA is. "
        "Where senior tranches have a p of their own, that is the one shown as it is now."
    ]
    title = "The highest SEC-SA p, and the highest scaling factor, that meet each target"
    return Table("break-even-values", title, [Column("", width=2.9), *columns, *lenders], rows, notes)


def _chart(p: list[Calibration], factor: list[Calibration]) -> Chart:
    panels = [
        Bars(
            title=title,
            format=DECIMAL,
            categories=[each.deal.title for each in calibrations],
            series=[
                Series("Now", [each.cell("current").value for each in calibrations]),
                Series(_HEADS["neutral"], [each["neutral"].value for each in calibrations]),
            ],
            sideways=True,
        )
        for title, calibrations in zip(_PARAMETERS.values(), (p, factor), strict=True)
        if any(each.standing != "unknown" for each in calibrations)
    ]
    return Chart("break-even-chart", "SEC-SA's calibration now, and where the floor would be neutral", panels)
