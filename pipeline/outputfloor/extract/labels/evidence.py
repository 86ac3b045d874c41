"""How far the words over one table hold for others, and the form in which a label is handed on."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from outputfloor.extract.labels.captions import Caption, Captioned
from outputfloor.extract.layout.page import text_of

Value = TypeVar("Value")

_PAGES_APART = 2
_CLEAR_MAJORITY = 0.8


class Label(NamedTuple, Generic[Value]):
    """The best reading, and why it cannot be trusted if it cannot."""

    value: Value
    doubt: str | None = None


class Heading(NamedTuple, Generic[Value]):
    """What a caption says, and the table that it is printed over."""

    value: Value
    over: Captioned


def sections(tables: Sequence[Captioned], across_sheets: bool = False) -> list[list[Captioned]]:
    """Runs of tables on neighbouring pages, or on one sheet. What is said of one can hold for the rest."""
    runs: list[list[Captioned]] = []
    for table in tables:
        reach = 0 if table.sheet and not across_sheets else _PAGES_APART
        if runs and table.page - runs[-1][-1].grid.last_page <= reach:
            runs[-1].append(table)
        else:
            runs.append([table])
    return runs


def headings_in_force(
    section: Sequence[Captioned], read: Callable[[Caption, Captioned], Value | None]
) -> dict[Captioned, Heading[Value]]:
    """A heading holds until the next that says the same kind of thing; one in or under a title, only for that title."""
    in_force = {}
    over_title: Heading[Value] | None = None
    under_title: Heading[Value] | None = None
    titled: Captioned | None = None
    for table in section:
        captions = table.of_kind("side", "stub", "heading", "title", "columns")
        title = next((index for index, caption in enumerate(captions) if caption.kind == "title"), None)
        if title is not None:
            under_title = None if titled and _have_other_titles(titled, table) else under_title
            titled = table
        said = ((index, value) for index, caption in enumerate(captions) if (value := read(caption, table)) is not None)
        if nearest := next(said, None):
            under_title = Heading(nearest[1], table)
            over_title = under_title if title is not None and nearest[0] > title else over_title
        if heading := under_title or over_title:
            in_force[table] = heading
    return in_force


def _have_other_titles(one: Captioned, other: Captioned) -> bool:
    """Each has a word that the other lacks, so '(continued)' makes no difference."""
    return bool(one.title_words - other.title_words and other.title_words - one.title_words)


def closing_totals(
    section: Sequence[Captioned], read: Callable[[str], Value | None]
) -> dict[Captioned, Heading[Value]]:
    """What the next grand total says, for each table that it closes. It is `over` the last of them."""
    said = {}
    closing: Heading[Value] | None = None
    for table in reversed(section):
        if table.grid.totals:
            value = read(text_of(table.grid.totals[0].stub))
            closing = None if value is None else Heading(value, table)
        if closing:
            said[table] = closing
    return said


def first(values: Iterable[Value | None]) -> Value | None:
    return next(filter(None, values), None)


def clear_winner(votes: Iterable[Value | None]) -> Value | None:
    counts = Counter(filter(None, votes))
    return first(vote for vote, count in counts.items() if count >= _CLEAR_MAJORITY * counts.total())
