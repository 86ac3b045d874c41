"""What the review keeps from one build to the next. A file holds one value, with the key that it was made for."""

import hashlib
import json
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from outputfloor.files.atomic import write_atomically

_FORMAT = 2


class Slot(NamedTuple):
    file: Path
    key: str

    def load(self) -> Any:
        """None if the file is absent, damaged or out of date."""
        with suppress(OSError, ValueError, TypeError, LookupError):
            stored = json.loads(self.file.read_bytes())
            if (stored["format"], stored["key"]) == (_FORMAT, self.key):
                return stored["value"]
        return None

    def save(self, value: object) -> None:
        write_atomically(self.file, json.dumps({"format": _FORMAT, "key": self.key, "value": value}).encode())


def slot(folder: Path, subject: object, depends_on: object) -> Slot:
    return Slot(folder / f"{_digest(subject)}.json", _digest(depends_on))


def _digest(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:32]
