"""The files of an XBRL-CSV report package, before anything is known of CR6."""

import json
import re
import zipfile
import zlib
from collections.abc import Callable, Sequence
from pathlib import Path, PurePosixPath
from typing import TypeVar

from outputfloor.errors import InputError
from outputfloor.files.records import Records, read_records
from outputfloor.files.text import decode

Value = TypeVar("Value")

_PARAMETERS = "parameters.csv"
# The largest file that we read, with every class of CR6 filled, is under 1 MB.
_MAX_MEMBER_BYTES = 50 * 10**6


class Package:
    def __init__(self, archive: zipfile.ZipFile, path: Path) -> None:
        self.path, self._archive = path, archive
        names = {PurePosixPath(name.replace("\\", "/").lower()): name for name in archive.namelist()}
        folders = [name.parent for name in names if name.name == _PARAMETERS]
        if not folders:
            cause = f"is not an XBRL-CSV package: it has no {_PARAMETERS}. If it holds documents, unzip it first."
            raise InputError(cause, path)
        if len(folders) > 1:
            raise InputError(f"holds {len(folders)} reports. Give each package as a zip of its own.", path)
        self._members = {name.name: stored for name, stored in names.items() if name.parent == folders[0]}
        self._parameters = self.records(_PARAMETERS, ("name", "value"))

    def has(self, name: str) -> bool:
        return name in self._members

    def records(self, name: str, columns: Sequence[str]) -> Records:
        return read_records(self.path / name, columns, content=self._read(name))

    def parameter(self, name: str, parse: Callable[[str], Value]) -> Value | None:
        names = self._parameters.texts("name")
        return self._parameters.parse(names.index(name), "value", parse) if name in names else None

    def declares(self, template: str) -> bool | None:
        """What the filing indicators say of a template, if anything."""
        if not self.has("filingindicators.csv"):
            return None
        indicators = self.records("filingindicators.csv", ("templateID", "reported"))
        return dict(zip(indicators.texts("templateID"), indicators.flags("reported"), strict=True)).get(template)

    def framework(self) -> str | None:
        """The version of the taxonomy that the report extends."""
        if not self.has("report.json"):
            return None
        try:
            extends = json.loads(decode(self._read("report.json"), self.path))["documentInfo"]["extends"]
        except (ValueError, LookupError, TypeError, RecursionError) as error:
            raise InputError("does not say which taxonomy it extends.", self.path / "report.json") from error
        version = re.search(r"/(\d+\.\d+)[\d.]*/mod/", str(extends))
        return version[1] if version else None

    def _read(self, name: str) -> bytes:
        member = self._archive.getinfo(self._members[name])
        if member.file_size > _MAX_MEMBER_BYTES:
            cause = f"unzips to {member.file_size / 1e6:,.0f} MB; the limit is {_MAX_MEMBER_BYTES / 1e6:.0f} MB."
            raise InputError(cause, self.path / name)
        try:
            return self._archive.read(member)
        except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError) as error:
            raise InputError("is damaged and cannot be unzipped. Download it again.", self.path, name) from error
