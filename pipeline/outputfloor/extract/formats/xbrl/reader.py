"""CR6 from a package of the EBA's Pillar 3 Data Hub, where each figure is a line of codes."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from math import inf, isclose
from pathlib import Path
from typing import NamedTuple

from outputfloor.cr6 import AMOUNT_COLUMNS, BANDS, RATE_COLUMNS, SUBTOTAL
from outputfloor.errors import InputError
from outputfloor.extract.bands import table_ead
from outputfloor.extract.checks.amounts import doubt_about_amounts, has_tiny_exposures
from outputfloor.extract.formats import filed_units
from outputfloor.extract.formats.typed_names import parse_currency
from outputfloor.extract.formats.xbrl.package import Package
from outputfloor.extract.formats.xbrl.taxonomy import taxonomy
from outputfloor.extract.model import Cell, Extraction, Finding, Notice, Place, Row, Table
from outputfloor.files.archives import open_archive
from outputfloor.files.values import parse_date, parse_number

_TEMPLATE = "K_26.00"
_BY_CLASS, _TOTALS = "k_26.00.a.csv", "k_26.00.b.csv"
# Filers state an accuracy of millions and then file cents, so the digits count, and the statement only up to here.
_COARSEST_STATED = {"decimalsMonetary": 500.0, "decimalsPercentage": 0.00005}
_SAME_TOTAL = 0.005


class _Fact(NamedTuple):
    line: int
    datapoint: str
    number: Decimal | None
    text: str


def read_package(path: Path) -> Extraction:
    with open_archive(path, path) as archive:
        package = Package(archive, path)
        entity = package.parameter("entityID", lambda text: re.sub(r"^\w+:|\.(CON|IND)$", "", text))
        if not package.has(_BY_CLASS):
            if package.declares(_TEMPLATE):
                raise InputError(f"declares template {_TEMPLATE} (CR6) but lacks {_BY_CLASS}.", path)
            notice = Notice(f"The package does not file {_TEMPLATE} (CR6), which belongs to the module CODIS.")
            return Extraction([], [notice], entity)
        tables = _read_tables(package)
        filed_units.repair_rates(list(tables.values()))
        notices = [*_check_declarations(package), *_relate(tables), *_check_amounts(package, tables)]
        return Extraction(list(tables.values()), notices, entity)


def _read_tables(package: Package) -> dict[str, Table]:
    """By member of the class dimension, in the order of each one's first line."""
    records = package.records(_BY_CLASS, ("datapoint", "factValue", "qEEA"))
    facts = defaultdict(list)
    for index, line in enumerate(records.lines):
        number, text = records.parse(index, "factValue", _parse_fact), records.text(index, "factValue")
        facts[records.text(index, "qEEA").split(":")[-1]].append(
            _Fact(line, records.text(index, "datapoint"), number, text)
        )
    known = [fact for own in facts.values() for fact in own if fact.datapoint in taxonomy().addresses]
    if facts and not known:
        cause = f"none of its data points is known. It may use a framework after {taxonomy().frameworks[-1]}."
        raise InputError(cause, package.path, _BY_CLASS)
    roundings = _roundings(package, known)
    reference_date = package.parameter("refPeriod", parse_date)
    currency = package.parameter("baseCurrency", lambda text: parse_currency(text.split(":")[-1]))
    tables = {}
    for position, (code, own) in enumerate(facts.items(), 1):
        label, exposure_class, approach, *_ = taxonomy().member(code)
        tables[code] = Table(position, [], reference_date, approach, exposure_class, label, currency)
        _fill(tables[code], own, roundings)
    return tables


def _parse_fact(text: str) -> Decimal | None:
    return None if text in ("#nil", "#none", "#empty") else parse_number(text, ".")


def _roundings(package: Package, facts: Sequence[_Fact]) -> dict[str, float]:
    roundings: dict[str, float] = {}
    for parameter, columns in (("decimalsMonetary", AMOUNT_COLUMNS), ("decimalsPercentage", RATE_COLUMNS)):
        decimals = package.parameter(parameter, lambda text: int(text) if re.fullmatch(r"-?\d\d?", text) else None)
        stated = 0.0 if decimals is None else min(0.5 * 10.0**-decimals, _COARSEST_STATED[parameter])
        numbers = (fact.number for fact in facts if taxonomy().addresses[fact.datapoint].column in columns)
        at_most = filed_units.COARSEST_RATE_ROUNDING if columns is RATE_COLUMNS else inf
        roundings |= dict.fromkeys(columns, max(stated, filed_units.common_rounding(numbers, at_most)))
    return roundings


def _fill(table: Table, facts: Sequence[_Fact], roundings: dict[str, float]) -> None:
    cells: dict[str, dict[str, Cell]] = defaultdict(dict)
    for fact in facts:
        if fact.datapoint in taxonomy().addresses:
            band, column = taxonomy().addresses[fact.datapoint]
            value = None if fact.number is None else float(fact.number)
            place = Place(sheet=_BY_CLASS, cell=f"line {fact.line}")
            first = cells[band].setdefault(column, Cell(value, fact.text, place, roundings.get(column, 0.0)))
            if first.value != value:
                message = f"Band {band} has two values for {column}: on {first.place.cell} and on {place.cell}."
                table.findings.append(Finding("reading", "failed", message, ((band, column),)))
    table.rows = [Row(band, cells[band]) for band in (*BANDS, SUBTOTAL) if band in cells]
    if unknown := [fact for fact in facts if fact.datapoint not in taxonomy().addresses]:
        message = f"{unknown[0].datapoint} on line {unknown[0].line} is not a known data point of CR6."
        table.findings.append(Finding("datapoint", "failed", message))


def _check_declarations(package: Package) -> Iterator[Notice]:
    if package.declares(_TEMPLATE) is False:
        yield Notice(f"The filing indicators say that {_TEMPLATE} (CR6) is not reported, yet the package holds it.")
    if (framework := package.framework()) and framework not in taxonomy().frameworks:
        yield Notice(f"The package uses framework {framework}, whose codes have not been checked against ours.")


def _relate(tables: dict[str, Table]) -> Iterator[Notice]:
    """A table that its parts add up to is a total. Otherwise it stands, and they are marked as part of it."""
    parts = defaultdict(list)
    for code, table in tables.items():
        if table_ead(table) and (whole := _container(code, tables)):
            parts[whole].append(table)
    for code, own in parts.items():
        container = tables[code]
        is_sum = isclose(sum(map(table_ead, own)), table_ead(container), rel_tol=_SAME_TOTAL)
        if is_sum or taxonomy().member(code).mixes_classes:
            container.exposure_class = "total"
            continue
        for part in own:
            part.part_of = container.number
            if part.exposure_class != container.exposure_class:
                yield Notice(
                    f"Table {part.number} ({part.class_label}) is a memo item: its exposures are also in "
                    f"table {container.number} ({container.class_label}), so the two must not be added."
                )


def _container(code: str, tables: dict[str, Table]) -> str | None:
    """The nearest member that includes this one and has exposure."""
    whole = taxonomy().member(code).within
    return whole if whole is None or (whole in tables and table_ead(tables[whole])) else _container(whole, tables)


def _check_amounts(package: Package, tables: dict[str, Table]) -> Iterator[Notice]:
    counted = [table for table in tables.values() if table.is_counted]
    doubt = doubt_about_amounts(counted)
    for approach, filed in _filed_totals(package).items():
        added = sum(table_ead(table) for table in counted if table.approach == approach)
        comparison = (
            f"The {approach.upper()} classes add up to an EAD of {added:,.0f}, but {_TOTALS} gives {filed:,.0f}."
        )
        if added and not 0.01 < filed / added < 100:
            doubt = doubt or comparison
        elif not isclose(added, filed, rel_tol=_SAME_TOTAL):
            yield Notice(comparison)
    for table in tables.values():
        if doubt and table_ead(table):
            table.findings.append(Finding("multiplier", "failed", f"{doubt} Set the multiplier, or accept the table."))
        elif has_tiny_exposures(table):
            table.findings.append(Finding("multiplier", "warning", "EAD is very small for so many obligors."))


def _filed_totals(package: Package) -> dict[str, float]:
    if not package.has(_TOTALS):
        return {}
    records = package.records(_TOTALS, ("datapoint", "factValue"))
    totals = dict(zip(records.texts("datapoint"), records.parsed("factValue", _parse_fact), strict=True))
    return {approach: float(ead) for approach, code in taxonomy().total_ead.items() if (ead := totals.get(code))}
