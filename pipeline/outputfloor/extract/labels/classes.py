"""The exposure class of each table."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from outputfloor.extract.labels.captions import NEAR, Caption, Captioned, Kind
from outputfloor.extract.labels.class_captions import ClassReader
from outputfloor.extract.labels.evidence import Label, first
from outputfloor.extract.language.class_names import CORPORATE_CLASSES, RETAIL_CLASSES, ClassName
from outputfloor.extract.language.vocabulary import Vocabulary

_LONGEST_PART_NAME = 5  # Words.
_ONLY_WIDER = {"corporate", "retail", "remainder", "of_which", "with_sme", "whole"}


def classes_of(
    tables: Sequence[Captioned], dates: Sequence[date | None], vocabulary: Vocabulary
) -> Iterator[Label[ClassName | None]]:
    """The nearest name, the sheet's, a stranded one, or that of the table before at another date or approach."""
    reader = ClassReader(vocabulary)
    titled = dict(_titled_classes(tables, reader))
    parts = dict(_parts(titled, reader))
    previous: ClassName | None = None
    for index, table in enumerate(tables):
        far = [Caption("heading", (text,)) for text in (table.sheet, table.stranded) if text]
        name = parts.get(table) or _name_in(table.captions, reader) or _name_in(far, reader)
        if name is None and (unknown := reader.unknown_name_in(table.captions)):
            name = ClassName(unknown, frozenset())
        if name is None and index and table.page - tables[index - 1].grid.last_page <= 1:
            own, before = (
                vocabulary.terms("approaches", " ".join(each.texts(*NEAR))) for each in (table, tables[index - 1])
            )
            name = previous if dates[index] != dates[index - 1] or own - before else None
        name = name.after(previous) if name and previous else name
        stub = first(map(reader.name_in, table.of_kind("stub")[:1]))
        yield Label(name, _doubt(name, stub, titled.get(table), previous))
        previous = name


def _name_in(captions: Sequence[Caption], reader: ClassReader) -> ClassName | None:
    """The nearest name, completed by farther ones.

    A subtotal's label is as good as any, even if it contradicts; but 'Total corporates' may close any part of them.
    """
    found: ClassName | None = None
    nearest: Kind | None = None
    for caption in captions:
        name = reader.name_in(caption)
        if name is None:
            continue
        if found is None:
            found, nearest = name, caption.kind
        elif caption.kind == "subtotal":
            found = ClassName(found.label, found.features | name.features)
        elif (nearest, caption.kind) == ("subtotal", "stub") and found.is_bare and name.families <= found.families:
            found, nearest = name.under(found), caption.kind
        else:
            found = found.under(name)
    return found


def _titled_classes(tables: Sequence[Captioned], reader: ClassReader) -> Iterator[tuple[Captioned, ClassName]]:
    """The class in the last title on each table's page."""
    by_page: dict[int, ClassName | None] = {}
    for table in tables:
        if titles := table.of_kind("title"):
            by_page[table.page] = _name_in(titles, reader)
        if name := by_page.get(table.page):
            yield table, name


def _parts(titled: Mapping[Captioned, ClassName], reader: ClassReader) -> Iterator[tuple[Captioned, ClassName]]:
    """Tables may be labelled only by region or by insurance. Once one names a class, the title is no longer theirs."""
    spent: ClassName | None = None
    for table, whole in titled.items():
        own = _name_in(table.of_kind("side", "subtotal", "stub", "heading"), reader)
        if own and own.exposure_class:
            spent = whole
        elif whole is not spent and whole.exposure_class not in (None, "total") and (part := _part(own, table, reader)):
            yield table, whole._replace(label=f"{whole.label} – {part}")


def _part(own: ClassName | None, table: Captioned, reader: ClassReader) -> str | None:
    if own:
        return own.label if "part" in own.features else None
    unknown = reader.unknown_name_in(table.captions)
    return unknown if unknown and len(unknown.split()) <= _LONGEST_PART_NAME else None


def _doubt(
    name: ClassName | None, stub: ClassName | None, title: ClassName | None, previous: ClassName | None
) -> str | None:
    if name is None:
        return "No exposure class was found."
    if not name.features:
        return f"'{name.label}' is not a known class. Set its class, add its words to vocabulary.toml, or accept it."
    if name.is_contradictory or (stub and _disagree(name, stub)) or (title and _may_be_corporate(name, title)):
        return f"'{name.label}' and the text near it name more than one class."
    follows_corporates = previous is not None and previous.families == {"corporate"}
    if not name.is_complete and (follows_corporates or not name.exposure_class):
        return f"'{name.label}' does not say enough to tell its class."
    return None


def _disagree(name: ClassName, heading: ClassName) -> bool:
    """A heading may name a wider class than the table's, as 'Other retail' does over 'Retail SME'."""
    classes = {name.exposure_class, heading.exposure_class}
    if len(classes) == 1 or classes & {None, "total", "other", "purchased_receivables"} or heading.is_contradictory:
        return False
    is_one_family = classes <= set(CORPORATE_CLASSES) or classes <= set(RETAIL_CLASSES)
    return not (is_one_family and heading.features - name.features <= _ONLY_WIDER)


def _may_be_corporate(name: ClassName, title: ClassName) -> bool:
    """Loans to companies are secured on property too."""
    return "residential" in name.features and not name.families and title.is_bare and title.families == {"corporate"}
