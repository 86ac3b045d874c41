"""A file's identity."""

import hashlib
from pathlib import Path

from outputfloor.errors import InputError


def sha256_of(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"cannot be opened ({error.strerror})", path) from error
