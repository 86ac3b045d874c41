"""The CR6 tables of a PDF."""

from contextlib import closing
from pathlib import Path

from outputfloor.extract.assembly.notices import (
    damage_notices,
    has_cr6_title,
    picture_notices,
    unread_notice,
    unread_pages,
)
from outputfloor.extract.assembly.tables import make_tables
from outputfloor.extract.checks.table_checks import check_table
from outputfloor.extract.formats.pdf.source import PdfSource
from outputfloor.extract.labels.publisher import find_publisher
from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.finder import Found, find_grids
from outputfloor.extract.model import Extraction, Notice, Table

# The checks that other glyphs or other word breaks could satisfy.
_OF_FIGURES = {"reading", "columns", "column_missing", "range", "sum", "density", "pd_in_band"}
_SPARSE_TEXT = 600  # Characters: a title, a sentence and the running heads.
_BARE_TEXT = 120
_LARGE_PICTURE = 0.4
_TABLE_PICTURE = 0.08


def read_pdf(path: Path, vocabulary: Vocabulary) -> Extraction:
    with closing(PdfSource(path)) as source:
        found = find_grids(source, vocabulary)
        tables = make_tables(found.grids, source.visible_texts(), vocabulary)
        if any(map(_is_in_doubt, tables)):
            tables = _read_again(source, found, tables, vocabulary)
        metadata = [source.metadata(key) for key in ("Author", "Title", "Subject")]
        publisher = find_publisher(source.texts, metadata, vocabulary)
        return Extraction(tables, _notices(source, found, vocabulary), publisher, len(source.texts))


def _failures(table: Table) -> set[str]:
    return {finding.check for finding in (*table.findings, *check_table(table)) if finding.severity == "failed"}


def _is_in_doubt(table: Table) -> bool:
    return bool(_failures(table) & _OF_FIGURES)


def _read_again(source: PdfSource, found: Found, tables: list[Table], vocabulary: Vocabulary) -> list[Table]:
    """Takes the second reading if it leaves fewer tables in doubt, and loses none."""
    from outputfloor.extract.formats.pdf.second_reading import SecondReading  # Slow to import, and seldom needed.

    doubted = (grid for grid, table in zip(found.grids, tables, strict=True) if _is_in_doubt(table))
    second = SecondReading(source, {index for grid in doubted for index in grid.pages})
    if not second.succeeded:
        return tables
    again = make_tables(find_grids(second, vocabulary).grids, source.visible_texts(), vocabulary)
    if len(again) != len(tables):
        return tables
    return [new if _is_in_doubt(old) and not _failures(new) else old for old, new in zip(tables, again, strict=True)]


def _notices(source: PdfSource, found: Found, vocabulary: Vocabulary) -> list[Notice]:
    unread = unread_pages(found, source.texts, vocabulary)
    others = set(range(len(source.texts))) - {*found.banded_pages, *source.unreadable, *unread}
    others -= found.read_pages
    pictures = [index for index in sorted(others) if _is_a_picture(source, index, vocabulary)]
    notices = [
        *(unread_notice(index + 1) for index in unread),
        *picture_notices([index + 1 for index in pictures]),
        *damage_notices([index + 1 for index in source.unreadable]),
    ]
    return sorted(notices, key=lambda notice: notice.page or 0)


def _is_a_picture(source: PdfSource, index: int, vocabulary: Vocabulary) -> bool:
    """A page with next to no text, or the template's title over a picture of the table."""
    text = source.texts[index].strip()
    if len(text) < _SPARSE_TEXT and has_cr6_title(text, vocabulary):
        return source.pictured_share(index) > _TABLE_PICTURE
    if not text:
        return source.pictured_share(index) > 0
    return index > 0 and len(text) < _BARE_TEXT and source.pictured_share(index) > _LARGE_PICTURE
