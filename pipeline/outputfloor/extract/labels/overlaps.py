"""Tables of one document that hold the same exposures, which must not be counted twice."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from outputfloor.cr6 import PARENT_BANDS
from outputfloor.extract.export import table_page
from outputfloor.extract.labels.captions import Caption
from outputfloor.extract.labels.classes import CORPORATE_CLASSES, RETAIL_CLASSES, ClassReader, Features
from outputfloor.extract.language.phrasebook import words
from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.model import Finding, Table

_MOST_OF_A_TOTAL = 0.8


def mark_overlaps(tables: Sequence[Table], vocabulary: Vocabulary) -> None:
    """Makes a table that sums others a `total`, sets `part_of`, and doubts tables that claim the same labels."""
    reader = ClassReader(vocabulary)
    names = {table.number: reader.read(Caption("side", (table.class_label,))) for table in tables}
    features = {number: name.features for number, name in names.items() if name}
    of_which = {number for number in features if "of_which" in features[number]}
    groups: dict[object, list[Table]] = defaultdict(list)
    for table in tables:
        if any(_eads(table)):
            groups[table.reference_date, table.approach].append(table)
    for group in groups.values():
        for index, table in enumerate(group):
            if _sums_neighbours(table, group[index + 1 :]) or _sums_neighbours(table, group[:index][::-1]):
                _make_total(table)
            elif features.get(table.number) == frozenset({"retail"}) and table.exposure_class == "other":
                _settle_retail(table, group)
            elif features.get(table.number) == frozenset({"corporate"}) and _heads_the_corporates(
                table, group, features
            ):
                _make_total(table)
        _mark_parts(group, of_which)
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


def _contains(whole: Table, parts: Sequence[Table]) -> bool:
    slack = _rounding(whole) * (len(parts) + 1)
    return all(sum(eads) <= total + slack for total, *eads in zip(_eads(whole), *map(_eads, parts), strict=True))


def _settle_retail(table: Table, group: Sequence[Table]) -> None:
    """Beside other retail classes, 'Retail' is their total, or what is left once mortgages are taken out."""
    others = [other for other in group if other.exposure_class in RETAIL_CLASSES]
    classes = {other.exposure_class for other in others}
    if len(others) > 1 and "residential" in classes and _contains(table, others):
        table.exposure_class = "total"
    elif "residential" in classes and "retail_other" not in classes and not _contains(table, others):
        table.exposure_class = "retail_other"
    elif others:
        message = f"'{table.class_label}' may or may not include the other retail tables."
        table.findings.append(Finding("exposure_class", "failed", message))


def _heads_the_corporates(table: Table, group: Sequence[Table], features: Mapping[int, Features]) -> bool:
    """Beside 'Corporates - other', a bare 'Corporates' is their total even if it also holds a part not printed."""
    others = [other for other in group if other is not table and other.exposure_class in CORPORATE_CLASSES]
    has_remainder = any(features.get(other.number) == frozenset({"corporate", "remainder"}) for other in others)
    covered = sum(sum(_eads(other)) for other in others) / sum(_eads(table))
    return has_remainder and len(others) > 1 and covered > _MOST_OF_A_TOTAL and _contains(table, others)


def _mark_parts(group: Sequence[Table], of_which: Collection[int]) -> None:
    """Only the first part may say 'of which', so the tables after it are parts too while they fit in the whole."""
    whole: Table | None = None
    parts: list[Table] = []
    for table in group:
        labelled = table.number in of_which
        if (
            whole
            and (labelled or parts)
            and _can_divide(whole, table)
            and _contains(whole, [table] if labelled else [*parts, table])
        ):
            parts.append(table)
            table.part_of = None if whole.exposure_class == "total" else whole.number  # A total is never counted.
        elif not labelled:
            whole, parts = table, []


def _can_divide(whole: Table, part: Table) -> bool:
    family = next((family for family in (CORPORATE_CLASSES, RETAIL_CLASSES) if whole.exposure_class in family), None)
    return family is None or part.exposure_class in (*family, "purchased_receivables", "other")


def _examine_duplicates(group: Sequence[Table]) -> None:
    """Two names for parts of one class are usual. One name twice is a reprint, or a label that we missed."""
    seen: dict[object, Table] = {}
    for table in group:
        if table.exposure_class == "total" or not table.class_label:
            continue
        same_class = (other for other in seen.values() if other.exposure_class == table.exposure_class)
        if reprinted := next((other for other in same_class if _eads(other) == _eads(table)), None):
            table.part_of = table.part_of or reprinted.part_of or reprinted.number
        elif (first := seen.setdefault((table.exposure_class, _wording(table)), table)) is not table:
            table.findings.append(
                Finding(
                    "duplicate",
                    "failed",
                    _claims(first) + " It may be of a subsidiary, or of another date or approach.",
                )
            )
            if not any(finding.check == "duplicate" for finding in first.findings):
                first.findings.append(Finding("duplicate", "warning", _claims(table) + " This one comes first."))


def _wording(table: Table) -> frozenset[str]:
    return frozenset(filter(str.isalpha, words(table.class_label)))


def _claims(other: Table) -> str:
    return f"Table {other.number} ({_where(other)}) has the same class, approach and date, but other figures."


def _where(table: Table) -> str:
    page = table_page(table)
    return f"page {page}" if isinstance(page, int) else str(page)
