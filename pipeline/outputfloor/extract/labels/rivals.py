"""Tables that claim one class, approach and date: a reprint, a subsidiary's, or one whose label was missed."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from outputfloor.extract.bands import table_ead
from outputfloor.extract.export import table_page
from outputfloor.extract.labels.band_sums import band_eads, contains
from outputfloor.extract.language.phrasebook import words
from outputfloor.extract.model import Finding, Table

_MANY_TIMES = 3
_ADVICE = "If it is a subsidiary's, exclude it; if it is of another date or approach, set that."


def doubt_rivals(group: Sequence[Table]) -> None:
    """Two names for parts of one class are usual. Of two tables with one name, the first is taken for the group's."""
    seen: dict[object, Table] = {}
    for table in (table for table in group if table.exposure_class != "total" and table.class_label):
        same_class = (other for other in seen.values() if other.exposure_class == table.exposure_class)
        if reprinted := next((other for other in same_class if band_eads(other) == band_eads(table)), None):
            table.part_of = table.part_of or reprinted.part_of or reprinted.number
        elif (earlier := seen.setdefault((table.exposure_class, _wording(table)), table)) is not table:
            table.findings.append(Finding("duplicate", "failed", f"{_claims(earlier)} {_ADVICE}"))
            if contains(table, [earlier]) and table_ead(table) > _MANY_TIMES * table_ead(earlier):
                message = f"{_claims(table)} This one comes first, but is small enough to be part of it. {_ADVICE}"
                earlier.findings.append(Finding("duplicate", "failed", message))
            elif not any(finding.check == "duplicate" for finding in earlier.findings):
                earlier.findings.append(Finding("duplicate", "warning", f"{_claims(table)} This one comes first."))


def repeating(tables: Sequence[Table], entities: Mapping[int, str]) -> dict[int, str]:
    """Of the banks that tables are headed with, by number, those that repeat a table of the rest of the report.

    Any other adds to the rest, as a mortgage bank may.
    """
    claimants = defaultdict(set)
    for table in tables:
        claimants[table.reference_date, table.exposure_class, _wording(table)].add(entities.get(table.number))
    repeaters = {name for names in claimants.values() if len(names) > 1 for name in names}
    return {number: name for number, name in entities.items() if name in repeaters}


def mark_subsidiaries(tables: Sequence[Table], subsidiaries: Mapping[int, str]) -> None:
    """A subsidiary's table is part of the group's for its class and date."""
    counted = [table for table in tables if table.is_counted]
    of_group = [table for table in counted if table.number not in subsidiaries]
    for table in (table for table in counted if table.number in subsidiaries):
        same_date = [other for other in of_group if other.reference_date == table.reference_date]
        _mark_subsidiary(table, subsidiaries[table.number], same_date)


def _mark_subsidiary(table: Table, name: str, of_group: Sequence[Table]) -> None:
    alike = (other for other in of_group if other.exposure_class == table.exposure_class)
    wholes = [other for other in alike if table_ead(other) >= table_ead(table)]
    if whole := max(wholes, key=lambda other: (other.approach == table.approach, table_ead(other)), default=None):
        table.part_of = whole.number
        message = f"It is headed '{name}', so the group's table {whole.number} ({_where(whole)}) counts in its place."
        table.findings.append(Finding("part_of", "warning", message))
    else:
        message = f"It is headed '{name}', but no table of the group seems to include it. Accept it, or exclude it."
        table.findings.append(Finding("part_of", "failed", message))


def _wording(table: Table) -> frozenset[str]:
    """Less any footnote mark."""
    return frozenset(word for word in words(table.class_label) if word.isalpha() and len(word) > 1)


def _claims(other: Table) -> str:
    return f"Table {other.number} ({_where(other)}) has the same class, approach and date, but other figures."


def _where(table: Table) -> str:
    page = table_page(table)
    return f"page {page}" if isinstance(page, int) else str(page)
