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


class _Register(Settings):
    format: Format = 1
    documents: tuple[Source, ...] = ()


def read_register(folder: Path) -> list[Source]:
    file = folder / REGISTER_FILE
    return list(validate(_Register, read_toml(file), file).documents) if file.exists() else []


def write_register(folder: Path, sources: list[Source]) -> None:
    entries = [source.model_dump(exclude_none=True) for source in sources]
    text = "# Written by `outputfloor add`.\n" + tomlkit.dumps({"format": 1, "documents": entries})
    write_atomically(folder / REGISTER_FILE, text.encode())
