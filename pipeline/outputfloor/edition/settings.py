"""What edition.toml may say."""

from datetime import date
from functools import partial
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, StringConstraints, model_validator

from outputfloor.edition.names import name_key
from outputfloor.errors import did_you_mean
from outputfloor.files.settings import Format, Settings, read_toml, validate
from outputfloor.portfolios import ASSET_CLASSES, AVERAGE

SETTINGS_FILE = "edition.toml"


def _known_asset_class(name: str) -> str:
    if name.casefold() not in ASSET_CLASSES:
        raise ValueError(f"'{name}' is not an asset class. {did_you_mean(name, ASSET_CLASSES)}")
    return name.casefold()


def _usable_lender_name(name: str) -> str:
    if name_key(name) == name_key(AVERAGE):
        raise ValueError(f"'{AVERAGE}' names the average over lenders in the results. Choose another name.")
    return name


def _colour(text: str) -> str:
    if len(text) != 7 or text[0] != "#" or set(text[1:].lower()) - set("0123456789abcdef"):
        raise ValueError(f"'{text}' is not a colour. Write it as \"#1f3a5f\".")
    return text


def _iso_code(example: str, code: str) -> str:
    if not (code.isascii() and code.isalpha() and len(code) == len(example)):
        raise ValueError(f"'{code}' is not an ISO code such as {example}.")
    return "GB" if code.upper() == "UK" else code.upper()


def _written_date(given: Any) -> Any:
    if not isinstance(given, str | date):  # A bare 2024 would be read as seconds since 1970.
        raise ValueError(f"{given!r} is not a date. Write it as 2024-12-31.")
    return given


def _one_or_many(given: Any) -> Any:
    return [given] if isinstance(given, str) else given


Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
AssetClass = Annotated[Text, AfterValidator(_known_asset_class)]
Colour = Annotated[Text, AfterValidator(_colour)]
Country = Annotated[Text, AfterValidator(partial(_iso_code, "FR"))]
Currency = Annotated[Text, AfterValidator(partial(_iso_code, "EUR"))]
Day = Annotated[date, BeforeValidator(_written_date)]
OneOrMany = BeforeValidator(_one_or_many)


class LenderSettings(Settings):
    name: Annotated[Text, AfterValidator(_usable_lender_name)]
    country: Country | None = None
    asset_classes: Annotated[tuple[AssetClass, ...], OneOrMany] = ()
    segment: Literal["auto", "consumer"] | None = None
    documents: Annotated[tuple[Text, ...], OneOrMany] = ()


class OverrideSettings(Settings):
    lender: Text
    asset_class: AssetClass
    reason: Text
    sa_risk_weight: Annotated[float, Field(gt=0, le=12.5)] | None = None
    n: Annotated[float, Field(ge=1)] | None = None
    maturity: Annotated[float, Field(ge=1, le=5)] | None = None

    @model_validator(mode="after")
    def _overrides_something(self) -> Self:
        if self.sa_risk_weight is None and self.n is None and self.maturity is None:
            raise ValueError("overrides nothing. Give sa_risk_weight, n or maturity.")
        return self


class CarryForwardSettings(Settings):
    lender: Text
    asset_class: AssetClass
    from_date: Day
    reason: Text


class BrandingSettings(Settings):
    organisation: Text | None = None
    logo: Text | None = None
    primary_colour: Colour | None = None
    accent_colour: Colour | None = None
    draft: bool = False


class PoolsSettings(Settings):
    file: Text
    source: Text
    published_averages: Text | None = None


class EditionSettings(Settings):
    format: Format = 1
    title: Text = "The output floor and securitisation"
    subtitle: Text | None = None
    reference_date: Day | None = None
    publication_date: Day | None = None
    fictional: bool = False
    approach: Literal["airb", "all"] = "airb"
    scenarios: Annotated[tuple[Text, ...], OneOrMany, Field(min_length=1)] = ("study",)
    appendices: Annotated[tuple[Literal["solvency"], ...], OneOrMany] = ()
    surcharge: Annotated[float, Field(ge=0, le=2)] | None = None
    predecessor: Text | None = None
    reporting_currency: Currency | None = None
    exchange_rates: dict[Currency, Annotated[float, Field(gt=0)]] = Field(default_factory=dict)
    branding: BrandingSettings = BrandingSettings()
    pools: PoolsSettings | None = None
    lenders: tuple[LenderSettings, ...] = ()
    overrides: tuple[OverrideSettings, ...] = ()
    carry_forward: tuple[CarryForwardSettings, ...] = ()

    @model_validator(mode="after")
    def _nothing_is_said_twice(self) -> Self:
        _refuse_repeats("lenders", [(lender.name,) for lender in self.lenders])
        _refuse_repeats("overrides", [(entry.lender, entry.asset_class) for entry in self.overrides])
        _refuse_repeats("carry_forward", [(entry.lender, entry.asset_class) for entry in self.carry_forward])
        if self.exchange_rates and not self.reporting_currency:
            raise ValueError("exchange_rates needs reporting_currency, the currency that they convert to.")
        return self


def _refuse_repeats(table: str, entries: list[tuple[str, ...]]) -> None:
    keys = [tuple(map(name_key, entry)) for entry in entries]
    for position, key in enumerate(keys):
        if key in keys[:position]:
            raise ValueError(f"[[{table}]] lists {', '.join(entries[position])} twice. Join the two entries.")


def read_settings(folder: Path) -> EditionSettings:
    file = folder / SETTINGS_FILE
    return validate(EditionSettings, read_toml(file), file) if file.exists() else EditionSettings()
