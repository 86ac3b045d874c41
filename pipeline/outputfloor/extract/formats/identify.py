"""What a file really is, whatever its name says, and whether it is within the limits."""

from pathlib import Path
from typing import Literal

from outputfloor.errors import InputError

FileFormat = Literal["pdf", "workbook", "package", "csv"]

MAX_BYTES = 300 * 10**6
MAX_PAGES = 3000

_SUFFIXES: dict[FileFormat, tuple[str, ...]] = {
    "pdf": (".pdf",),
    "workbook": (".xlsx", ".xlsm"),
    "package": (".zip", ".xbr", ".xbri"),
    "csv": (".csv", ".tsv", ".txt"),
}
_NAMES: dict[FileFormat, str] = {
    "pdf": "a PDF",
    "workbook": "an Excel workbook",
    "package": "a zip archive",
    "csv": "a CSV file",
}
_OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"
_IMAGE_SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*")


def identify(path: Path) -> FileFormat:
    """The format, by content. A name that promises another format is refused: the wrong file may have been saved."""
    found = _by_content(path, _head(path))
    named = next((name for name, suffixes in _SUFFIXES.items() if path.suffix.lower() in suffixes), None)
    if found is None:
        if named == "csv":
            return "csv"
        expected = _NAMES[named] if named else "a PDF, an .xlsx workbook, an XBRL-CSV package or a CSV file"
        raise InputError(f"is not {expected}.", path)
    if named not in (None, found):
        raise InputError(f"is {_NAMES[found]}, despite its name. Rename it to end in {_SUFFIXES[found][0]}.", path)
    return found


def _head(path: Path) -> bytes:
    try:
        size = path.stat().st_size
        with path.open("rb") as stream:
            head = stream.read(2048)
    except OSError as error:
        raise InputError(f"cannot be opened ({error.strerror})", path) from error
    if not head:
        raise InputError("is empty. Download it again.", path)
    if size > MAX_BYTES:
        raise InputError(f"is {size / 1e6:,.0f} MB, over the limit of {MAX_BYTES // 10**6} MB.", path)
    return head


def _by_content(path: Path, head: bytes) -> FileFormat | None:
    if head.startswith(b"PK"):
        return _archive_format(path)
    if b"%PDF-" in head:
        return "pdf"
    if head.startswith(_OLE_SIGNATURE):
        cause = "is a password-protected or old-style Office file. Save it as .xlsx with no password."
        raise InputError(cause, path)
    if head.startswith(_IMAGE_SIGNATURES):
        raise InputError("is an image. Use the bank's own PDF, or type the figures into a CSV file.", path)
    if b"<html" in head.lower() or b"<!doctype html" in head.lower():
        raise InputError("is a web page, despite its name. Download the document itself.", path)
    return None


def _archive_format(path: Path) -> FileFormat:
    from outputfloor.files.archives import open_archive  # zipfile is slow to import, and a PDF has no need of it.

    with open_archive(path, path) as archive:
        members = archive.infolist()
    if any(member.flag_bits & 1 for member in members):
        raise InputError("is password-protected. Save a copy with no password.", path)
    names = {member.filename for member in members}
    if "xl/workbook.xml" in names:
        return "workbook"
    if "[Content_Types].xml" in names or "mimetype" in names:
        raise InputError("is an office document, but not an .xlsx workbook. Save it as PDF or .xlsx.", path)
    return "package"
