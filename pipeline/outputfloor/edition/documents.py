"""Which files of an edition are documents, and which lender each is taken for before it is read."""

import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path, PurePosixPath

from outputfloor.build_files import is_build
from outputfloor.edition.model import CORRECTIONS_FILE, VOCABULARY_FILE, Document, Edition, UnusedFile
from outputfloor.edition.names import lender_from_file_name, name_key, same_lender
from outputfloor.edition.register import REGISTER_FILE, Register
from outputfloor.edition.settings import SETTINGS_FILE, EditionSettings
from outputfloor.errors import InputError
from outputfloor.extract import SUFFIXES
from outputfloor.files.checksums import sha256_of
from outputfloor.portfolios import AVERAGE

DOCUMENTS_FOLDER = "documents"
SUPERSEDED_FOLDER = "superseded"
_OWN_FILES = {SETTINGS_FILE, REGISTER_FILE, CORRECTIONS_FILE, VOCABULARY_FILE, "README.md"}
_LEFT_BY_SYSTEMS = (".", "~$", "__MACOSX", "Thumbs.db", "desktop.ini")


def find_documents(folder: Path, settings: EditionSettings) -> tuple[list[Document], list[UnusedFile]]:
    """The documents in name order, and every other file with the reason that it is not one."""
    files = _candidate_files(folder, settings)
    assigned, unused = _assigned_lenders(folder, settings, files)
    urls = {checksum: source.url for checksum, source in Register(folder).sources.items()}
    spellings = {name_key(lender.name): lender.name for lender in settings.lenders}
    documents: dict[str, Document] = {}
    # Of identical files, the one that the edition lists is kept, or else the one without "(1)" or "copy".
    for name in sorted(files, key=lambda name: (name not in assigned, len(name), name)):
        if files[name].suffix.lower() not in SUFFIXES:
            unused.append(UnusedFile(name, f"is not a document ({', '.join(SUFFIXES)})"))
            continue
        try:
            checksum = sha256_of(files[name])
        except InputError as error:
            unused.append(UnusedFile(name, error.cause))
            continue
        if checksum in documents and files[name].stat().st_size:
            unused.append(UnusedFile(name, f"is a copy of {documents[checksum].name}"))
            continue
        lender = assigned.get(name) or lender_by_file_name(name, [member.name for member in settings.lenders])
        lender = spellings.setdefault(name_key(lender), lender)
        key = name if checksum in documents else checksum
        documents[key] = Document(name, files[name], checksum, lender, urls.get(checksum), name in assigned)
    return sorted(documents.values(), key=lambda document: document.name), sorted(unused)


def unused_folders(edition: Edition) -> list[UnusedFile]:
    """Folders beside documents/ that hold what look like documents."""
    own = {DOCUMENTS_FOLDER, SUPERSEDED_FOLDER, edition.commentary_folder.name, edition.market_folder.name}
    return [
        UnusedFile(f"{portable_name(folder.name)}/", f"is not read. To use its files, move it into {DOCUMENTS_FOLDER}/")
        for folder in sorted(edition.folder.glob("*/"))
        if folder.name not in own and not folder.name.startswith(_LEFT_BY_SYSTEMS) and not is_build(folder)
        if any(file.suffix.lower() in SUFFIXES for file in folder.glob("*"))
    ]


def lender_by_file_name(name: str, members: Sequence[str]) -> str:
    """The member of the panel that the file is named after, or else a lender of the file's own name."""
    lender = lender_from_file_name(name)
    if name_key(lender) == name_key(AVERAGE):
        return PurePosixPath(name).name
    alike = [member for member in members if same_lender(member, lender)]
    return alike[0] if len(alike) == 1 else lender


def input_checksums(edition: Edition) -> dict[str, str]:
    """Of every file in the edition that can change a build."""
    named = [edition.branding.logo, edition.pools_file, edition.published_file, edition.corrections_file]
    others = [*edition.folder.glob("*.toml"), *edition.commentary_folder.rglob("*"), *edition.market_folder.rglob("*")]
    files = _visible_files([path for path in (*named, *others) if path and path.is_file()], edition.folder)
    checksums = {name: sha256_of(path) for name, path in files.items()}
    return dict(sorted((checksums | {document.name: document.sha256 for document in edition.documents}).items()))


def _visible_files(paths: Iterable[Path], folder: Path) -> dict[str, Path]:
    """By their path inside `folder`, in one Unicode form, without the files that systems leave about."""
    return {
        portable_name(path.relative_to(folder).as_posix()): path
        for path in sorted(paths)
        if not path.is_dir() and not any(part.startswith(_LEFT_BY_SYSTEMS) for part in path.relative_to(folder).parts)
    }


def _candidate_files(folder: Path, settings: EditionSettings) -> dict[str, Path]:
    pools = settings.pools
    named = (settings.branding.logo, pools and pools.file, pools and pools.published_averages, *settings.scenarios)
    own = _OWN_FILES | {portable_name(name) for name in named if name}
    files = _visible_files([*folder.iterdir(), *(folder / DOCUMENTS_FOLDER).rglob("*")], folder)
    return {name: path for name, path in files.items() if name not in own and path.suffix != ".toml"}


def _assigned_lenders(
    folder: Path, settings: EditionSettings, files: dict[str, Path]
) -> tuple[dict[str, str], list[UnusedFile]]:
    assigned: dict[str, str] = {}
    absent = []
    for lender in settings.lenders:
        for listed in map(portable_name, lender.documents):
            name = listed if listed in files else f"{DOCUMENTS_FOLDER}/{listed}"
            if name not in files:
                absent.append(UnusedFile(listed, f"is listed for {lender.name} in {SETTINGS_FILE}, but is not there"))
            elif assigned.setdefault(name, lender.name) != lender.name:
                cause = f"{listed} is listed for both {assigned[name]} and {lender.name}."
                raise InputError(cause, folder / SETTINGS_FILE, "lenders")
    return assigned, absent


def portable_name(written: str) -> str:
    """A file's name as it is on every system: forward slashes, one Unicode form."""
    readable = written.encode(errors="surrogateescape").decode(errors="replace")
    return unicodedata.normalize("NFC", PurePosixPath(readable.replace("\\", "/")).as_posix())
