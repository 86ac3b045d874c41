"""The optional appendix on what insurers must hold against the same tranches."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from outputfloor.report.chapter import Chapter
from outputfloor.report.study import Study
from outputfloor.rules import solvency
from outputfloor.rules.solvency import CALIBRATIONS, Charge, Line
from outputfloor.typesetting.charts import Chart, Lines, Series
from outputfloor.typesetting.formats import COUNT, MISSING, PERCENT, Format
from outputfloor.typesetting.tables import Cell, Column, Table, heading
from outputfloor.wording import sentence_case

_DURATION = 5
_CHARTED_DURATIONS = range(1, 11)
_TOP_STEP = "0"


def chapters(study: Study) -> list[Chapter]:
    if "solvency" not in study.edition.appendices:
        return []
    lines = [
        line for line in solvency.comparison(_DURATION, list(solvency.steps())) if line.position != "resecuritisation"
    ]
    top = {(line.position, line.calibration): line.charges[_TOP_STEP].value or 0.0 for line in lines}
    cliffs = {name: top["non_sts_senior", name] / top["sts_senior", name] for name in CALIBRATIONS}
    context = {
        "duration": _DURATION,
        "charge": {key: PERCENT(value) for key, value in top.items()},
        "cliff": {name: Format(1, " times")(value) for name, value in cliffs.items()},
        "notes": solvency.notes(),
        "table": _table(lines),
        "chart": _chart(),
    }
    return [Chapter("solvency", "Insurers' charges under Solvency II", "report/appendices/solvency.html", context)]


def _table(lines: list[Line]) -> Table:
    ratings = [Column(sentence_case(rating), PERCENT) for rating in solvency.steps().values()]
    return Table(
        "solvency-charges",
        f"Spread charge as a share of value, at a modified duration of {_DURATION} years",
        [Column("Calibration"), *ratings],
        list(_rows(lines)),
        [solvency.KEY],
    )


def _rows(lines: list[Line]) -> Iterator[Any]:
    for title, group in groupby(lines, key=lambda line: line.title):
        yield heading(title)
        for line in group:
            yield [CALIBRATIONS[line.calibration], *map(_cell, line.charges.values())]


def _cell(charge: Charge) -> Cell:
    if charge.value is None:
        return Cell(None, label=MISSING)
    return Cell(charge.value, symbol=charge.symbol)


def _chart() -> Chart:
    by_duration = [list(solvency.comparison(duration, [_TOP_STEP])) for duration in _CHARTED_DURATIONS]
    bonds, *curves, _ = zip(*by_duration, strict=True)
    panels = [
        Lines(
            list(_CHARTED_DURATIONS),
            [*(_series(curve, CALIBRATIONS[curve[0].calibration]) for curve in group), _series(bonds, bonds[0].title)],
            x_format=COUNT,
            x_label="Modified duration in years",
            title=title,
        )
        for title, group in groupby(curves, key=lambda curve: curve[0].title)
    ]
    note = "Each panel has its own scale. For senior STS, the coherent proposal is the line of bonds and loans."
    return Chart("solvency-by-duration", "Spread charge on AAA positions, by duration", panels, [note])


def _series(curve: tuple[Line, ...], name: str) -> Series:
    charges = [line.charges[_TOP_STEP] for line in curve]
    unverified = [years for years, charge in zip(_CHARTED_DURATIONS, charges, strict=True) if charge.symbol]
    label = f"{name} (unverified from {unverified[0]} years)" if unverified else name
    return Series(label, [charge.value for charge in charges], dashed=curve[0].position == "bond_loan")
