"""A new edition, blank or with the panel, settings and commentary of another."""

import datetime
import os
import shutil
from pathlib import Path

import tomlkit

from outputfloor.edition import Edition, load_edition
from outputfloor.edition.documents import DOCUMENTS_FOLDER, input_checksums
from outputfloor.edition.register import REGISTER_FILE
from outputfloor.edition.settings import SETTINGS_FILE
from outputfloor.errors import InputError
from outputfloor.manifest import read_manifest
from outputfloor.refresh.editing import SettingsFile

_OF_THE_YEAR = ("reference_date", "publication_date", "predecessor", "pools")
_MAY_DATE = ("subtitle", "exchange_rates", "overrides", "carry_forward")


def start_edition(
    folder: Path, model: str | None = None, date: datetime.date | None = None, predecessor: Path | None = None
) -> list[str]:
    """Returns what the user should look at before building."""
    if (folder / SETTINGS_FILE).exists():
        raise InputError("is an edition already. Choose another folder.", folder)
    if predecessor:
        read_manifest(predecessor)
    old = load_edition(model) if model else None
    settings = _renewed(old) if old else SettingsFile()
    if date := date or (_a_year_on(old.reference_date) if old and old.reference_date and old.documents else None):
        settings.toml["reference_date"] = date
    if predecessor:
        settings.toml["predecessor"] = Path(os.path.relpath(predecessor.resolve(), folder.resolve())).as_posix()
    (folder / DOCUMENTS_FOLDER).mkdir(parents=True, exist_ok=True)
    copied = _copy_own_files(old, folder) if old else []
    settings.save(folder)
    return _to_look_at(old, date, copied)


def _renewed(old: Edition) -> SettingsFile:
    """The old settings, less all that belongs to the old year."""
    settings = SettingsFile(old.folder)
    if old.pools_file and not old.documents:  # Another's study: only its panel carries over.
        panel, settings = settings.toml.get("lenders", tomlkit.aot()), SettingsFile()
        settings.toml["lenders"] = panel
    for key in _OF_THE_YEAR:
        settings.toml.pop(key, None)
    for document in old.documents:
        settings.lender(document.lender)
    for entry in settings.toml.get("lenders", ()):
        entry.pop("documents", None)
    return settings


def _copy_own_files(old: Edition, folder: Path) -> list[str]:
    of_the_year = {SETTINGS_FILE, REGISTER_FILE, old.corrections_file.name, *(each.name for each in old.documents)}
    names = [
        name
        for name in input_checksums(old)
        if name not in of_the_year
        and old.folder / name not in (old.pools_file, old.published_file)
        and not (folder / name).exists()
    ]
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(old.folder / name, folder / name)
    return names


def _a_year_on(day: datetime.date) -> datetime.date:
    return day.replace(year=day.year + 1, day=28 if (day.month, day.day) == (2, 29) else day.day)


def _to_look_at(old: Edition | None, date: datetime.date | None, copied: list[str]) -> list[str]:
    messages = [f"The reference date is {date}." if date else "No reference date is set: each lender's latest is used."]
    if copied:
        messages.append(f"Copied {', '.join(copied)}.")
    if dated := [key for key in _MAY_DATE if old and old.documents and getattr(old, key)]:
        messages.append(f"Check that these still hold in {SETTINGS_FILE}: {', '.join(dated)}.")
    return messages
