"""A document in, checked CR6 tables out, each cell with its place in the source."""

from pathlib import Path

from outputfloor.extract.model import Extraction

SUFFIXES = (".pdf", ".xlsx", ".xlsm", ".zip", ".csv")


def extract_document(path: Path, vocabulary_file: Path | None = None) -> Extraction:
    """Every CR6 table of a PDF, workbook, XBRL-CSV package or typed CSV file. Raises InputError if it is unreadable."""
    # Imported here, since most users of this package want only its table model.
    from outputfloor.extract.formats.readers import read_document

    return read_document(path, vocabulary_file)
