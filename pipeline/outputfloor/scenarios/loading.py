"""Reading a scenario file and laying it over the one that it extends."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from outputfloor.bundled_files import DATA
from outputfloor.errors import InputError, did_you_mean
from outputfloor.files.settings import read_toml
from outputfloor.scenarios.consistency import conflicts, idle_settings
from outputfloor.scenarios.keys import keys, section_titles
from outputfloor.scenarios.model import MARKS, Scenario, Setting

BASELINE = "study"
FORMAT = 1

_SHIPPED = DATA / "scenarios"
_CITATION = {"source": str, "mark": str, "proposed": bool}
_HEADER = {"format": int, "name": str, "title": str, "description": str, "extends": str} | _CITATION
_TYPE_NAMES = {str: "text in quotes", bool: "true or false", int: "a whole number"}


def shipped_scenarios() -> list[str]:
    """The baseline first, then the others by name."""
    return sorted((path.stem for path in _SHIPPED.glob("*.toml")), key=lambda name: (name != BASELINE, name))


def load_scenario(name_or_file: str | Path, relative_to: Path | None = None) -> Scenario:
    """A shipped scenario by its name, or a user's own by its file, which is looked for from `relative_to`."""
    return _load(str(name_or_file), relative_to or Path(), ())


def _load(name_or_file: str, folder: Path, extended_by: tuple[Path, ...]) -> Scenario:
    if (name := name_or_file.strip().casefold()) in shipped_scenarios():
        return _shipped(name)
    path = folder / name_or_file
    where = (extended_by[-1], "extends") if extended_by else (None, None)
    if not path.is_file():
        suggestion = did_you_mean(name_or_file, shipped_scenarios())
        raise InputError(f"'{name_or_file}' is neither a scenario file nor a shipped scenario. {suggestion}", *where)
    if any(path.samefile(child) for child in extended_by):
        raise InputError(f"'{name_or_file}' leads back to this file. A scenario cannot extend itself.", *where)
    return _read(path, extended_by)


@cache
def _shipped(name: str) -> Scenario:
    return _read(_SHIPPED / f"{name}.toml", ())


def _read(path: Path, extended_by: tuple[Path, ...]) -> Scenario:
    if not (document := read_toml(path)):
        raise InputError("is empty. A scenario names the one that it extends, and lists what differs.", path)
    header = _fields(document, _HEADER, path, "")
    if header.get("format", FORMAT) != FORMAT:
        raise InputError(f"is {header['format']}, but this version of outputfloor reads {FORMAT}.", path, "format")
    name = _name(header, path)
    parent = None if name == BASELINE else _load(header.get("extends", BASELINE), path.parent, (*extended_by, path))
    citation = {"source": f"set in {path.name}", "mark": "assumption", "proposed": False}
    citation |= {field: header[field] for field in _CITATION if field in header}
    own = {
        key: Setting(key, _value(key, given, path), set_by=name, **cited)
        for key, given, cited in _entries(document, citation, path)
    }
    settings = (parent.settings if parent else {}) | own
    scenario = Scenario(
        name,
        header.get("title", "").strip() or name,
        " ".join(header.get("description", "").split()),
        parent.name if parent else None,
        {key: settings[key] for key in keys()},
    )
    problems = [*conflicts(scenario), *(idle_settings(scenario, parent) if parent and not _ships(path) else ())]
    if problems:
        key, cause = problems[0]
        raise InputError(cause, path, key)
    return scenario


def _ships(path: Path) -> bool:
    return path.resolve().parent == _SHIPPED.resolve()


def _name(header: Mapping[str, Any], path: Path) -> str:
    """Safe as a file's name, and never that of a shipped scenario whose values may differ."""
    name = re.sub(r"[^\w.-]+", "-", header.get("name", path.stem)).strip("-.")[:80]
    if not name:
        raise InputError("needs at least one letter or digit.", path, "name")
    return f"{name}-edited" if name.casefold() in shipped_scenarios() and not _ships(path) else name


def _fields(table: Mapping[str, Any], types: Mapping[str, type], path: Path, prefix: str) -> dict[str, Any]:
    found = {name: table[name] for name in types if name in table}
    for name, value in found.items():
        if type(value) is not types[name]:
            raise InputError(f"must be {_TYPE_NAMES[types[name]]}, not {value!r}.", path, prefix + name)
    if "mark" in found and found["mark"] not in MARKS:
        raise InputError(f"cannot be '{found['mark']}'. {did_you_mean(found['mark'], MARKS)}", path, prefix + "mark")
    return found


def _entries(
    document: Mapping[str, Any], citation: dict[str, Any], path: Path
) -> Iterator[tuple[str, Any, dict[str, Any]]]:
    """Each key with its value and the nearest citation: its own, its table's or the file's."""
    sections = section_titles()
    for section, table in document.items():
        if section in _HEADER:
            continue
        if section not in sections:
            raise _unknown(section, [*sections, *_HEADER], path, section)
        if not isinstance(table, dict):
            raise InputError(f"must be a table: write [{section}] on a line, with its keys below it.", path, section)
        shared = citation | _fields(table, _CITATION, path, f"{section}.")
        for name, given in table.items():
            if name not in _CITATION:
                yield _entry(section, name, given, shared, path)


def _entry(
    section: str, name: str, given: Any, citation: dict[str, Any], path: Path
) -> tuple[str, Any, dict[str, Any]]:
    key = f"{section}.{name}"
    if key not in keys():
        siblings = [known.partition(".")[2] for known in keys() if known.startswith(f"{section}.")]
        raise _unknown(name, [*siblings, *_CITATION], path, key)
    if not isinstance(given, dict):
        return key, given, citation
    for field in given:
        if field != "value" and field not in _CITATION:
            raise _unknown(field, ["value", *_CITATION], path, f"{key}.{field}")
    if "value" not in given:
        raise InputError("has no value.", path, key)
    return key, given["value"], citation | _fields(given, _CITATION, path, f"{key}.")


def _unknown(name: str, siblings: list[str], path: Path, place: str) -> InputError:
    """A right key in the wrong table is pointed to its own."""
    if name in _HEADER:
        return InputError(f"'{name}' belongs at the top of the file, above the first table.", path, place)
    homes = [f"[{key.partition('.')[0]}]" for key in keys() if key.partition(".")[2] == name]
    advice = f"It belongs under {' or '.join(homes)}." if homes else did_you_mean(name, siblings)
    return InputError(f"unknown key '{name}'. {advice}", path, place)


def _value(key: str, given: Any, path: Path) -> Any:
    try:
        return keys()[key].read(given)
    except ValueError as error:
        raise InputError(str(error), path, key) from error
