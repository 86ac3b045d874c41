"""The dated, cited figures of the market appendix: the edition's own, or else those that ship."""

from dataclasses import dataclass
from datetime import date
from math import nan
from pathlib import Path

import pandas as pd

from outputfloor.bundled_files import DATA
from outputfloor.errors import InputError
from outputfloor.files.records import read_records
from outputfloor.files.settings import Format, Settings, read_toml, validate
from outputfloor.typesetting import formats

TOTAL = "Total"
_SETTINGS_FILE = "market.toml"


class Citation(Settings):
    as_at: date
    source: str
    note: str = ""


class _MarketSettings(Settings):
    format: Format = 1
    currency: str = "€"
    unit: str = "billion"
    totals: tuple[str, ...] = ()
    outstanding: Citation | None = None
    issuance: Citation | None = None
    collateral: Citation | None = None


@dataclass(frozen=True)
class Dataset:
    """`figures` is indexed by the file's key columns, in the file's order."""

    citation: Citation
    figures: pd.DataFrame

    def grid(self, column: str) -> pd.DataFrame:
        """One column, with a row for each value of the first key and a column for each of the second."""
        rows, columns = (self.figures.index.unique(level) for level in (0, 1))
        return self.figures[column].unstack().reindex(index=rows, columns=columns)


@dataclass(frozen=True)
class Market:
    """`totals` are the areas that sum others, and the last of them is the whole market."""

    currency: str
    unit: str
    totals: tuple[str, ...]
    outstanding: Dataset | None
    issuance: Dataset | None
    collateral: Dataset | None

    @property
    def units(self) -> str:
        return f"{self.currency} {self.unit}"

    def money(self, amount: float, decimals: int = 1) -> str:
        gap = "\u00a0" * self.currency[-1:].isalpha()
        return formats.Format(decimals, f"\u00a0{self.unit}", self.currency + gap)(amount)


def read_market(own_folder: Path) -> Market:
    has_own = own_folder.is_dir() and any(not path.name.startswith(".") for path in own_folder.iterdir())
    folder = own_folder if has_own else DATA / "market"
    if not (folder / _SETTINGS_FILE).is_file():
        raise InputError(f"needs a file {_SETTINGS_FILE} that gives the date and source of its figures.", folder)
    settings = validate(_MarketSettings, read_toml(folder / _SETTINGS_FILE), folder / _SETTINGS_FILE)
    market = Market(
        settings.currency,
        settings.unit,
        settings.totals,
        _dataset(folder / "outstanding.csv", settings.outstanding, ["area", "year"], ["amount"], ["share_of_gdp"]),
        _dataset(folder / "issuance.csv", settings.issuance, ["year"], ["placed", "retained"], ["total"]),
        _dataset(folder / "collateral.csv", settings.collateral, ["area", "collateral"], ["amount"], []),
    )
    for by_area in filter(None, (market.outstanding, market.collateral)):
        if not market.totals or market.totals[-1] not in by_area.figures.index.unique("area"):
            cause = "must end with the area that is the whole market, as outstanding.csv and collateral.csv spell it."
            raise InputError(cause, folder / _SETTINGS_FILE, "totals")
    return market


def _dataset(
    path: Path, citation: Citation | None, keys: list[str], required: list[str], optional: list[str]
) -> Dataset | None:
    if citation is None:
        if path.exists():
            raise InputError(f"has no date and source. Give them under [{path.stem}] in {_SETTINGS_FILE}.", path)
        return None
    records = read_records(path, keys + required, numeric=required + optional)
    if not records:
        raise InputError("has no figures.", path)
    names = pd.DataFrame({key: records.parsed(key, _year if key == "year" else _name) for key in keys})
    for key in set(keys) - {"year"}:
        names[key] = names[key].groupby(names[key].str.casefold()).transform("first")
    if (repeated := names.duplicated()).any():
        raise records.error(int(repeated.argmax()), None, f"repeats the {' and '.join(keys)} of an earlier line.")
    figures = {
        column: [nan if number is None else number for number in records.numbers(column)]
        for column in required + optional
    }
    for column, numbers in figures.items():
        if negative := [index for index, number in enumerate(numbers) if number < 0]:
            raise records.error(negative[0], column, "cannot be negative.")
    return Dataset(citation, names.assign(**figures).set_index(keys))


def _name(text: str) -> str:
    if not text.strip():
        raise ValueError("is empty.")
    return " ".join(text.split())


def _year(text: str) -> int:
    digits = text.strip().removesuffix(".0")
    if not (len(digits) == 4 and digits.isdecimal()):
        raise ValueError(f"'{text}' is not a year.")
    return int(digits)
