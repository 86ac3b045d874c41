"""Numbers, dates and answers as people type them. Each parser raises ValueError with a cause fit to show."""

import re
import tomllib
import unicodedata
from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from typing import Any, Literal

from outputfloor.bundled_files import DATA

DecimalMark = Literal[".", ","]

_SIGNS_AND_SPACES = str.maketrans(
    dict.fromkeys("‐‑‒–—−\u00ad", "-") | dict.fromkeys("\u00a0\u202f\u2009\u2007’'", " ") | {"\u200b": None}
)
_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?[€£$]? ?(?P<digits>[0-9., ]*[0-9][.,]?)(?P<exponent>[eE][-+]?[0-9]{1,2})? ?(?P<unit>[%€£$]?)"
)
_DIGITS = {
    mark: re.compile(
        rf"(?P<whole>\d*|[1-9]\d{{0,2}}(?P<group>[ {other}])\d{{3}}(?:(?P=group)\d{{3}})*)(?:[{mark}](?P<part>\d*))?"
    )
    for mark, other in (".,", ",.")
}
_TIME = re.compile(r"[t ,]+\d{1,2}:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(z|utc|[-+]\d\d:?\d\d)?$")
_SPREADSHEET_EPOCH = date(1899, 12, 30)


class StoredNumber(str):
    """The text of a workbook's numeric cell, which has a decimal point whatever the text cells around it have."""

    __slots__ = ()


def fold(text: str) -> str:
    """Lower case, without accents or surrounding space, and with one kind of dash."""
    plain = unicodedata.normalize("NFKD", text.translate(_SIGNS_AND_SPACES).casefold())
    return "".join(character for character in plain if not unicodedata.combining(character)).strip()


def is_missing(text: str) -> bool:
    return text.translate(_SIGNS_AND_SPACES).strip().casefold() in _spellings()["missing"]


def parse_number(text: str, mark: DecimalMark | None = None) -> Decimal | None:
    """The number with the digits that were typed, a percentage as a fraction, or None for a gap.

    With no `mark`, a number that could be read in two ways is refused.
    """
    if is_missing(text):
        return None
    readings = _readings(text)
    if not readings:
        raise ValueError(f"'{text}' is not a number.")
    if isinstance(text, StoredNumber):
        return readings["."]
    if mark is None:
        if len(set(readings.values())) > 1:
            raise ValueError(
                f"'{text}' is ambiguous: it may be {min(readings.values()):f} or {max(readings.values()):f}, and "
                "nothing else in the file tells. Leave out the thousands separator, or add a 0 to the decimals."
            )
        return next(iter(readings.values()))
    if mark not in readings:
        raise ValueError(f"'{text}' does not fit the decimal {'point' if mark == '.' else 'comma'} used in this file.")
    return readings[mark]


def decimal_mark(text: str) -> DecimalMark | None:
    """The decimal mark that this text proves, if it does: '0,5' and '1.234.567' do, '1.234' does not."""
    if isinstance(text, StoredNumber) or not ("." in text or "," in text):
        return None
    readings = _readings(text)
    return next(iter(readings)) if len(readings) == 1 else None


def _readings(text: str) -> dict[DecimalMark, Decimal]:
    """What the text means under each decimal mark that it fits."""
    plain = text.translate(_SIGNS_AND_SPACES).strip()
    if plain.startswith("(") and plain.endswith(")"):
        plain = f"-{plain[1:-1].strip()}"
    elif plain.endswith("-"):
        plain = f"-{plain[:-1].strip()}"
    if len(plain) > 60 or not (number := _NUMBER.fullmatch(plain)):
        return {}
    readings: dict[DecimalMark, Decimal] = {}
    for mark in (".", ","):
        if digits := _DIGITS[mark].fullmatch(number["digits"]):
            whole = re.sub(r"\D", "", digits["whole"])
            value = Decimal(f"{number['sign']}{whole}.{digits['part'] or ''}{number['exponent'] or ''}")
            readings[mark] = value.scaleb(-2) if number["unit"] == "%" else value
    return readings


def parse_flag(text: str) -> bool | None:
    if is_missing(text):
        return None
    answer = re.sub(r"[.,]0+$", "", fold(text))
    if answer in _spellings()["yes"]:
        return True
    if answer in _spellings()["no"]:
        return False
    raise ValueError(f"'{text}' is neither yes nor no. Write true or false.")


def parse_date(text: str, day_first: bool | None = None) -> date | None:
    """The date, or None for a gap. Unless `day_first` says, a date such as 01/02/2024 is refused."""
    if is_missing(text):
        return None
    readings = _date_readings(text)
    if not readings:
        raise ValueError(f"'{text}' is not a date. Write it as 2024-12-31.")
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if day_first is None:
        raise ValueError(f"'{text}' is ambiguous. Write {readings[True]} or {readings[False]}, whichever you mean.")
    return readings[day_first]


def puts_day_first(text: str) -> bool | None:
    """The order of day and month that this text proves, if it does: 31/12/2024 and 12/31/2024 do."""
    readings = _date_readings(text)
    return next(iter(readings)) if len(readings) == 1 else None


def _date_readings(text: str) -> dict[bool, date]:
    """What the text means with the day first (True) and with the month first (False)."""
    plain = _TIME.sub("", fold(text)[:60])
    if serial := re.fullmatch(r"([3-6]\d{4})([.,]0+)?", plain):
        return dict.fromkeys((True, False), _SPREADSHEET_EPOCH + timedelta(days=int(serial[1])))
    readings = {}
    for day_first in (True, False):
        try:
            year, month, day = _year_month_day(plain, day_first)
            readings[day_first] = date(int(year) + (2000 if len(year) == 2 else 0), int(month), int(day))
        except (ValueError, OverflowError):
            continue
    return {order: day for order, day in readings.items() if day.year >= 1900}


def _year_month_day(plain: str, day_first: bool) -> tuple[str, str, str]:
    if re.fullmatch(r"\d{8}", plain):
        return plain[:4], plain[4:6], plain[6:]
    numbers = re.findall(r"\d+", plain)
    if words := [word for word in re.findall(r"[^\W\d]+", plain) if word not in _spellings()["date_fillers"]]:
        (word,), (first, last) = words, numbers
        return (first, _month(word), last) if len(first) == 4 else (last, _month(word), first)
    first, middle, last = numbers
    if len(first) == 4:
        return first, middle, last
    # Nobody who writes dates with dots puts the month first.
    return (last, middle, first) if day_first or "." in plain else (last, first, middle)


def _month(word: str) -> str:
    months = enumerate(_spellings()["months"], 1)
    (number,) = (number for number, names in months if len(word) > 2 and any(name.startswith(word) for name in names))
    return str(number)


@cache
def _spellings() -> dict[str, Any]:
    return tomllib.loads((DATA / "spellings.toml").read_text(encoding="utf-8"))
