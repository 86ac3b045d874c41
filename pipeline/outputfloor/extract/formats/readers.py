"""Hands a document to the reader of its format, and checks what comes back."""

from pathlib import Path

from outputfloor.extract.checks.table_checks import recheck
from outputfloor.extract.formats.identify import identify
from outputfloor.extract.language.vocabulary import load_vocabulary
from outputfloor.extract.model import Extraction


def read_document(path: Path, vocabulary_file: Path | None) -> Extraction:
    extraction = _read(path, vocabulary_file)
    for table in extraction.tables:
        recheck(table)
    return extraction


def _read(path: Path, vocabulary_file: Path | None) -> Extraction:
    """Each reader is imported only when needed: loading them all would take longer than reading a short report."""
    match identify(path):
        case "package":
            from outputfloor.extract.formats.xbrl.reader import read_package

            return read_package(path)
        case "csv":
            from outputfloor.extract.formats.typed_csv import read_typed_csv

            return read_typed_csv(path)
        case "workbook":
            from outputfloor.extract.formats.workbook.reader import read_workbook

            return read_workbook(path, load_vocabulary(vocabulary_file))
        case "pdf":
            from outputfloor.extract.formats.pdf.reader import read_pdf

            return read_pdf(path, load_vocabulary(vocabulary_file))
