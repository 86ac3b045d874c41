"""The CR6 tables of an Excel workbook."""

from contextlib import closing
from pathlib import Path

from outputfloor.extract.assembly.notices import unread_notice, unread_pages
from outputfloor.extract.assembly.tables import make_tables
from outputfloor.extract.formats.typed_csv import read_typed_csv
from outputfloor.extract.formats.workbook.source import WorkbookSource
from outputfloor.extract.labels.publisher import find_publisher
from outputfloor.extract.language.vocabulary import Vocabulary
from outputfloor.extract.layout.finder import find_grids
from outputfloor.extract.model import Extraction

_TYPED_HEADINGS = {"exposure_class", "band", "ead"}  # Those of `extract`'s own CSV, saved as a workbook.


def read_workbook(path: Path, vocabulary: Vocabulary) -> Extraction:
    with closing(WorkbookSource(path)) as source:
        if any(set(text[:2000].lower().split()) >= _TYPED_HEADINGS for text in source.texts):
            return read_typed_csv(path)
        found = find_grids(source, vocabulary)
    notices = [unread_notice(source.names[index]) for index in unread_pages(found, source.texts, vocabulary)]
    tables = make_tables(found.grids, source.texts, vocabulary)
    return Extraction(tables, notices, find_publisher(source.texts, source.metadata, vocabulary), len(source))
