"""Changes to edition.toml that keep the comments and layout that its author gave it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import tomlkit
from filelock import FileLock
from tomlkit.items import AoT, Table

from outputfloor.build_files import WORK
from outputfloor.bundled_files import TEMPLATES
from outputfloor.edition.documents import DOCUMENTS_FOLDER
from outputfloor.edition.loading import SHIPPED_EDITIONS
from outputfloor.edition.names import name_key
from outputfloor.edition.settings import SETTINGS_FILE, EditionSettings, read_settings
from outputfloor.errors import InputError
from outputfloor.files.atomic import write_atomically
from outputfloor.files.settings import validate
from outputfloor.files.text import read_text

_BLANK = TEMPLATES / "edition"


class SettingsFile:
    def __init__(self, folder: Path = _BLANK) -> None:
        read_settings(folder)  # A fault in the file is reported before anything is changed.
        file = folder / SETTINGS_FILE
        self.toml = tomlkit.parse(read_text(file if file.exists() else _BLANK / SETTINGS_FILE))

    def lender(self, name: str) -> Table:
        """The lender's entry, which is added if there is none."""
        lenders = self.toml.setdefault("lenders", tomlkit.aot())
        for entry in lenders:
            if name_key(entry["name"]) == name_key(name):
                return entry
        entry = tomlkit.table() if isinstance(lenders, AoT) else tomlkit.inline_table()
        entry["name"] = name
        lenders.append(entry)
        return lenders[-1]

    def assign(self, document: str, lender: str) -> list[str]:
        """Returns the lenders that this takes off the panel: those that were no more than a name for the document."""
        former = self.unassign(document)
        entry = self.lender(lender)
        _list_documents(entry, [*_documents(entry), document])
        cited = {name_key(each["lender"]) for key in ("overrides", "carry_forward") for each in self.toml.get(key, ())}
        lenders = self.toml.get("lenders", [])
        gone = [name for name in former if {"name": name, "documents": []} in lenders and name_key(name) not in cited]
        for name in gone:
            del lenders[lenders.index({"name": name, "documents": []})]
        return gone

    def unassign(self, document: str) -> list[str]:
        """Returns the lenders that it was listed for."""
        spellings, former = (document, document.removeprefix(f"{DOCUMENTS_FOLDER}/")), []
        for entry in self.toml.get("lenders", ()):
            if (kept := [name for name in _documents(entry) if name not in spellings]) != _documents(entry):
                _list_documents(entry, kept)
                former.append(str(entry["name"]))
        return former

    def save(self, folder: Path) -> None:
        validate(EditionSettings, self.toml.unwrap(), folder / SETTINGS_FILE)
        write_atomically(folder / SETTINGS_FILE, tomlkit.dumps(self.toml).encode())


@contextmanager
def editing(folder: Path) -> Iterator[None]:
    """Holds an edition against another command that would change it."""
    if folder.resolve().is_relative_to(SHIPPED_EDITIONS):
        raise InputError("is a shipped edition. Start your own with `outputfloor init DIR --from ...`.", folder.name)
    with FileLock(folder / WORK / "lock"):
        yield


def _documents(entry: Table) -> list[str]:
    listed = entry.get("documents", [])
    return [str(listed)] if isinstance(listed, str) else [str(name) for name in listed]


def _list_documents(entry: Table, names: list[str]) -> None:
    """Several go one to a line, except in an inline table, which must stay on its line."""
    entry["documents"] = tomlkit.item(names).multiline(len(names) > 1 and isinstance(entry, Table))
