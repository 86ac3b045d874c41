"""manifest.json: what a reviewer needs to repeat a build, and to tell whether anything has changed since."""

import json
import os
import platform
from collections.abc import Iterator, Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from outputfloor.build_files import MANIFEST, RESULTS
from outputfloor.edition.documents import input_checksums
from outputfloor.edition.loading import SHIPPED_EDITIONS, load_edition
from outputfloor.edition.model import Edition
from outputfloor.errors import InputError
from outputfloor.extract.cache import extractor_version
from outputfloor.files.checksums import sha256_of
from outputfloor.files.text import read_text

FORMAT = 1
_PACKAGES = ("outputfloor", "dagster", "duckdb", "numpy", "scipy", "pandas", "pypdfium2", "pdfplumber", "weasyprint")

Manifest = dict[str, Any]


def write_manifest(
    finished: Path, out: Path, edition: Edition, inputs: Mapping[str, str], scenarios: Sequence[str]
) -> None:
    """Lists every file in `finished`, which is about to become `out`. It holds no time, so equal builds are equal."""
    shipped = edition.folder.parent == SHIPPED_EDITIONS
    files = sorted(path for path in finished.rglob("*") if path.is_file())
    manifest = {
        "format": FORMAT,
        "versions": {
            **{package: version(package) for package in _PACKAGES},
            "python": platform.python_version(),
            "extractor": extractor_version(edition.vocabulary_file),
        },
        "edition": {
            "title": edition.title,
            "fictional": edition.fictional,
            "shipped": edition.folder.name if shipped else None,
            "folder": None if shipped else _seen_from(out, edition.folder),
        },
        "options": {
            "date": edition.reference_date.isoformat() if edition.exact_date and edition.reference_date else None,
            "approach": edition.approach,
            "scenarios": list(scenarios),
        },
        "inputs": dict(inputs),
        "outputs": {path.relative_to(finished).as_posix(): sha256_of(path) for path in files},
    }
    (finished / MANIFEST).write_text(json.dumps(manifest, indent=2, ensure_ascii=False) + "\n", encoding="utf-8")


def read_manifest(build: Path) -> Manifest:
    file = build / MANIFEST
    if not file.is_file():
        raise InputError(f"has no {MANIFEST}. Name a folder that `outputfloor build` wrote.", build)
    try:
        manifest = json.loads(read_text(file))
    except json.JSONDecodeError as error:
        raise InputError(f"is damaged ({error.msg}). Build the edition again.", file, f"line {error.lineno}") from error
    if isinstance(manifest, dict) and isinstance(found := manifest.get("format"), int) and found > FORMAT:
        raise InputError(f"has format {found}, and this release reads format {FORMAT}. Upgrade outputfloor.", file)
    parts = ("versions", "edition", "options", "inputs", "outputs")
    if not isinstance(manifest, dict) or not all(isinstance(manifest.get(part), dict) for part in parts):
        raise InputError("is not the manifest of a build.", file)
    for name in manifest["outputs"]:
        if not (build / name).resolve().is_relative_to(build.resolve()):
            raise InputError(f"lists '{name}', which is outside the build.", file, "outputs")
    return manifest


def listed_outputs(build: Path) -> list[str]:
    """None, where there is no sound manifest."""
    try:
        return list(read_manifest(build)["outputs"])
    except InputError:
        return []


def edition_of(build: Path, manifest: Manifest) -> Path:
    edition = manifest["edition"]
    return SHIPPED_EDITIONS / edition["shipped"] if edition.get("shipped") else build / (edition.get("folder") or "")


def output_differences(build: Path, manifest: Manifest) -> list[str]:
    names = {*manifest["outputs"], *(f"{RESULTS}/{path.name}" for path in (build / RESULTS).glob("*.csv"))}
    found = {name: sha256_of(build / name) for name in names if (build / name).is_file()}
    return list(_differences("output", manifest["outputs"], found))


def input_differences(edition: Path, manifest: Manifest) -> list[str]:
    return list(_differences("input", manifest["inputs"], input_checksums(load_edition(edition))))


def _differences(kind: str, recorded: Mapping[str, str], found: Mapping[str, str]) -> Iterator[str]:
    for name in sorted({*recorded, *found}):
        if name not in found:
            yield f"{kind} missing: {name}"
        elif name not in recorded:
            yield f"{kind} added: {name}"
        elif recorded[name] != found[name]:
            yield f"{kind} changed: {name}"


def _seen_from(out: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(folder.resolve(), out.resolve())).as_posix()
    except ValueError:  # On another drive.
        return folder.resolve().as_posix()
