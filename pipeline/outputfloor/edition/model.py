"""An edition as the rest of the pipeline sees it, whether it came from edition.toml or from a bare folder."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Literal, NamedTuple

CORRECTIONS_FILE = "corrections.csv"
VOCABULARY_FILE = "vocabulary.toml"


@dataclass(frozen=True)
class Document:
    """A file of the edition. `name` is its path inside the edition, and identifies it in every output.

    `assigned` is whether edition.toml names its lender, who is otherwise taken from the file's name.
    """

    name: str
    path: Path
    sha256: str
    lender: str
    source_url: str | None = None
    assigned: bool = False


class UnusedFile(NamedTuple):
    name: str
    reason: str

    def __str__(self) -> str:
        return f"{self.name} {self.reason}."


@dataclass(frozen=True)
class Lender:
    """A member of the panel. No `asset_classes` means every study class found; `segment` splits other retail."""

    name: str
    country: str | None = None
    asset_classes: tuple[str, ...] = ()
    segment: Literal["auto", "consumer"] | None = None


@dataclass(frozen=True)
class Override:
    """A lender's own standardised risk weight, N or tranche maturity in one asset class."""

    lender: str
    asset_class: str
    reason: str
    sa_risk_weight: float | None = None
    n: float | None = None
    maturity: float | None = None


@dataclass(frozen=True)
class CarryForward:
    """A lender's asset class taken from an earlier reference date."""

    lender: str
    asset_class: str
    from_date: date
    reason: str


@dataclass(frozen=True)
class Branding:
    """Colours are #rrggbb; `logo` is a file inside the edition."""

    organisation: str | None = None
    logo: Path | None = None
    primary_colour: str | None = None
    accent_colour: str | None = None
    draft: bool = False


@dataclass(frozen=True)
class Edition:
    """What a build is made from.

    A lender enters with its latest date up to `reference_date`, or with that date alone if `exact_date`.
    `exchange_rates` gives units of `reporting_currency` for one unit of each currency. `pools_file` holds portfolios
    that enter at pool level, cited as `pools_source`; `published_file` holds the averages to reconcile them with.
    """

    folder: Path
    title: str
    subtitle: str | None = None
    reference_date: date | None = None
    exact_date: bool = False
    publication_date: date | None = None
    fictional: bool = False
    approach: Literal["airb", "all"] = "airb"
    scenarios: tuple[str, ...] = ("study",)
    appendices: tuple[str, ...] = ()
    surcharge: float | None = None
    branding: Branding = Branding()
    lenders: tuple[Lender, ...] = ()
    documents: tuple[Document, ...] = ()
    unused_files: tuple[UnusedFile, ...] = ()
    overrides: tuple[Override, ...] = ()
    carry_forward: tuple[CarryForward, ...] = ()
    reporting_currency: str | None = None
    exchange_rates: dict[str, float] = field(default_factory=dict)
    predecessor: Path | None = None
    pools_file: Path | None = None
    pools_source: str | None = None
    published_file: Path | None = None

    @property
    def corrections_file(self) -> Path:
        return self.folder / CORRECTIONS_FILE

    @property
    def vocabulary_file(self) -> Path | None:
        return file if (file := self.folder / VOCABULARY_FILE).is_file() else None

    @property
    def commentary_folder(self) -> Path:
        return self.folder / "commentary"

    @property
    def market_folder(self) -> Path:
        return self.folder / "market"
