"""Zip archives, which workbooks and EBA packages both are."""

import zipfile
from pathlib import Path
from typing import BinaryIO

from outputfloor.errors import InputError

MAX_UNZIPPED_BYTES = 10**9


def open_archive(source: Path | BinaryIO, file: str | Path) -> zipfile.ZipFile:
    """Refuses an archive that would unpack past the limit. zipfile never reads more than a member's declared size."""
    try:
        archive = zipfile.ZipFile(source)
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError) as error:
        raise InputError("is damaged or cut short: it cannot be unzipped. Fetch or save it again.", file) from error
    if (size := sum(member.file_size for member in archive.infolist())) > MAX_UNZIPPED_BYTES:
        archive.close()
        raise InputError(f"unzips to {size / 1e9:.1f} GB; the limit is {MAX_UNZIPPED_BYTES / 1e9:g} GB.", file)
    return archive
