"""Tables of one document that hold the same exposures, which must not be counted twice."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from outputfloor.cr6 import PARENT_BANDS
from outputfloor.extract.export import table_page
from outputfloor.extract.model import Finding, Table
from outputfloor.extract.phrasebook import words

_RETAIL = ("residential", "residential_sme", "revolving", "retail_other", "retail_sme")


def mark_overlaps(tables: Sequence[Table], of_which: Collection[int], unsplit_retail: Collection[int]) -> None:
    """`of_which` and `unsplit_retail` are the numbers of the tables labelled 'of which ...' and just 'Retail'."""
    groups: dict[object, list[Table]] = defaultdict(list)
    for table in tables:
        if any(_eads(table)):
            groups[table.reference_date, table.approach].append(table)
    for group in groups.values():
        for index, table in enumerate(group):
            if _sums_neighbours(table, group[index + 1 :]) or _sums_neighbours(table, group[:index][::-1]):
                _make_total(table)
            elif table.number in unsplit_retail:
                _settle_retail(table, group)
        for index, table in enumerate(group):
            if table.number in of_which:
                table.part_of = _container(table, [other for other in group[:index] if other.number not in of_which])
        _examine_duplicates(group)


def _eads(table: Table) -> list[float]:
    return [(row.value("ead") or 0.0) if (row := table.row(band)) else 0.0 for band in PARENT_BANDS]


def _rounding(table: Table) -> float:
    return max((row.cells["ead"].rounding for row in table.rows if "ead" in row.cells), default=0.0)


def _sums_neighbours(table: Table, neighbours: Sequence[Table]) -> bool:
    """Whether the table is, band by band, the sum of two or more of the tables that follow or precede it."""
    whole, sums, count = _eads(table), [0.0] * len(PARENT_BANDS), 0
    for other in (other for other in neighbours if other.exposure_class != "total"):
        sums, count = [a + b for a, b in zip(sums, _eads(other), strict=True)], count + 1
        slack = _rounding(table) * (count + 1)
        if sum(whole) < 20 * slack or any(part > total + slack for part, total in zip(sums, whole, strict=True)):
            return False
        if all(total - part <= slack for part, total in zip(sums, whole, strict=True)):
            return count > 1
    return False


def _make_total(table: Table) -> None:
    table.exposure_class = "total"
    table.findings = [finding for finding in table.findings if finding.check != "exposure_class"]


def _contains(whole: Table, part: Table) -> bool:
    return all(a <= b + 2 * _rounding(whole) for a, b in zip(_eads(part), _eads(whole), strict=True))


def _settle_retail(table: Table, group: Sequence[Table]) -> None:
    """Beside other retail classes, 'Retail' is either their total or the rest."""
    if others := [other for other in group if other.exposure_class in _RETAIL]:
        table.exposure_class = "total" if all(_contains(table, other) for other in others) else "retail_other"


def _container(part: Table, earlier: Sequence[Table]) -> int | None:
    """The table that an 'of which' divides, unless that is a total and so is never counted."""
    if not earlier or earlier[-1].exposure_class == "total":
        return None
    whole = earlier[-1]
    related = (whole.exposure_class in _RETAIL) == (part.exposure_class in _RETAIL)
    return whole.number if related and _contains(whole, part) else None


def _examine_duplicates(group: Sequence[Table]) -> None:
    """Two names for parts of one class are usual. One name twice is a reprint, or a label that we missed."""
    seen: dict[object, Table] = {}
    for table in group:
        if table.exposure_class == "total" or not table.class_label:
            continue
        same_class = (other for other in seen.values() if other.exposure_class == table.exposure_class)
        if reprinted := next((other for other in same_class if _eads(other) == _eads(table)), None):
            table.part_of = table.part_of or reprinted.part_of or reprinted.number
        elif (first := seen.setdefault((table.exposure_class, words(table.class_label)), table)) is not table:
            table.findings.append(Finding("duplicate", "failed", _claims(first) + " It may be of a subsidiary, or of another date or approach."))
            if not any(finding.check == "duplicate" for finding in first.findings):
                first.findings.append(Finding("duplicate", "warning", _claims(table) + " This one comes first."))


def _claims(other: Table) -> str:
    return f"Table {other.number} ({_where(other)}) has the same class, approach and date, but other figures."


def _where(table: Table) -> str:
    page = table_page(table)
    return f"page {page}" if isinstance(page, int) else str(page)
