"""From a folder, or a shipped edition's name, to an Edition."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any

from outputfloor.build_files import WAREHOUSE, is_build
from outputfloor.bundled_files import DATA
from outputfloor.edition.documents import find_documents
from outputfloor.edition.model import Branding, CarryForward, Edition, Lender, Override
from outputfloor.edition.names import name_key
from outputfloor.edition.settings import SETTINGS_FILE, EditionSettings, read_settings
from outputfloor.errors import InputError, did_you_mean
from outputfloor.files.settings import validate

SHIPPED_EDITIONS = DATA / "editions"


def edition_folder(name_or_folder: str | Path) -> Path:
    """A folder of that name comes before a shipped edition, unless it only holds a build."""
    given = Path(name_or_folder).expanduser()
    shipped = sorted(path.name for path in SHIPPED_EDITIONS.iterdir() if path.is_dir())
    if given.name == SETTINGS_FILE and given.is_file():
        return given.parent
    only_a_build = is_build(given) and not (given / SETTINGS_FILE).exists()
    if str(name_or_folder) in shipped and (only_a_build or not given.is_dir() or not any(given.iterdir())):
        return SHIPPED_EDITIONS / given
    if given.is_file():
        raise InputError("is a file. An edition is a folder: put the document in one and name that.", given)
    if not given.is_dir():
        raise InputError(f"is neither a folder nor a shipped edition. {did_you_mean(given.name, shipped)}", given)
    if only_a_build and (given / WAREHOUSE).exists():
        raise InputError("is a build's folder. Name the edition: the folder that holds the documents.", given)
    return given


def load_edition(
    name_or_folder: str | Path,
    date: date | None = None,
    approach: str | None = None,
    scenarios: Sequence[str] = (),
) -> Edition:
    """`date`, `approach` and `scenarios` take the place of the edition's own settings."""
    folder = edition_folder(name_or_folder)
    settings = read_settings(folder)
    documents, unused = find_documents(folder, settings)
    lenders = [lender.name for lender in settings.lenders] + [document.lender for document in documents]
    pools, logo = settings.pools, _file_inside(folder, settings.branding.logo, "branding.logo")
    return Edition(
        folder=folder,
        title=settings.title,
        subtitle=settings.subtitle,
        reference_date=date or settings.reference_date,
        exact_date=date is not None,
        publication_date=settings.publication_date,
        fictional=settings.fictional,
        approach=validate(EditionSettings, {"approach": approach or settings.approach}, "options").approach,
        scenarios=tuple(map(_scenario_from_here, scenarios)) or settings.scenarios,
        appendices=settings.appendices,
        surcharge=settings.surcharge,
        branding=Branding(**settings.branding.model_dump(exclude={"logo"}), logo=logo),
        lenders=tuple(Lender(**lender.model_dump(exclude={"documents"})) for lender in settings.lenders),
        documents=tuple(documents),
        unused_files=tuple(unused),
        overrides=tuple(Override(**entry) for entry in _for_known_lenders(folder, settings, "overrides", lenders)),
        carry_forward=tuple(
            CarryForward(**entry) for entry in _for_known_lenders(folder, settings, "carry_forward", lenders)
        ),
        reporting_currency=settings.reporting_currency,
        exchange_rates=settings.exchange_rates,
        predecessor=folder / settings.predecessor if settings.predecessor else None,
        pools_file=_file_inside(folder, pools.file, "pools.file") if pools else None,
        pools_source=pools.source if pools else None,
        published_file=_file_inside(folder, pools.published_averages, "pools.published_averages") if pools else None,
    )


def _scenario_from_here(name_or_file: str) -> str:
    """A file named on the command line is relative to the working folder, and not to the edition."""
    path = Path(name_or_file)
    return str(path.absolute()) if path.suffix.lower() == ".toml" or path.is_file() else name_or_file


def _file_inside(folder: Path, name: str | None, key: str) -> Path | None:
    if name is None:
        return None
    path = folder / name.replace("\\", "/")
    if not path.resolve().is_relative_to(folder.resolve()):
        raise InputError(f"'{name}' is outside the edition. Copy it into the folder.", folder / SETTINGS_FILE, key)
    if not path.is_file():
        raise InputError(f"there is no file '{name}' in the edition.", folder / SETTINGS_FILE, key)
    return path


def _for_known_lenders(folder: Path, settings: EditionSettings, table: str, lenders: list[str]) -> list[dict[str, Any]]:
    spellings = {name_key(lender): lender for lender in lenders}
    entries = []
    for position, entry in enumerate(getattr(settings, table), start=1):
        if name_key(entry.lender) not in spellings:
            cause = f"the edition has no lender '{entry.lender}'. {did_you_mean(entry.lender, lenders)}"
            raise InputError(cause, folder / SETTINGS_FILE, f"{table}[{position}].lender")
        entries.append(entry.model_dump() | {"lender": spellings[name_key(entry.lender)]})
    return entries
