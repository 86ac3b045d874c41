"""Tables of one document that hold the same exposures, which must not be counted twice."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence

from outputfloor.cr6 import ExposureClass
from outputfloor.extract.labels.band_sums import band_eads, contains, sums_neighbours
from outputfloor.extract.labels.captions import Caption
from outputfloor.extract.labels.class_captions import ClassReader
from outputfloor.extract.labels.evidence import first
from outputfloor.extract.labels.rivals import doubt_rivals, mark_subsidiaries, repeating
from outputfloor.extract.language.class_names import CORPORATE_CLASSES, RETAIL_CLASSES, ClassName
from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.model import Finding, Table

_MOST_OF_A_TOTAL = 0.8
_WIDER = {
    "corporate_sme": "corporate", "specialised_lending": "corporate",
    "residential_sme": "residential", "retail_sme": "retail_other",
}  # fmt: skip

_Names = Mapping[int, ClassName]


def mark_overlaps(tables: Sequence[Table], vocabulary: Vocabulary, entities: Mapping[int, str] | None = None) -> None:
    """Makes a table that sums others a `total`, sets `part_of`, and doubts tables that claim the same labels.

    `entities` has, by number, the bank that a table is headed with if that is not the group.
    """
    reader, unnamed = ClassReader(vocabulary), ClassName("", frozenset())
    names = {table.number: reader.name_in(Caption("side", (table.class_label,))) or unnamed for table in tables}
    exposed = [table for table in tables if any(band_eads(table))]
    subsidiaries = repeating(exposed, entities or {})
    for of_date in _grouped(exposed, lambda table: (table.reference_date, subsidiaries.get(table.number))):
        _mark_totals_of_approaches(of_date)
        for group in _grouped(of_date, lambda table: table.approach):
            _mark_totals(group, names)
            _mark_parts(group, names)
            doubt_rivals(group)
    mark_subsidiaries(exposed, subsidiaries)


def _grouped(tables: Iterable[Table], key: Callable[[Table], Hashable]) -> list[list[Table]]:
    groups = defaultdict(list)
    for table in tables:
        groups[key(table)].append(table)
    return list(groups.values())


def _mark_totals_of_approaches(tables: Sequence[Table]) -> None:
    """A class may be given once for each approach, and once for both."""
    for alike in _grouped(tables, lambda table: table.exposure_class):
        if len({table.approach for table in alike}) > 1:
            for table in alike:
                if sums_neighbours(table, [other for other in alike if other is not table]):
                    _set_class(table, "total")


def _mark_totals(group: Sequence[Table], names: _Names) -> None:
    for index, table in enumerate(group):
        name = names[table.number]
        if sums_neighbours(table, group[index + 1 :]) or sums_neighbours(table, group[:index][::-1]):
            _set_class(table, "total")
        elif name.is_bare and table.exposure_class == "other":
            _settle_retail(table, [other for other in group if other.exposure_class in RETAIL_CLASSES])
        elif name.is_bare and table.exposure_class == "corporate":
            others = [other for other in group if other is not table and other.exposure_class in CORPORATE_CLASSES]
            _settle_corporates(table, others, names)


def _set_class(table: Table, exposure_class: ExposureClass) -> None:
    """In place of any doubt that the words left."""
    table.exposure_class = exposure_class
    table.findings = [finding for finding in table.findings if finding.check != "exposure_class"]


def _settle_retail(table: Table, others: Sequence[Table]) -> None:
    """Beside other retail classes, 'Retail' is their total, or what is left once mortgages are taken out."""
    classes = {other.exposure_class for other in others}
    if len(others) > 1 and contains(table, others) and ("residential" in classes or _is_mostly(table, others)):
        _set_class(table, "total")
    elif held := [other for other in others if contains(table, [other]) and other.exposure_class == "residential"]:
        message = f"'{table.class_label}' may include table {held[0].number}. If it does, set its class to total."
        table.findings.append(Finding("exposure_class", "failed", message))
    elif "residential" in classes and "retail_other" not in classes:
        _set_class(table, "retail_other")


def _settle_corporates(table: Table, others: Sequence[Table], names: _Names) -> None:
    """Beside 'Corporates - other', a bare 'Corporates' is their total even if it also holds a part not printed."""
    says = names[table.number].features
    has_remainder = any(names[other.number].features == {"corporate", "remainder"} for other in others)
    if has_remainder and len(others) > 1 and _is_mostly(table, others) and contains(table, others):
        _set_class(table, "total")
        return
    for other in others:
        is_included = "whole" in says or ("with_sme" in says and other.exposure_class == "corporate_sme")
        if is_included and contains(table, [other]):
            other.part_of = table.number


def _is_mostly(whole: Table, parts: Sequence[Table]) -> bool:
    return sum(sum(band_eads(part)) for part in parts) > _MOST_OF_A_TOTAL * sum(band_eads(whole))


def _mark_parts(group: Sequence[Table], names: _Names) -> None:
    """Only the first part may say 'of which', so the tables after it are parts too while they fit in the whole."""
    wholes: list[Table] = []
    parts: list[Table] = []
    for table in group:
        if "of_which" in names[table.number].features:
            whole = _whole_of(table, [other for other in wholes if "non_sme" not in names[other.number].features])
        elif parts and _goes_on_dividing(wholes[-1], table, names) and contains(wholes[-1], [*parts, table]):
            whole = wholes[-1]
        else:
            whole, wholes, parts = None, [*wholes, table], []
        if whole:
            parts += [table] if whole is wholes[-1] else []
            table.part_of = None if whole.exposure_class == "total" else whole.number  # A total is never counted.


def _whole_of(part: Table, earlier: Sequence[Table]) -> Table | None:
    """The table before it; or, since memo items come last, the nearest of its own class or of the wider one."""
    alike = [table for table in reversed(earlier) if table.exposure_class in _own_and_wider(part)]
    before = [table for table in earlier[-1:] if _can_divide(table, part)]
    totals = [table for table in before if table.exposure_class == "total"]
    return first(whole for whole in (*totals, *alike, *before) if contains(whole, [part]))


def _goes_on_dividing(whole: Table, table: Table, names: _Names) -> bool:
    """'Corporates' has several classes in it, but 'Retail mortgages' is not divided into revolving credit."""
    if names[whole.number].is_bare or whole.exposure_class == "total":
        return _can_divide(whole, table)
    return table.exposure_class != "specialised_lending" and whole.exposure_class in _own_and_wider(table)


def _own_and_wider(table: Table) -> tuple[str, str | None]:
    return table.exposure_class, _WIDER.get(table.exposure_class)


def _can_divide(whole: Table, part: Table) -> bool:
    family = next((family for family in (CORPORATE_CLASSES, RETAIL_CLASSES) if whole.exposure_class in family), None)
    if family:
        return part.exposure_class in (*family, "purchased_receivables", "other")
    is_of_a_family = part.exposure_class in CORPORATE_CLASSES + RETAIL_CLASSES
    return whole.exposure_class in ("total", "other") or not is_of_a_family
