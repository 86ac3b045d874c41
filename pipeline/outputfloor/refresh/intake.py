"""Takes documents into an edition. Nothing is overwritten: a report that is replaced moves to superseded/."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from outputfloor.edition import Edition, load_edition
from outputfloor.edition.documents import DOCUMENTS_FOLDER, SUPERSEDED_FOLDER, lender_by_file_name, portable_name
from outputfloor.edition.identity import proposed_lenders
from outputfloor.edition.model import CORRECTIONS_FILE, Document
from outputfloor.edition.names import may_be_same_lender, name_key, names_a_lender
from outputfloor.edition.readings import Reader, readings_cache
from outputfloor.edition.register import Register
from outputfloor.edition.summary import Summary
from outputfloor.errors import InputError
from outputfloor.extract import SUFFIXES
from outputfloor.files.atomic import write_atomically
from outputfloor.files.checksums import sha256_of
from outputfloor.files.text import read_bytes, read_text
from outputfloor.refresh.editing import SettingsFile, editing


@dataclass(frozen=True)
class Intake:
    """What became of a file. `known` is whether the edition had it already; `replaces` is where the old one went.

    `cautions` are what the user should check.
    """

    document: Document
    summary: Summary
    known: bool = False
    replaces: str | None = None
    cautions: tuple[str, ...] = ()


def add_documents(
    folder: Path, files: Sequence[Path], lender: str | None = None, url: str | None = None
) -> Iterator[Intake | InputError]:
    """A file that cannot be taken in gives its error, and the others go on."""
    with editing(folder):
        edition = load_edition(folder)
        reader = Reader(edition, readings_cache(folder))
        arrivals = [_arrival(file) for file in files]
        readable = [arrival for arrival in arrivals if isinstance(arrival, Document)]
        read = reader.summaries([*edition.documents, *readable])
        summaries = {document.sha256: read[document.name] for document in (*edition.documents, *readable)}
        for arrival in arrivals:
            if isinstance(arrival, InputError):
                yield arrival
            elif error := summaries[arrival.sha256].error:
                yield InputError(error, arrival.path)
            else:
                yield _take_in(load_edition(folder), arrival, summaries, lender, url)


def _arrival(file: Path) -> Document | InputError:
    if file.suffix.lower() not in SUFFIXES:
        return InputError(f"is not a document ({', '.join(SUFFIXES)}).", file)
    try:
        return Document(str(file.absolute()), file, sha256_of(file), lender="")
    except InputError as error:
        return error


def _take_in(
    edition: Edition, arrival: Document, summaries: dict[str, Summary], lender: str | None, url: str | None
) -> Intake:
    folder, summary, register = edition.folder, summaries[arrival.sha256], Register(edition.folder)
    present = next((document for document in edition.documents if document.sha256 == arrival.sha256), None)
    recorded = register.sources.get(arrival.sha256)
    if recorded and recorded.replaced_by and not present and (folder / recorded.file).exists():
        return Intake(replace(arrival, name=recorded.file), summary, known=True)
    given, lender = lender, lender or _lender_of(edition, present or _told_apart(folder, arrival), summaries)
    cautions = [] if present and not given else list(_doubts(edition, summary, lender, given=bool(given)))
    settings, replaces = SettingsFile(folder), None
    if not (present and recorded) and (old := _reissued(edition, arrival, lender, summaries)):
        if edition.corrections_file.is_file() and old.path.name in read_text(edition.corrections_file):
            cautions.append(f"{CORRECTIONS_FILE} has lines for {old.path.name}. Remove them, or make them afresh.")
        replaces = _supersede(folder, old)
        settings.unassign(old.name)
        register.record(old.sha256, replaces, replaced_by=arrival.sha256)
    name = present.name if present else _copy_in(folder, arrival)
    if replaces or not (present and present.assigned and name_key(present.lender) == name_key(lender)):
        cautions += [f"{gone} had no other document, and leaves the panel." for gone in settings.assign(name, lender)]
        settings.save(folder)
    register.record(arrival.sha256, name, url=url)
    return Intake(replace(arrival, name=name, lender=lender), summary, bool(present), replaces, tuple(cautions))


def _doubts(edition: Edition, summary: Summary, lender: str, *, given: bool) -> Iterator[str]:
    if summary.gainsays(lender):
        yield f'Its text names "{summary.bank_name}". If that is another bank, add it again with --lender.'
    elif not (given or summary.bank_name or any(each.name == lender for each in edition.lenders)):
        yield f'Its text names no bank, so "{lender}" is from the file\'s name. To change it, add it with --lender.'


def _told_apart(folder: Path, arrival: Document) -> Document:
    """A name such as "Pillar 3.pdf" says nothing of the bank, so only one not yet in use may stand for it."""
    if names_a_lender(arrival.path.stem):
        return arrival
    return replace(arrival, path=Path(_free_name(folder, DOCUMENTS_FOLDER, arrival.path.name)))


def _copy_in(folder: Path, arrival: Document) -> str:
    name = _free_name(folder, DOCUMENTS_FOLDER, arrival.path.name)
    write_atomically(folder / name, read_bytes(arrival.path))
    return name


def _supersede(folder: Path, old: Document) -> str:
    name = _free_name(folder, SUPERSEDED_FOLDER, old.path.name)
    (folder / SUPERSEDED_FOLDER).mkdir(exist_ok=True)
    old.path.rename(folder / name)
    return name


def _lender_of(edition: Edition, document: Document, summaries: dict[str, Summary]) -> str:
    """The file's name decides if it is a member's and the document does not gainsay it; otherwise its own text does."""
    if document.assigned:
        return document.lender
    others = [replace(each, assigned=True) for each in edition.documents if each != document]
    members = list(dict.fromkeys([lender.name for lender in edition.lenders] + [each.lender for each in others]))
    by_name = lender_by_file_name(document.path.name, members)
    publisher = summaries[document.sha256].publisher
    if by_name in members and not names_a_lender(by_name):  # Another bank's file may be as vaguely named.
        by_name = document.path.name
    elif by_name in members and may_be_same_lender(by_name, publisher or by_name):
        return by_name
    with_arrival = replace(edition, documents=(*others, replace(document, lender=by_name)))
    by_document = {each.name: summaries[each.sha256] for each in with_arrival.documents}
    return proposed_lenders(with_arrival, by_document).get(document.name, by_name)


def _reissued(edition: Edition, arrival: Document, lender: str, summaries: dict[str, Summary]) -> Document | None:
    """The same lender's report in the same format that gives some of the same classes at the same latest date."""
    for old in edition.documents:
        same_kind = name_key(old.lender) == name_key(lender) and old.path.suffix.lower() == arrival.path.suffix.lower()
        overlap = summaries[old.sha256].latest_tables & summaries[arrival.sha256].latest_tables
        mends = summaries[old.sha256].error and old.path.name == arrival.path.name
        other_bank = summaries[old.sha256].gainsays(summaries[arrival.sha256].bank_name)
        if same_kind and not other_bank and old.sha256 != arrival.sha256 and (overlap or mends):
            return old
    return None


def _free_name(folder: Path, subfolder: str, file_name: str) -> str:
    wanted = Path(portable_name(file_name).lstrip("."))
    names = (f"{subfolder}/{wanted.stem}{f' ({copy})' if copy > 1 else ''}{wanted.suffix}" for copy in count(1))
    return next(name for name in names if not (folder / name).exists())
