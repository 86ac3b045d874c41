"""sources.toml: the checksum and address of each document that `outputfloor add` took in."""

from datetime import date
from pathlib import Path

import tomlkit

from outputfloor.files.atomic import write_atomically
from outputfloor.files.settings import Format, Settings, read_toml, validate

REGISTER_FILE = "sources.toml"


class Source(Settings):
    file: str
    sha256: str
    added: date
    url: str | None = None
    replaced_by: str | None = None


class _RegisterFile(Settings):
    format: Format = 1
    documents: tuple[Source, ...] = ()


class Register:
    """An edition's sources, by checksum."""

    def __init__(self, folder: Path) -> None:
        self._file = folder / REGISTER_FILE
        stored = validate(_RegisterFile, read_toml(self._file) if self._file.exists() else {}, self._file)
        self.sources = {source.sha256: source for source in stored.documents}

    def record(self, sha256: str, file: str, **known: str | None) -> None:
        """What is given as None stays as it was."""
        source = self.sources.get(sha256) or Source(file=file, sha256=sha256, added=date.today())
        changes = {"file": file} | {name: value for name, value in known.items() if value}
        self.sources[sha256] = source.model_copy(update=changes)
        entries = [source.model_dump(exclude_none=True) for source in self.sources.values()]
        text = "# Written by `outputfloor add`.\n" + tomlkit.dumps({"format": 1, "documents": entries})
        write_atomically(self._file, text.encode())
